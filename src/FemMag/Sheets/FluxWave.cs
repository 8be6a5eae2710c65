using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Sheets;

/// <summary>One period of a sheet's mean flux density [T].</summary>
internal sealed record FluxWave(double Frequency, PeriodicCurve Curve)
{
    private const int StepsPerCycle = 256, StepsAfterCorner = 8, MostSteps = 40000;

    /// <summary>Half of peak to peak [T].</summary>
    public double Amplitude => (Curve.Values.Max() - Curve.Values.Min()) / 2;

    /// <summary>The largest |B| [T].</summary>
    public double Peak => Curve.Values.Max(Math.Abs);

    /// <summary>
    /// cos ωt + Σ share·cos(order·ωt + phase), scaled to an amplitude, about a mean of <paramref name="bias"/>.
    /// </summary>
    public static FluxWave Sinusoid(
        double frequency, double amplitude, double bias = 0, params IReadOnlyList<FluxHarmonic> harmonics)
    {
        int highest = harmonics.Select(harmonic => harmonic.Order).DefaultIfEmpty(1).Max();
        int steps = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(StepsPerCycle * (highest > 1 ? 2 : 1), 64 * highest));
        double[] times = [.. Enumerable.Range(0, steps + 1).Select(i => (double)i / steps)];
        double At(double t) =>
            Math.Cos(Math.Tau * t)
                + harmonics.Sum(harmonic => harmonic.Share * Math.Cos(Math.Tau * harmonic.Order * t + harmonic.Phase));
        return Scaled(frequency, new(times, [.. times.Select(t => At(t % 1))]), amplitude, bias);
    }

    /// <summary>
    /// The flux that a converter's voltage drives, scaled to an amplitude, about a mean of <paramref name="bias"/>.
    /// </summary>
    public static FluxWave OfVoltage(double frequency, PeriodicCurve voltage, double amplitude, double bias = 0) =>
        Scaled(frequency, voltage.IntegralOfSteps(), amplitude, bias);

    /// <summary>The time steps for a model. A long record needs no extra ones at its corners, which are mostly noise.</summary>
    public FluxSteps Steps() =>
        new FluxSteps().Subdivide(Curve, StepsPerCycle, Math.Clamp(MostSteps / Curve.Times.Length, 2, StepsAfterCorner));

    /// <summary>
    /// The share of the mean square of dB/dt that white noise in an evenly sampled record would explain. Noise of variance s²
    /// gives a step the variance 2s², and neighbouring second differences the covariance −4s². It is 0 for a list of a waveform's
    /// corners.
    /// </summary>
    public double Jitter()
    {
        (double[] t, double[] b) = Curve;
        double covariance = 0, squares = 0;
        for (int i = 3; i < b.Length; i++)
        {
            if (Math.Abs((t[i] - t[i - 1]) * (t.Length - 1) - 1) > 0.2)
            {
                return 0;
            }

            covariance += (b[i] - 2 * b[i - 1] + b[i - 2]) * (b[i - 1] - 2 * b[i - 2] + b[i - 3]);
            squares += (b[i] - b[i - 1]) * (b[i] - b[i - 1]);
        }

        return b.Length > 100 && squares > 0 ? -covariance / (2 * squares) : 0;
    }

    private static FluxWave Scaled(double frequency, PeriodicCurve shape, double amplitude, double bias)
    {
        double swing = new FluxWave(frequency, shape).Amplitude, mean = shape.Mean;
        return swing > 0
            ? new(frequency, shape with { Values = [.. shape.Values.Select(b => bias + (b - mean) * amplitude / swing)] })
            : throw new InputException("the waveform does not alternate.");
    }
}

/// <param name="Share">Of the fundamental of the flux density.</param>
/// <param name="Phase">[rad]</param>
internal sealed record FluxHarmonic(int Order, double Share, double Phase);
