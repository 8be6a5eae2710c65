using FemMag.Losses;

namespace FemMag.Analysis;

internal static class RefinementPlan
{
    /// <summary>Adaptive refinement stops at this many quadratic triangles, or four times as many linear ones.</summary>
    public const int MostTriangles = 500_000;

    /// <summary>
    /// How much shorter each triangle's edges should be, or null when that would pass the limit. Shrinking by s divides a
    /// triangle's error by s^(2·order) for s² triangles, so the fewest triangles result when all end with the same error.
    /// </summary>
    public static double[]? Shrink(MeshError error, double tolerance, int order)
    {
        double[] errors = error.ByTriangle, shrink = new double[errors.Length];
        double whole = errors.Sum(), wanted = whole * Math.Max(0.6 * tolerance / error.Relative, 0.12);
        double low = 1e-9 * whole / errors.Length, high = errors.Max();
        for (int i = 0; i < 20; i++)
        {
            double level = Math.Sqrt(low * high), left = 0;
            for (int t = 0; t < errors.Length; t++)
            {
                // Less than one bisection cannot be had.
                double ideal = errors[t] > level ? Math.Pow(errors[t] / level, 0.5 / (order + 1)) : 1;
                shrink[t] = ideal > 1.15 ? Math.Clamp(ideal, Math.Sqrt(2), 4) : 1;
                left += shrink[t] > 1 ? errors[t] / Math.Pow(shrink[t], 2 * order) : errors[t];
            }

            (low, high) = left < wanted ? (level, high) : (low, level);
        }

        return shrink.Sum(s => s * s) <= MostTriangles * (order == 1 ? 4 : 1) ? shrink : null;
    }
}
