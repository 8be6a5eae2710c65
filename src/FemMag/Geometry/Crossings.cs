using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>Where two lines or arcs cross or touch, to a tolerance.</summary>
internal static class Crossings
{
    /// <summary>
    /// Writes the points, at most two, and returns their number. Curves that come within the tolerance of tangency touch at
    /// one point. Edges along the same line or circle have no crossings: only their ends matter.
    /// </summary>
    public static int Find(Edge a, Edge b, double tolerance, Span<Vec2> points)
    {
        if (Math.Abs(a.Curvature) < Math.Abs(b.Curvature))
        {
            (a, b) = (b, a);
        }

        Vec2 origin = a.Chord.LengthSquared < b.Chord.LengthSquared ? a.From : b.From;
        Carrier first = Carrier.Of(a.Translated(-origin)), second = Carrier.Of(b.Translated(-origin));
        if (first.Carries(b.Translated(-origin), tolerance) || second.Carries(a.Translated(-origin), tolerance))
        {
            return 0;
        }

        int count = 0, candidates = Meet(first, second, tolerance, points);
        for (int i = 0; i < candidates; i++)
        {
            Vec2 point = points[i] + origin;
            if (a.DistanceTo(point) <= tolerance && b.DistanceTo(point) <= tolerance)
            {
                points[count++] = point;
            }
        }

        return count;
    }

    private static int Meet(Carrier first, Carrier second, double tolerance, Span<Vec2> points)
    {
        // Both crossings lie on the radical line, normal·p + level = 0. Along it, the first curve is a quadratic.
        double ratio = second.Curvature == 0 ? 0 : second.Curvature / first.Curvature;
        Vec2 normal = second.Slope - ratio * first.Slope;
        if (normal.Length < 1e-13)
        {
            return 0;
        }

        Vec2 foot = -(second.Level - ratio * first.Level) / normal.LengthSquared * normal;
        Vec2 along = normal.Perpendicular / normal.Length;
        double a = first.Curvature / 2, b = first.Slope.Dot(along), c = first.At(foot);
        if (a == 0)
        {
            points[0] = foot - c / b * along;
            return b == 0 ? 0 : 1;
        }

        double discriminant = b * b - 4 * a * c, depth = Math.Abs(discriminant / (4 * a));
        double gap = depth * (Math.Abs(1 - ratio) + (ratio > 0 ? normal.Length : 0));
        if (discriminant <= 0 || gap <= tolerance / 2)
        {
            points[0] = first.Nearest(foot - b / (2 * a) * along);
            return 1;
        }

        double q = -(b + Math.CopySign(Math.Sqrt(discriminant), b)) / 2;
        points[0] = foot + q / a * along;
        points[1] = foot + c / q * along;
        return 2;
    }

    /// <summary>
    /// The whole line or circle as curvature·|p|²/2 + slope·p + level = 0, which near it is the signed distance.
    /// </summary>
    private readonly record struct Carrier(double Curvature, Vec2 Slope, double Level)
    {
        public static Carrier Of(Edge edge)
        {
            double k = edge.Curvature;
            Vec2 left = edge.TangentAt(0).Perpendicular;
            return new(k, -k * edge.From - left, k * edge.From.LengthSquared / 2 + left.Dot(edge.From));
        }

        public double At(Vec2 p) => Curvature * p.LengthSquared / 2 + Slope.Dot(p) + Level;

        public Vec2 Nearest(Vec2 p)
        {
            Vec2 gradient = Curvature * p + Slope;
            return p - 2 * At(p) / (gradient.Length * (1 + gradient.Length)) * gradient;
        }

        public bool Carries(Edge edge, double tolerance) =>
            Math.Abs(At(edge.From)) <= tolerance && Math.Abs(At(edge.To)) <= tolerance && Math.Abs(At(edge.Middle)) <= tolerance;
    }
}
