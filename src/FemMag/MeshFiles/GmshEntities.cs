namespace FemMag.MeshFiles;

/// <summary>The $Entities of MSH 4.1, which say what physical groups each curve and surface is in.</summary>
internal sealed class GmshEntities
{
    private const int Curve = 1, Surface = 2, MostGroupsOfCurve = 64;

    private readonly Dictionary<int, int[]>[] groups = [[], [], [], []];
    private readonly Dictionary<int, int[]> curvesOfSurface = [];

    /// <param name="width">The bytes of a count in a binary file.</param>
    public void Read(NumberScanner scanner, int width)
    {
        int[] counts = [Count("points"), Count("curves"), Count("surfaces"), Count("volumes")];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (int i = 0; i < counts[dimension]; i++)
            {
                int entity = scanner.Integer();
                scanner.SkipReals(dimension == 0 ? 3 : 6);
                groups[dimension][entity] = Tags();
                int[] boundary = dimension == 0 ? [] : Tags();
                if (dimension == Surface)
                {
                    curvesOfSurface[entity] = boundary;
                }
            }
        }

        RefuseLeftOutSurface(scanner);

        int Count(string things) => scanner.Checked(scanner.Integer(width), things, 2);

        // A sign only gives the sense.
        int[] Tags()
        {
            int[] tags = new int[Count("tags")];
            for (int i = 0; i < tags.Length; i++)
            {
                tags[i] = (int)Math.Abs((long)scanner.Integer());
            }

            return tags;
        }
    }

    /// <summary>Those of a curve or surface; none for other entities.</summary>
    public int[] GroupsOf(int dimension, int entity, NumberScanner scanner)
    {
        int[] own = dimension is Curve or Surface ? groups[dimension].GetValueOrDefault(entity, []) : [];
        return own.Length <= (dimension == Surface ? 1 : MostGroupsOfCurve) ? own : throw scanner.Error(dimension == Surface
            ? $"the surface {entity} is in {own.Length} physical groups, and must be in just one."
            : $"the curve {entity} is in more than {MostGroupsOfCurve} physical groups.");
    }

    /// <summary>
    /// Gmsh saves no triangles for a surface with no group, so A = 0 would hold on its neighbours' edges unasked.
    /// </summary>
    private void RefuseLeftOutSurface(NumberScanner scanner)
    {
        Dictionary<int, int> meshedSides = [];
        foreach ((int surface, int[] curves) in curvesOfSurface)
        {
            foreach (int curve in groups[Surface][surface].Length > 0 ? curves : [])
            {
                meshedSides[curve] = meshedSides.GetValueOrDefault(curve) + 1;
            }
        }

        bool IsBareRim(int curve) =>
            meshedSides.GetValueOrDefault(curve) == 1 && groups[Curve].GetValueOrDefault(curve, []).Length == 0;
        foreach ((int surface, int[] curves) in curvesOfSurface)
        {
            if (groups[Surface][surface].Length == 0 && Array.Exists(curves, IsBareRim))
            {
                throw scanner.Error(
                    $"the surface {surface} is in no physical group, so Gmsh left it out. Give it one; or, if that " +
                    "is meant, delete it or put its rim in a physical curve.");
            }
        }
    }
}
