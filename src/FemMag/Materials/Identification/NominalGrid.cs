namespace FemMag.Materials;

/// <summary>The lines of an E&amp;S table: B_max [T], θ [°] and α. Null stands for lines that are still to be chosen.</summary>
internal sealed record NominalGrid(double[]? Levels = null, double[]? Angles = null, double[]? Ratios = null)
{
    /// <summary>Above this axis ratio a measured locus is a circle, whose θ is only noise.</summary>
    public const double Round = 0.975;

    /// <summary>This grid, with its open lines set to the round values that the loci cluster at.</summary>
    /// <param name="loci">With α ≥ 0.</param>
    public NominalGrid For(IReadOnlyList<EsRow> loci)
    {
        EsRow[] flat = [.. loci.Where(row => row.Alpha < 0.92)];
        double[] angles = Lines([.. flat.Select(row => row.Theta)], [45, 30, 22.5, 15, 10, 5], 15, EsRow.Reduce);

        // Alternating loci are their own mirror images, so only the rotating ones show which sense was measured.
        bool HasRotating(double from) =>
            flat.Count(row => row.Alpha > 0.04 && row.Theta > from + 6 && row.Theta < from + 84) > 0.02 * flat.Length;
        bool oneQuadrant = HasRotating(0) != HasRotating(90);
        angles = Values.Distinct([.. angles.Concat(angles.Select(theta => EsRow.Reduce(-theta)))
            .Where(theta => !oneQuadrant || theta == 0 || (HasRotating(0) ? theta <= 90 : theta >= 90))]);
        double top = loci.Max(row => row.BMax), fine = top < 0.3 ? 0.01 : top < 0.6 ? 0.05 : 0.1;
        return new(
            Levels ?? Array.FindAll(Lines([.. loci.Select(row => row.BMax)], [0.5, 0.25, 0.2, 0.1, 0.05, fine], fine, b => b),
                b => b > 0),
            Angles ?? angles,
            Ratios ?? Lines([.. loci.Select(row => row.Alpha)], [0.5, 0.25, 0.2, 0.1, 0.05], 0.1, alpha => alpha));
    }

    // Multiples of the coarsest step that the values keep to, without those that only a few strays are near.
    private static double[] Lines(double[] values, double[] steps, double otherwise, Func<double, double> reduce)
    {
        double Agreement(double step) => values.Sum(value => Math.Cos(Math.Tau * value / step)) / values.Length;
        double best = steps.MaxBy(Agreement), loose = Agreement(best) > 0.3 ? Math.Max(best, otherwise) : otherwise;
        double chosen = steps.FirstOrDefault(step => Agreement(step) > 0.8, loose);
        KeyValuePair<double, int>[] counts =
            [.. values.CountBy(value => reduce(Math.Round(Math.Round(value / chosen) * chosen, 6)))];
        double usual = counts.Select(line => line.Value).Order().ElementAtOrDefault(counts.Length / 2);
        return Values.Distinct([.. counts.Where(line => line.Value > 0.3 * usual || line.Key == 1).Select(line => line.Key)]);
    }
}
