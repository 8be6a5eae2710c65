using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>The edges of a mesh, numbered. Each runs from its lower vertex to its higher.</summary>
internal sealed class MeshEdges
{
    private readonly Mesh mesh;
    private readonly int[] first, next, lows, highs, ofCorner;
    private readonly Vec2[]? bulges;

    public MeshEdges(Mesh mesh)
    {
        this.mesh = mesh;
        int corners = mesh.Triangles.Length;
        first = Arrays.Filled(mesh.Vertices.Length, -1);
        (next, lows, highs, ofCorner) = (new int[corners], new int[corners], new int[corners], new int[corners]);
        for (int corner = 0; corner < corners; corner++)
        {
            int a = mesh.Triangles[corner], b = mesh.Triangles[Triangulation.Next(corner)], edge = Find(a, b);
            if (edge < 0)
            {
                edge = Count++;
                (lows[edge], highs[edge]) = (Math.Min(a, b), Math.Max(a, b));
                (next[edge], first[lows[edge]]) = (first[lows[edge]], edge);
            }

            ofCorner[corner] = edge;
        }

        bulges = mesh.CurvedEdges.Count == 0 ? null : new Vec2[Count];
        for (int i = 0; i < mesh.CurvedEdges.Count; i++)
        {
            CurvedEdge curved = mesh.CurvedEdges[i];
            bulges![Find(curved.A, curved.B)] = curved.Middle - 0.5 * (mesh.Vertices[curved.A] + mesh.Vertices[curved.B]);
        }
    }

    public int Count { get; }

    /// <summary>A key for the edge between two vertices, in either order, that hashes well.</summary>
    public static long Key(int a, int b) => Math.Min(a, b) * 0x1_0000_9E37L + Math.Max(a, b);

    public int Low(int edge) => lows[edge];
    public int High(int edge) => highs[edge];

    /// <summary>The edge from corner 3t + k of a triangle to its next.</summary>
    public int After(int corner) => ofCorner[corner];

    /// <summary>−1 when the vertices are not joined.</summary>
    public int Find(int a, int b)
    {
        int edge = first[Math.Min(a, b)], high = Math.Max(a, b);
        while (edge >= 0 && highs[edge] != high)
        {
            edge = next[edge];
        }

        return edge;
    }

    public double Length(int edge) => (mesh.Vertices[highs[edge]] - mesh.Vertices[lows[edge]]).Length;

    /// <summary>From the middle of the chord to the middle of the arc; zero for a straight edge.</summary>
    public Vec2 Bulge(int edge) => bulges is null ? default : bulges[edge];

    public bool IsCurved(int edge) => Bulge(edge).LengthSquared > 0;

    /// <summary>The line or arc from one end of an edge to the other.</summary>
    public Edge Shape(int a, int b)
    {
        Vec2 from = mesh.Vertices[a], to = mesh.Vertices[b], bulge = bulges is null ? default : bulges[Find(a, b)];
        return bulge.LengthSquared > 0 ? Edge.Through(from, 0.5 * (from + to) + bulge, to) : new(from, to);
    }

    /// <summary>See <see cref="BentTriangle.LeastJacobian"/>.</summary>
    public double LeastJacobian(int t) => BentTriangle.LeastJacobian(
        mesh.Vertices[mesh.Triangles[3 * t]], mesh.Vertices[mesh.Triangles[3 * t + 1]], mesh.Vertices[mesh.Triangles[3 * t + 2]],
        Bulge(ofCorner[3 * t]), Bulge(ofCorner[3 * t + 1]), Bulge(ofCorner[3 * t + 2]));

    /// <summary>The mesh's marked, curved and paired edges, carried over to one in which edges are divided evenly.</summary>
    /// <param name="along">The new vertices along an old edge, from its first given end to its second, both included.</param>
    public Mesh CarryTo(Mesh divided, Func<int, int, int[]> along)
    {
        List<MarkedEdge> marked = [];
        foreach (MarkedEdge edge in mesh.MarkedEdges)
        {
            int[] chain = along(edge.A, edge.B);
            for (int i = 1; i < chain.Length; i++)
            {
                marked.Add(new(chain[i - 1], chain[i], edge.Marker));
            }
        }

        List<CurvedEdge> curved = [];
        foreach (CurvedEdge edge in mesh.CurvedEdges)
        {
            (int[] chain, Edge arc) = (along(edge.A, edge.B), Shape(edge.A, edge.B));
            for (int i = 1; i < chain.Length; i++)
            {
                curved.Add(
                    new(chain[i - 1], chain[i], chain.Length == 2 ? edge.Middle : arc.PointAt((i - 0.5) / (chain.Length - 1))));
            }
        }

        List<EdgePair> pairs = [];
        foreach (EdgePair pair in mesh.EdgePairs)
        {
            int[] chain = along(pair.A, pair.B), image = along(pair.ImageA, pair.ImageB);
            for (int i = 1; i < chain.Length; i++)
            {
                pairs.Add(new(chain[i - 1], chain[i], image[i - 1], image[i], pair.Marker));
            }
        }

        return divided with { MarkedEdges = marked, CurvedEdges = curved, EdgePairs = pairs };
    }
}
