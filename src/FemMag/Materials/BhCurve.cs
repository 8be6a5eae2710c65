using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// A magnetisation curve: H(B) for B ≥ 0, strictly rising, with a continuous slope, and continued into saturation.
/// </summary>
internal sealed class BhCurve
{
    // A cubic whose end slopes are at most three times its secant never falls. Less than that keeps dH/dB clear of zero.
    private const double SlopeLimit = 2.5;

    private readonly CubicCurve measured;
    private readonly SaturationTail tail;

    /// <param name="h">Field strengths [A/m], strictly rising. The origin is added when it is absent.</param>
    /// <param name="b">Flux densities [T], strictly rising.</param>
    public BhCurve(ReadOnlySpan<double> h, ReadOnlySpan<double> b)
    {
        int skip = h.Length > 0 && h[0] == 0 && b[0] == 0 ? 1 : 0;
        double[] hs = [0, .. h[skip..]], bs = [0, .. b[skip..]];
        double[] secants = new double[bs.Length - 1];
        for (int i = 0; i < secants.Length; i++)
        {
            secants[i] = (hs[i + 1] - hs[i]) / (bs[i + 1] - bs[i]);
            if (!(bs[i + 1] > bs[i] && secants[i] > 0 && double.IsFinite(secants[i])))
            {
                throw new InputException($"a B-H curve must rise, but {bs[i + 1]:G6} T at {hs[i + 1]:G6} A/m does not.");
            }
        }

        double[] slopes = secants.Length > 0
            ? Slopes(bs, secants)
            : throw new InputException("a B-H curve needs a point above zero.");
        measured = new(bs, hs, slopes);
        tail = new(bs[^1], hs[^1], slopes[^1]);
        InitialSlope = slopes[0];
        MaxB = bs[^1];
        PointsH = hs;
        PointsB = bs;
    }

    /// <summary>The given points, from the origin on.</summary>
    public IReadOnlyList<double> PointsH { get; }

    public IReadOnlyList<double> PointsB { get; }

    /// <summary>The last given point [T]. Beyond it the curve is continued.</summary>
    public double MaxB { get; }

    /// <summary>dH/dB at the origin [m/H].</summary>
    public double InitialSlope { get; }

    /// <summary>The polarisation that the continued curve tends to [T].</summary>
    public double Saturation => tail.Saturation;

    /// <summary>The curve of a datasheet that gives polarisation: B = J + μ0·H.</summary>
    public static BhCurve FromPolarisation(ReadOnlySpan<double> h, ReadOnlySpan<double> j)
    {
        double[] b = new double[j.Length];
        for (int i = 0; i < b.Length; i++)
        {
            b[i] = j[i] + Physics.Mu0 * h[i];
        }

        return new(h, b);
    }

    /// <summary>H [A/m] and dH/dB [m/H] at <paramref name="b"/> ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double H, double Slope) At(double b) => b <= MaxB ? measured.At(b) : tail.At(b);

    /// <summary>H [A/m], for either sign of <paramref name="b"/>.</summary>
    public double H(double b) => Math.CopySign(At(Math.Abs(b)).H, b);

    /// <summary>B [T], for either sign of <paramref name="h"/>.</summary>
    public double B(double h)
    {
        double size = Math.Abs(h);
        return Math.CopySign(size >= PointsH[^1] ? tail.B(size) : Roots.OfRising(b => measured.At(b).Value - size, 0, MaxB), h);
    }

    /// <summary>
    /// The flux density at polarisation <paramref name="j"/> ≥ 0. Past the last point, H rises no faster than it does there.
    /// </summary>
    public double FluxDensityAt(double j)
    {
        // The tail never reaches a J above its saturation, though a loss table may list one.
        double lastJ = MaxB - Physics.Mu0 * PointsH[^1];
        return j < lastJ
            ? Roots.OfRising(b => b - Physics.Mu0 * measured.At(b).Value - j, 0, MaxB)
            : MaxB + (j - lastJ) / Math.Max(1 - Physics.Mu0 * measured.At(MaxB).Slope, 0.5);
    }

    /// <summary>∫H·dB from 0 to <paramref name="b"/> ≥ 0 [J/m³].</summary>
    public double Energy(double b) => b <= MaxB ? measured.Integral(b) : measured.Integral(MaxB) + tail.Energy(b);

    // Geometric means of the secants: second-order accurate, and nearly exact where H grows exponentially, as it does at the
    // knee.
    private static double[] Slopes(double[] b, double[] secants)
    {
        if (secants.Length == 1)
        {
            return [secants[0], secants[0]];
        }

        double[] slopes = new double[b.Length];
        for (int i = 1; i < secants.Length; i++)
        {
            double left = secants[i - 1], right = secants[i];
            double mean = left * Math.Pow(right / left, (b[i] - b[i - 1]) / (b[i + 1] - b[i - 1]));
            slopes[i] = Math.Min(mean, SlopeLimit * Math.Min(left, right));
        }

        slopes[0] = secants[0] * Math.Clamp(secants[0] / slopes[1], 0.5, 2);

        // A last secant that is less steep than the one before is noise: a steel's curve only steepens in saturation.
        slopes[^1] = Math.Min(secants[^1] * Math.Clamp(secants[^1] / slopes[^2], 1, 2), Physics.Nu0);
        return slopes;
    }
}
