namespace FemMag.Materials;

/// <summary>The magnetisation curve that runs midway between the two branches of a symmetric loop.</summary>
internal static class LoopMidline
{
    private const int Levels = 40;

    /// <summary>The curve, or null for a loop that does not rise with H.</summary>
    public static BhCurve? Of(IReadOnlyList<LoopPoint> loop)
    {
        double peak = Math.Min(loop.Max(point => point.B), -loop.Min(point => point.B));
        List<double> hs = [0], bs = [0];
        for (int i = 1; i <= Levels; i++)
        {
            double b = 0.9999 * peak * Math.Sin(Math.PI / 2 * i / Levels), h = (Middle(loop, b) - Middle(loop, -b)) / 2;
            if (h > 1.001 * hs[^1])
            {
                hs.Add(h);
                bs.Add(b);
            }
        }

        return hs.Count > 1 ? new([.. hs], [.. bs]) : null;
    }

    private static double Middle(IReadOnlyList<LoopPoint> loop, double b)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (int i = 0; i < loop.Count; i++)
        {
            LoopPoint from = loop[i], to = loop[(i + 1) % loop.Count];
            if (from.B <= b != to.B <= b)
            {
                double h = from.H + (to.H - from.H) * (b - from.B) / (to.B - from.B);
                (least, most) = (Math.Min(least, h), Math.Max(most, h));
            }
        }

        return (least + most) / 2;
    }
}
