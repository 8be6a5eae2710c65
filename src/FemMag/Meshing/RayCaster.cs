using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>Measures widths and gaps by looking straight out from a segment.</summary>
internal sealed class RayCaster(Layout layout)
{
    // The cosine of 40°. A segment met more obliquely is the other arm of a corner, not the far side of a strip.
    private const double Facing = 0.766;

    private readonly List<int> near = [];

    /// <summary>The distance to the first segment met, if it faces the ray and is within reach; else infinity.</summary>
    /// <param name="t">Where the ray starts, along the side's segment.</param>
    /// <param name="stops">Whether the ray ends rather than enter a side; null ends it at any.</param>
    /// <param name="met">The side that the ray would enter, or −1.</param>
    public double Across(int side, double t, double reach, Predicate<int>? stops, out int met)
    {
        Edge start = layout.Segments[side / 2].Edge;
        Vec2 origin = start.PointAt(t), direction = (side % 2 == 0 ? 1 : -1) * start.TangentAt(t).Perpendicular;
        double cosine = 0;
        met = -1;
        foreach (int s in layout.Tree.Overlapping(Box.Empty.With(origin).With(origin + reach * direction), near))
        {
            // The segment is where k·|p|²/2 − left·p = 0, with p taken from its start: a quadratic along the ray.
            Edge edge = layout.Segments[s].Edge;
            Vec2 left = edge.TangentAt(0).Perpendicular, p = origin - edge.From;
            double k = edge.Curvature, b = (k * p - left).Dot(direction), c = k * p.LengthSquared / 2 - left.Dot(p);
            double q = -(b + Math.CopySign(Math.Sqrt(b * b - 2 * k * c), b)) / 2;
            for (int root = 0; root < 2; root++)
            {
                double distance = root == 0 ? c / q : 2 * q / k, slope = b + k * distance;
                int entered = slope < 0 ? 2 * s : 2 * s + 1;
                if (distance > layout.Tolerance / 100 && distance < reach && IsWithinEnds(edge, p + distance * direction)
                    && (stops is null || stops(entered)))
                {
                    (reach, met, cosine) = (distance, entered, Math.Abs(slope));
                }
            }
        }

        return cosine > Facing ? reach : double.PositiveInfinity;
    }

    private static bool IsWithinEnds(Edge edge, Vec2 fromStart) => edge.IsArc
        ? edge.Chord.Cross(fromStart) * edge.Sweep <= 0
        : edge.Chord.Dot(fromStart) >= 0 && edge.Chord.Dot(fromStart) <= edge.Chord.LengthSquared;
}
