using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>Rounds the corners of a closed chain of lines and arcs.</summary>
internal static class Fillets
{
    private const double Slack = 1e-7;

    /// <param name="radii">At the start of each side; 0 leaves the corner sharp.</param>
    public static List<Edge> Round(List<Edge> sides, List<double> radii, SourceLocation where, double lengthUnit)
    {
        int count = sides.Count;
        double[] starts = new double[count], ends = new double[count], turns = new double[count];
        for (int i = 0; i < count; i++)
        {
            int before = (i + count - 1) % count;
            if (!Fit(sides[before], sides[i], radii[i], out ends[before], out starts[i], out turns[i]))
            {
                throw TooLarge(i);
            }
        }

        var edges = new List<Edge>();
        for (int i = 0; i < count; i++)
        {
            int next = (i + 1) % count;
            if (ends[i] < starts[i] - Slack)
            {
                throw TooLarge(radii[i] >= radii[next] ? i : next);
            }

            // Fillets may use up a side exactly, as at the round end of a slot.
            bool usedUp = ends[i] <= starts[i] + Slack;
            if (!usedUp)
            {
                edges.Add(sides[i].Part(starts[i], ends[i]));
            }

            if (turns[next] != 0)
            {
                edges.Add(new(sides[i].PointAt(usedUp ? starts[i] : ends[i]), sides[next].PointAt(starts[next]), turns[next]));
            }
        }

        return edges;

        InputException TooLarge(int corner) => new(where, FormattableString.Invariant(
            $"a fillet of radius {radii[corner] / lengthUnit:G6} does not fit at the corner {sides[corner].From / lengthUnit}."));
    }

    /// <summary>The fillet's centre is where the two sides cross once each is moved inward by its radius.</summary>
    private static bool Fit(Edge before, Edge after, double radius, out double end, out double start, out double turn)
    {
        (end, start, turn) = (1, 0, 0);
        double corner = Turn(before.TangentAt(1), after.TangentAt(0)), inward = Math.CopySign(radius, corner);
        if (radius == 0 || Math.Abs(corner) < 1e-6)
        {
            return true;
        }

        if (inward * before.Curvature >= 1 || inward * after.Curvature >= 1)
        {
            return false;
        }

        Span<Vec2> centres = stackalloc Vec2[2];
        double tolerance = Slack * Math.Min(radius * corner * corner, Math.Min(before.Length, after.Length));
        int count = Crossings.Find(before.Offset(inward), after.Offset(inward), tolerance, centres);
        if (count == 0)
        {
            return false;
        }

        Vec2 centre = count == 2 && (centres[1] - after.From).Length < (centres[0] - after.From).Length ? centres[1] : centres[0];
        (end, start) = (before.Nearest(centre), after.Nearest(centre));
        turn = Turn(before.TangentAt(end), after.TangentAt(start));
        turn += turn * corner < 0 ? Math.CopySign(2 * Math.PI, corner) : 0;
        return true;
    }

    private static double Turn(Vec2 from, Vec2 to) => Math.Atan2(from.Cross(to), from.Dot(to));
}
