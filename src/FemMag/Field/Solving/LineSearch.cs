namespace FemMag.Field;

/// <summary>
/// Chooses how much of a Newton step to take. Magnetic laws are monotone, so the residual's product with the step rises
/// along it from a negative start; for a lossless law it is the slope of the energy. The search looks for its zero.
/// </summary>
internal static class LineSearch
{
    private const int MostTrials = 12;

    /// <param name="start">The product at length 0.</param>
    /// <param name="product">Evaluates the product at a length. Its last call is at the length returned.</param>
    public static double Length(double start, Func<double, double> product)
    {
        double low = 0, high = 1, length = 1, power = 4, lastLength = 0, lastExcess = 0;
        for (int trial = 1; ; trial++)
        {
            double value = product(length), allowed = 0.6 * Math.Abs(start);
            if ((value <= allowed && (value >= -allowed || trial == 1)) || trial == MostTrials)
            {
                return length;
            }

            (low, high) = value < 0 ? (length, high) : (low, length);

            // Saturation adds to the linear model a term that grows like a high power of the length.
            double excess = value + Math.Abs(start) * (1 - length);
            if (excess > 0 && lastExcess > 0 && double.IsFinite(excess))
            {
                power = Math.Clamp(Math.Log(excess / lastExcess) / Math.Log(length / lastLength), 1, 20);
            }

            (lastLength, lastExcess) = (length, double.IsFinite(excess) ? excess : 0);
            double guess = lastExcess > 0 ? Root(lastExcess / Math.Abs(start), length, power) : (low + high) / 2;
            length = guess > low && guess < high ? guess : low > 0 ? Math.Sqrt(low * high) : high / 2;
        }
    }

    // Solves excess·(t/length)^power = 1 − t, by bisection on the logarithm of t.
    private static double Root(double excess, double length, double power)
    {
        double low = 1e-12, high = 1;
        for (int i = 0; i < 16; i++)
        {
            double t = Math.Sqrt(low * high);
            (low, high) = excess * Math.Pow(t / length, power) < 1 - t ? (t, high) : (low, t);
        }

        return low;
    }
}
