namespace FemMag.Sheets;

/// <summary>A positive quantity against flux density: a power law between knots, and given powers beyond them.</summary>
/// <param name="Knots">Rising flux densities [T].</param>
/// <param name="Logarithms">The natural logarithm of the quantity at each knot.</param>
internal sealed record AmplitudeCurve(double[] Knots, double[] Logarithms, double PowerBelow = 0, double PowerAbove = 0)
{
    public static AmplitudeCurve Constant(double value) => new([1], [Math.Log(value)]);

    public double At(double b)
    {
        if (b <= 0)
        {
            return PowerBelow > 0 ? 0 : Math.Exp(Logarithms[0]);
        }

        (int low, int high, double share) = Locate(Knots, b);
        double beyond = b < Knots[0] ? PowerBelow * Math.Log(b / Knots[0])
            : b > Knots[^1] ? PowerAbove * Math.Log(b / Knots[^1])
            : 0;
        return Math.Exp(Logarithms[low] + share * (Logarithms[high] - Logarithms[low]) + beyond);
    }

    public AmplitudeCurve Times(double factor) =>
        this with { Logarithms = [.. Logarithms.Select(value => value + Math.Log(factor))] };

    /// <summary>
    /// The knots on either side of <paramref name="b"/>, and the upper one's share. Outside, both are the nearest.
    /// </summary>
    public static (int Low, int High, double Share) Locate(double[] knots, double b)
    {
        int high = 0;
        while (high < knots.Length && knots[high] < b)
        {
            high++;
        }

        return high == 0 ? (0, 0, 0)
            : high == knots.Length ? (high - 1, high - 1, 0)
            : (high - 1, high, Math.Log(b / knots[high - 1]) / Math.Log(knots[high] / knots[high - 1]));
    }
}
