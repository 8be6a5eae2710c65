namespace FemMag.Materials;

internal static class Roots
{
    /// <summary>
    /// Where a rising function crosses zero between two bounds, by bisection to round-off; else the nearer bound.
    /// </summary>
    public static double OfRising(Func<double, double> function, double low, double high)
    {
        if (function(low) >= 0)
        {
            return low;
        }

        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    /// <summary>Where a function with one dip between two bounds is least, by golden-section search.</summary>
    public static double Least(Func<double, double> function, double low, double high, int steps)
    {
        double shrink = (Math.Sqrt(5) - 1) / 2, best = low + shrink * (high - low), least = function(best);
        for (int step = 0; step < steps; step++)
        {
            // The probe mirrors the best point. The bracket changes direction whenever the probe is the worse.
            double probe = high - shrink * (high - low), value = function(probe);
            (low, high, best, least) = value < least ? (low, best, probe, value) : (high, probe, best, least);
        }

        return best;
    }
}
