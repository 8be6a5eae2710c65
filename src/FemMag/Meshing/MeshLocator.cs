using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// Finds the triangle at a point. It boxes runs of consecutive triangles, which takes one pass and no sorting, and so relies on
/// the mesh being numbered for locality, as those from the mesher and the readers are. Safe to share between threads.
/// </summary>
internal sealed class MeshLocator
{
    private const int Run = 8;

    private readonly Mesh mesh;
    private readonly Box[] boxes;
    private readonly int leaves = 1;
    private readonly double tolerance;
    private readonly Dictionary<long, int> curved = [];

    public MeshLocator(Mesh mesh)
    {
        this.mesh = mesh;
        bool[] onArc = new bool[mesh.Vertices.Length];
        for (int i = 0; i < mesh.CurvedEdges.Count; i++)
        {
            CurvedEdge edge = mesh.CurvedEdges[i];
            (curved[MeshEdges.Key(edge.A, edge.B)], onArc[edge.A], onArc[edge.B]) = (i, true, true);
        }

        while (leaves * Run < mesh.TriangleCount)
        {
            leaves *= 2;
        }

        boxes = new Box[2 * leaves];
        for (int node = boxes.Length - 1; node > 0; node--)
        {
            boxes[node] = node < leaves ? boxes[2 * node].With(boxes[2 * node + 1]) : BoxOfRun(node - leaves, onArc);
        }

        tolerance = 1e-6 * boxes[1].Extent;
    }

    /// <summary>
    /// The triangle that holds the point, with its curved edges taken as arcs, or −1. A point on the rim is inside.
    /// </summary>
    public int Find(Vec2 point)
    {
        (int best, double outside) = (-1, tolerance);
        Search(1, point, ref best, ref outside);
        return best;
    }

    /// <summary>Whether some triangle holds the point, with no allowance at the rim.</summary>
    public bool Holds(Vec2 point)
    {
        (int best, double outside) = (-1, 1e-100);
        Search(1, point, ref best, ref outside);
        return best >= 0;
    }

    /// <summary>The line or arc from corner 3t + k of a triangle to its next.</summary>
    public Edge Side(int corner)
    {
        int a = mesh.Triangles[corner], b = mesh.Triangles[Triangulation.Next(corner)];
        return curved.Count > 0 && curved.TryGetValue(MeshEdges.Key(a, b), out int i)
            ? Edge.Through(mesh.Vertices[a], mesh.CurvedEdges[i].Middle, mesh.Vertices[b])
            : new(mesh.Vertices[a], mesh.Vertices[b]);
    }

    private Box BoxOfRun(int run, bool[] onArc)
    {
        double left = double.MaxValue, right = double.MinValue, bottom = double.MaxValue, top = double.MinValue;
        Box arcs = Box.Empty;
        for (int corner = 3 * Run * run; corner < Math.Min(3 * Run * (run + 1), mesh.Triangles.Length); corner++)
        {
            (double x, double y) = mesh.Vertices[mesh.Triangles[corner]];
            (left, right, bottom, top) = (x < left ? x : left, x > right ? x : right, y < bottom ? y : bottom, y > top ? y : top);
            arcs = onArc[mesh.Triangles[corner]] && Side(corner) is { IsArc: true } arc ? arcs.With(arc.Bounds) : arcs;
        }

        return arcs.With(new Box(new(left, bottom), new(right, top)));
    }

    private void Search(int node, Vec2 point, ref int best, ref double outside)
    {
        if (outside == 0 || !(boxes[node].DistanceSquared(point) <= outside * outside))
        {
            return;
        }

        if (node < leaves)
        {
            Search(2 * node, point, ref best, ref outside);
            Search(2 * node + 1, point, ref best, ref outside);
            return;
        }

        for (int t = Run * (node - leaves); t < Math.Min(Run * (node - leaves + 1), mesh.TriangleCount); t++)
        {
            double distance = Distance(t, point);
            if (distance < outside)
            {
                (best, outside) = (t, distance);
            }
        }
    }

    /// <summary>Zero inside the triangle, and infinite when plainly far from it.</summary>
    private double Distance(int t, Vec2 point)
    {
        for (int corner = 3 * t; corner < 3 * t + 3; corner++)
        {
            Vec2 a = mesh.Vertices[mesh.Triangles[corner]], side = mesh.Vertices[mesh.Triangles[Triangulation.Next(corner)]] - a;
            if (side.Cross(point - a) < -0.25 * side.LengthSquared - tolerance * (Math.Abs(side.X) + Math.Abs(side.Y)))
            {
                return double.PositiveInfinity;
            }
        }

        Edge ab = Side(3 * t), bc = Side(3 * t + 1), ca = Side(3 * t + 2);
        return ab.AngleSeenFrom(point) + bc.AngleSeenFrom(point) + ca.AngleSeenFrom(point) > Math.PI ? 0
            : Math.Min(ab.DistanceTo(point), Math.Min(bc.DistanceTo(point), ca.DistanceTo(point)));
    }
}
