using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>How far a computed loop lies from a measured one.</summary>
/// <param name="RelativeDeviation">
/// The mean absolute deviation of Wang and others: the mean of |H − H_measured|/|H_measured|. That has no limit where H passes
/// zero, so points below a tenth of the median |H| are left out.
/// </param>
/// <param name="Deviation">The mean of |H − H_measured| over all points [A/m].</param>
internal sealed record LoopComparison(double RelativeDeviation, double Deviation)
{
    /// <summary>∮H dB [J/m³], which is negative for points in reverse order.</summary>
    public static double Area(IReadOnlyList<LoopPoint> loop) =>
        loop.Select((p, i) => (p.H + loop[(i + 1) % loop.Count].H) / 2 * (loop[(i + 1) % loop.Count].B - p.B)).Sum();

    /// <summary>
    /// Compares each measured point with the computed one of the same B that is nearest to it along the path.
    /// So the two need no common clock, and each branch of a minor loop finds its own partner.
    /// </summary>
    public static LoopComparison Of(IReadOnlyList<LoopPoint> computed, IReadOnlyList<LoopPoint> measured)
    {
        (LoopPoint[] ours, double[] ourWay) = FromTheTop(computed);
        (LoopPoint[] theirs, double[] theirWay) = FromTheTop(Area(measured) < 0 ? [.. measured.Reverse()] : measured);
        double[] misses = [.. theirs[..^1].Select((point, i) => Math.Abs(FieldAt(ours, ourWay, point.B, theirWay[i]) - point.H))];
        double least = 0.1 * measured.Select(point => Math.Abs(point.H)).Order().ElementAt(measured.Count / 2);
        return new(
            misses.Zip(theirs).Where(pair => Math.Abs(pair.Second.H) > least)
                .Average(pair => pair.First / Math.Abs(pair.Second.H)),
            misses.Average());
    }

    // The closed path from its highest B, and the share of the whole travel of B that lies before each point.
    private static (LoopPoint[] Path, double[] Way) FromTheTop(IReadOnlyList<LoopPoint> loop)
    {
        int top = Enumerable.Range(0, loop.Count).MaxBy(i => loop[i].B);
        LoopPoint[] path = [.. Enumerable.Range(top, loop.Count + 1).Select(i => loop[i % loop.Count])];
        double[] way = new double[path.Length];
        for (int i = 1; i < path.Length; i++)
        {
            way[i] = way[i - 1] + Math.Abs(path[i].B - path[i - 1].B);
        }

        return (path, [.. way.Select(length => length / way[^1])]);
    }

    private static double FieldAt(LoopPoint[] path, double[] way, double b, double near)
    {
        (double Distance, double H) best = (double.MaxValue, 0);
        for (int i = 1; i < path.Length; i++)
        {
            double rise = path[i].B - path[i - 1].B, share = rise == 0 ? 0 : Math.Clamp((b - path[i - 1].B) / rise, 0, 1);

            // The top is the path's first point, so its B is the scale. A miss in B weighs far more than one along the path.
            double distance = 10 * Math.Abs(path[i - 1].B + share * rise - b) / Math.Max(Math.Abs(path[0].B), 1e-9)
                + Math.Abs(Math.IEEERemainder(way[i - 1] + share * (way[i] - way[i - 1]) - near, 1));
            best = distance < best.Distance ? (distance, path[i - 1].H + share * (path[i].H - path[i - 1].H)) : best;
        }

        return best.H;
    }
}
