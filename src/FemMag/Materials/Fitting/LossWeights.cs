namespace FemMag.Materials;

internal static class LossWeights
{
    // How closely a smooth model can be expected to follow a good table.
    private const double Scatter = 0.01;

    /// <summary>
    /// One over each row's relative uncertainty. A loss printed as 0.02 W/kg is known only to a quarter of itself.
    /// </summary>
    public static double[] Of(IReadOnlyList<LossPoint> points)
    {
        // The last printed digit shows as a step of which the smallest losses are all whole multiples, in any unit.
        double[] losses = Values.Of(points, point => point.Loss);
        Array.Sort(losses);
        double[] smallest = losses[..Math.Min(losses.Length, 8)];
        double step = 0;
        for (int parts = 1; parts <= 30 && step == 0 && smallest.Length == 8; parts++)
        {
            double trial = smallest[0] / parts;
            step = Array.TrueForAll(smallest, loss => Math.Abs(loss / trial - Math.Round(loss / trial)) < 0.02)
                && smallest[^1] > smallest[0] ? trial : 0;
        }

        return Values.Of(points, point => 1 / double.Hypot(Scatter, step / Math.Sqrt(12) / point.Loss));
    }
}
