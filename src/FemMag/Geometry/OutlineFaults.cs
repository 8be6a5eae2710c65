using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>What makes a chain of edges unfit to be an outline.</summary>
internal static class OutlineFaults
{
    /// <summary>The first fault, in words; null when there is none.</summary>
    public static string? Find(Outline outline, double lengthUnit)
    {
        IReadOnlyList<Edge> edges = outline.Edges;
        for (int i = 0; i < edges.Count; i++)
        {
            Edge edge = edges[i];
            if (!double.IsFinite(edge.From.LengthSquared + edge.To.LengthSquared))
            {
                return "the outline has a coordinate that is not a finite number.";
            }

            if (edge.IsArc && !(Math.Abs(edge.Sweep) < 2 * Math.PI && edge.Chord.Length > 0))
            {
                return $"the arc from {edge.From / lengthUnit} must turn through less than 360° and end at another point.";
            }
        }

        double extent = outline.Bounds.Extent, tolerance = 1e-9 * extent;
        for (int i = 0; i < edges.Count; i++)
        {
            if ((edges[i].To - edges[(i + 1) % edges.Count].From).Length > 100 * tolerance)
            {
                return $"the outline is open at {edges[i].To / lengthUnit}.";
            }
        }

        bool empty = edges.Count < 2 || !(outline.Area > tolerance * extent);
        return Contact(edges, tolerance, touches: !empty) is { } point ? $"the outline crosses itself at {point / lengthUnit}."
            : empty ? "the outline encloses no area."
            : null;
    }

    private static Vec2? Contact(IReadOnlyList<Edge> edges, double tolerance, bool touches)
    {
        var tree = BoxTree.Of(edges);
        var near = new List<int>();
        Span<Vec2> points = stackalloc Vec2[4];
        for (int i = 0; i < edges.Count; i++)
        {
            foreach (int j in tree.Overlapping(tree[i].Grown(tolerance), near))
            {
                if (j <= i || edges[i].Chord.Length <= tolerance || edges[j].Chord.Length <= tolerance)
                {
                    continue;
                }

                int count = Crossings.Find(edges[i], edges[j], tolerance, points);
                if (touches && edges[i].DistanceTo(edges[j].To) <= tolerance)
                {
                    points[count++] = edges[j].To;
                }

                if (touches && edges[j].DistanceTo(edges[i].To) <= tolerance)
                {
                    points[count++] = edges[i].To;
                }

                foreach (Vec2 point in points[..count])
                {
                    // A joint that is tangent only to the digits typed crosses again close by.
                    double reach = (edges[i].IsArc || edges[j].IsArc ? 1e5 : 200) * tolerance;
                    if (!IsJoint(edges, i, j, point, reach) && !IsJoint(edges, j, i, point, reach))
                    {
                        return point;
                    }
                }
            }
        }

        return null;
    }

    /// <summary>
    /// Whether the chain stays close to the point all the way from the end of one edge to the start of another.
    /// </summary>
    private static bool IsJoint(IReadOnlyList<Edge> edges, int before, int after, Vec2 point, double reach)
    {
        for (int i = before; i != after; i = (i + 1) % edges.Count)
        {
            if ((edges[i].To - point).Length > reach)
            {
                return false;
            }
        }

        return true;
    }
}
