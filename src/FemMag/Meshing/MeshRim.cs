using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>The edges of a mesh that have a triangle on one side only, found without numbering the others.</summary>
internal sealed class MeshRim
{
    private readonly Mesh mesh;

    public MeshRim(Mesh mesh)
    {
        this.mesh = mesh;
        long[] imbalance = Imbalances(mesh);
        Dictionary<long, int> unmatched = [];
        int[] corners = mesh.Triangles;
        for (int corner = 0; corner < corners.Length; corner++)
        {
            if (imbalance[corners[corner]] != 0 && imbalance[corners[Triangulation.Next(corner)]] != 0
                && !unmatched.TryAdd(Directed(corners[corner], corners[Triangulation.Next(corner)]), corner))
            {
                Overlap ??= mesh.Vertices[corners[corner]];
            }
        }

        foreach (int corner in unmatched.Values)
        {
            if (!unmatched.ContainsKey(Directed(corners[Triangulation.Next(corner)], corners[corner])))
            {
                Corners.Add(corner);
            }
        }
    }

    /// <summary>The corners, 3t + k, that the rim's edges start from. The mesh is on their left.</summary>
    public List<int> Corners { get; } = [];

    /// <summary>A vertex where two triangles lie on the same side of an edge, if there is one.</summary>
    public Vec2? Overlap { get; }

    /// <summary>The loops of the rim that run clockwise.</summary>
    public List<List<int>> Holes()
    {
        Dictionary<int, int> leaving = [];
        for (int i = 0; i < Corners.Count; i++)
        {
            leaving[mesh.Triangles[Corners[i]]] = i;
        }

        var loops = new DisjointSets(Corners.Count);
        for (int i = 0; i < Corners.Count; i++)
        {
            loops.Join(i, leaving[mesh.Triangles[Corners[i]]]);
            loops.Join(i, leaving.GetValueOrDefault(mesh.Triangles[Triangulation.Next(Corners[i])], i));
        }

        double[] areas = new double[Corners.Count];
        var members = new List<int>?[Corners.Count];
        for (int i = 0; i < Corners.Count; i++)
        {
            int loop = loops.Find(i);
            Vec2 origin = mesh.Vertices[mesh.Triangles[Corners[loop]]], from = mesh.Vertices[mesh.Triangles[Corners[i]]];
            areas[loop] += (from - origin).Cross(mesh.Vertices[mesh.Triangles[Triangulation.Next(Corners[i])]] - from);
            (members[loop] ??= []).Add(Corners[i]);
        }

        List<List<int>> holes = [];
        for (int loop = 0; loop < areas.Length; loop++)
        {
            if (areas[loop] < 0)
            {
                holes.Add(members[loop]!);
            }
        }

        return holes;
    }

    private static long Directed(int a, int b) => a < b ? MeshEdges.Key(a, b) : -MeshEdges.Key(a, b);

    // Around an inner vertex, each neighbour comes once before it and once after, so their scrambled numbers cancel.
    private static long[] Imbalances(Mesh mesh)
    {
        long[] sums = new long[mesh.Vertices.Length];
        for (int at = 0; at < mesh.Triangles.Length; at += 3)
        {
            int a = mesh.Triangles[at], b = mesh.Triangles[at + 1], c = mesh.Triangles[at + 2];
            long x = Scrambled(a), y = Scrambled(b), z = Scrambled(c);
            sums[a] += y - z;
            sums[b] += z - x;
            sums[c] += x - y;
        }

        return sums;
    }

    private static long Scrambled(int vertex)
    {
        long bits = (vertex + 1L) * 0x2545F4914F6CDD1D;
        return (bits ^ bits >>> 29) * 0x5851F42D4C957F2D;
    }
}
