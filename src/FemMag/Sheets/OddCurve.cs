using System.Runtime.CompilerServices;

namespace FemMag.Sheets;

/// <summary>A single-valued, odd H(B), tabulated finely for speed. Past the table it goes on straight.</summary>
internal sealed class OddCurve
{
    /// <summary>The table's step [T]. In the steepest knee of a steel it costs under 0.1% of H.</summary>
    public const double Step = 0.002;

    private const int Cells = 1500;
    private readonly double[] h = new double[Cells + 1];

    /// <summary>Tabulates <paramref name="field"/> for B ≥ 0, lifted where needed to keep a least slope [m/H].</summary>
    public OddCurve(Func<double, double> field, double leastSlope = 0)
    {
        for (int i = 1; i <= Cells; i++)
        {
            h[i] = Math.Max(field(i * Step), h[i - 1] + leastSlope * Step);
        }

        LeastReluctivity = double.MaxValue;
        for (int i = 1; i <= Cells; i++)
        {
            LeastReluctivity = Math.Min(LeastReluctivity, h[i] / (i * Step));
        }
    }

    /// <summary>The least H/B [m/H], which is at the highest amplitude permeability.</summary>
    public double LeastReluctivity { get; }

    public double At(double b) => At(b, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double b, out double slope)
    {
        double position = Math.Abs(b) * (1 / Step);
        int cell = position < Cells - 1 ? (int)position : Cells - 1;
        double rise = h[cell + 1] - h[cell];
        slope = rise * (1 / Step);
        return Math.CopySign(h[cell] + (position - cell) * rise, b);
    }
}
