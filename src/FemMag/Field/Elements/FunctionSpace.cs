using System.Runtime.CompilerServices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>The elements of one order on a mesh. Its nodes are the vertices and then, for order 2, the edges.</summary>
internal sealed class FunctionSpace
{
    private readonly Vec2[]? bends;

    public FunctionSpace(Mesh mesh, int order)
    {
        (Mesh, Order, Edges) = (mesh, order, new EdgeTable(mesh));
        Rule = Quadrature.ForStiffness(order);
        if (order == 2 && mesh.CurvedEdges.Count > 0)
        {
            bends = new Vec2[Edges.Count];
            foreach (CurvedEdge edge in mesh.CurvedEdges)
            {
                bends[Edges.Between(edge.A, edge.B)] = edge.Middle - (mesh.Vertices[edge.A] + mesh.Vertices[edge.B]) / 2;
            }

            StraightenFolds(bends);
        }
    }

    public Mesh Mesh { get; }
    public int Order { get; }
    public EdgeTable Edges { get; }

    /// <summary>Where material laws are evaluated.</summary>
    public QuadraturePoint[] Rule { get; }

    public int NodesPerElement => 3 * Order;
    public int NodeCount => Mesh.Vertices.Length + (Order == 2 ? Edges.Count : 0);

    public int EdgeNode(int edge) => Mesh.Vertices.Length + edge;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Node(int triangle, int local) =>
        local < 3 ? Mesh.Triangles[3 * triangle + local] : EdgeNode(Edges.OfTriangles[3 * triangle + local - 3]);

    /// <summary>How far the middle of an edge stands off its chord.</summary>
    public Vec2 Bend(int edge) => bends is null ? default : bends[edge];

    public Element Element(int triangle)
    {
        Vec2[] at = Mesh.Vertices;
        int[] corners = Mesh.Triangles, edges = Edges.OfTriangles;
        int i = 3 * triangle;
        return bends is null
            ? new(at[corners[i]], at[corners[i + 1]], at[corners[i + 2]])
            : new(at[corners[i]], at[corners[i + 1]], at[corners[i + 2]],
                bends[edges[i]], bends[edges[i + 1]], bends[edges[i + 2]]);
    }

    /// <summary>Where each node lies; an edge's node is at the middle of its chord.</summary>
    public Vec2[] NodePositions()
    {
        if (Order == 1)
        {
            return Mesh.Vertices;
        }

        var positions = new Vec2[NodeCount];
        Mesh.Vertices.CopyTo(positions, 0);
        for (int v = 0; v < Mesh.Vertices.Length; v++)
        {
            for (int edge = Edges.FirstFrom(v); edge < Edges.FirstFrom(v + 1); edge++)
            {
                positions[EdgeNode(edge)] = (Mesh.Vertices[v] + Mesh.Vertices[Edges.UpperVertex(edge)]) / 2;
            }
        }

        return positions;
    }

    // In the cusp between tangent curves a bent edge can turn its triangle inside out. Those edges stay straight.
    private void StraightenFolds(Vec2[] edgeBends)
    {
        for (bool again = true; again;)
        {
            again = false;
            for (int t = 0; t < Mesh.TriangleCount; t++)
            {
                Element element = Element(t);
                if (element.IsBent && Folds(element))
                {
                    again = true;
                    for (int k = 0; k < 3; k++)
                    {
                        edgeBends[Edges.OfTriangles[3 * t + k]] = default;
                    }
                }
            }
        }
    }

    private static bool Folds(in Element element)
    {
        double straight = (element.P1 - element.P0).Cross(element.P2 - element.P0) / 2;
        foreach (QuadraturePoint point in Quadrature.Degree4)
        {
            if (element.Area(point) < 0.02 * point.Weight * straight)
            {
                return true;
            }
        }

        return false;
    }
}
