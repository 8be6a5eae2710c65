namespace FemMag.Materials;

internal static class Roots
{
    /// <summary>Where a rising function crosses zero between two bounds, by bisection to round-off; else the nearer bound.</summary>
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
}
