using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Plotting;

/// <summary>The part of a bent triangle that its straight sides miss: a sliver between a chord and its arc.</summary>
/// <param name="Owner">The triangle that it belongs to, or −1 where the arc bites into the rim of the mesh.</param>
internal sealed record Sliver(Vec2 A, Vec2 B, Vec2 C, int Owner);

/// <summary>
/// A mesh's edges as pictures need them, bent where they follow an arc. Lines come as two ends per straight piece.
/// </summary>
internal sealed class MeshLines
{
    private const int PiecesPerArc = 6;

    private readonly Mesh mesh;
    private readonly MeshEdges edges;

    // By edge: the triangle on each side of it, or −1, looking from its lower vertex.
    private readonly int[] left, right;

    public MeshLines(Mesh mesh)
    {
        (this.mesh, edges) = (mesh, new(mesh));
        (left, right) = (new int[edges.Count], new int[edges.Count]);
        Array.Fill(left, -1);
        Array.Fill(right, -1);
        for (int corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            int edge = edges.After(corner);
            (mesh.Triangles[corner] == edges.Low(edge) ? left : right)[edge] = corner / 3;
        }
    }

    /// <summary>The rim and the borders between regions.</summary>
    public Vec2[] Outlines() =>
        Pieces(edge => left[edge] < 0 || right[edge] < 0 || mesh.Regions[left[edge]] != mesh.Regions[right[edge]]);

    public Vec2[] AllEdges() => Pieces(_ => true);

    /// <summary>To be filled after the straight triangles, over which they lie.</summary>
    public List<Sliver> Slivers()
    {
        var slivers = new List<Sliver>();
        for (int edge = 0; edge < edges.Count; edge++)
        {
            for (int i = 1; edges.IsCurved(edge) && i < PiecesPerArc; i++)
            {
                Vec2 start = Along(edge, 0);
                int owner = (Along(edge, 1) - start).Cross(edges.Bulge(edge)) > 0 ? right[edge] : left[edge];
                slivers.Add(new(start, Along(edge, (double)i / PiecesPerArc), Along(edge, (i + 1.0) / PiecesPerArc), owner));
            }
        }

        return slivers;
    }

    /// <summary>The lines on which a field is a whole number and a half.</summary>
    /// <param name="rises">
    /// Per corner: the field at the middle of the edge after it, less the mean of that edge's ends. Null is linear.
    /// </param>
    public Vec2[] Contours(double[] field, double[]? rises)
    {
        // A coarse mesh is cut finer, so that its lines come out as the curves that they are.
        int cuts = rises is null ? 1 : (int)Math.Clamp(Math.Sqrt(60_000.0 / mesh.TriangleCount), 1, 6);
        var tracer = new ContourTracer(cuts);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            for (int k = 0; k < 3; k++)
            {
                int corner = 3 * t + k, vertex = mesh.Triangles[corner];
                tracer.SetCorner(k, mesh.Vertices[vertex], field[vertex], edges.Bulge(edges.After(corner)), rises?[corner] ?? 0);
            }

            tracer.Trace();
        }

        return tracer.Ends();
    }

    private Vec2 Along(int edge, double share) =>
        (1 - share) * mesh.Vertices[edges.Low(edge)] + share * mesh.Vertices[edges.High(edge)]
            + 4 * share * (1 - share) * edges.Bulge(edge);

    private Vec2[] Pieces(Func<int, bool> chosen)
    {
        var ends = new List<Vec2>();
        for (int edge = 0; edge < edges.Count; edge++)
        {
            double count = !chosen(edge) ? 0 : edges.IsCurved(edge) ? PiecesPerArc : 1;
            for (int i = 0; i < count; i++)
            {
                ends.Add(Along(edge, i / count));
                ends.Add(Along(edge, (i + 1) / count));
            }
        }

        return ends.ToArray();
    }
}
