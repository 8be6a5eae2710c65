using FemMag.Geometry;
using static FemMag.Meshing.Triangulation;

namespace FemMag.Meshing;

/// <summary>Turns a drawing into triangles. docs/meshing.md describes the steps.</summary>
internal static class Mesher
{
    private const int MaxUnfoldings = 6;

    public static Mesh Build(Drawing drawing, MeshOptions options)
    {
        var layout = new Layout(drawing);
        var sizing = new Sizing(layout, options);
        var pairing = new CurvePairing(layout);
        var divider = new SegmentDivider(layout, sizing, pairing);
        for (int attempt = 0; ; attempt++)
        {
            divider.Chords.Untangle(divider.Divide);
            Triangulation triangulation = Fill(layout, sizing, divider);
            List<Place> folded = Unfolding.FoldedChords(triangulation, layout);
            if (folded.Count == 0 || attempt == MaxUnfoldings)
            {
                Mesh mesh = MeshExtraction.Extract(triangulation, layout, divider.Chords, pairing);
                mesh = folded.Count == 0 ? mesh : Unfolding.Flatten(mesh);
                sizing.CheckCount(mesh.TriangleCount);
                return sizing.Subdivisions == 1 ? mesh : Subdivision.Divide(mesh, sizing.Subdivisions);
            }

            folded.ForEach(divider.Halve);
        }
    }

    /// <summary>
    /// Divides triangles, keeping the mesh conforming, its marks and pairs, and new vertices of arcs on the arcs.
    /// </summary>
    /// <param name="shrink">For each triangle, the factor by which its edges should get shorter; 1 leaves it alone.</param>
    public static Mesh Refine(Mesh mesh, ReadOnlySpan<double> shrink) => Refinement.Refine(mesh, shrink.ToArray());

    private static Triangulation Fill(Layout layout, Sizing sizing, SegmentDivider divider)
    {
        Triangulation mesh = divider.Chords.Triangulate();
        AssignFaces(mesh, layout);
        int firstFree = mesh.VertexCount;
        var filler = new FaceFiller(mesh, layout, sizing, divider.Field);
        filler.AdvanceFront();
        Smoother.Smooth(mesh, firstFree, sizing);
        Smoother.Smooth(mesh, firstFree, sizing);
        mesh.RestoreDelaunay();
        filler.Improve();
        Smoother.Smooth(mesh, firstFree, sizing);
        return mesh;
    }

    private static void AssignFaces(Triangulation mesh, Layout layout)
    {
        bool[] done = new bool[mesh.TriangleCount];
        List<int> reached = [];
        for (int edge = 0; edge < 3 * mesh.TriangleCount; edge++)
        {
            if (mesh.Wall(edge) != None)
            {
                Reach(edge / 3, layout.FaceOf(mesh.Wall(edge)));
            }
        }

        for (int i = 0; i < reached.Count; i++)
        {
            for (int edge = 3 * reached[i]; edge < 3 * reached[i] + 3; edge++)
            {
                if (mesh.Twin(edge) != None)
                {
                    Reach(mesh.Twin(edge) / 3, mesh.Face(reached[i]));
                }
            }
        }

        void Reach(int triangle, int face)
        {
            if (!done[triangle])
            {
                (done[triangle], mesh.Face(triangle)) = (true, face);
                reached.Add(triangle);
            }
        }
    }
}
