using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// Rotating flux with a model of alternating flux. The model runs along the locus's major axis and across it, and the two results
/// are joined as the loss formula joins them, which also supplies the factors for rotation and for direction.
/// </summary>
/// <param name="formula">The material's; null for an isotropic steel with the default rotational factor.</param>
internal sealed class LocusLoss(IdentifiedSheet identified, ILossModel? formula) : ILocusLoss
{
    private const int Steps = 48;

    // An axis whose rms dB/dt is below this share of the major one's holds under 0.04% of the eddy loss.
    private const double NegligibleRate = 0.02;

    private readonly ISheetModel model = identified.Create(Resolution.Map);
    private readonly FluxSteps flux = new();
    private readonly MinorLoops minorLoops = new();
    private double[] projection = [];

    public LossTerms Loss(ReadOnlySpan<Vec2> b, double frequency)
    {
        (Vec2 mean, Vec2 peak) = MinorLoops.LargestExcursion(b);
        if (peak.Length < 1e-9)
        {
            return default;
        }

        double theta = peak.Angle < 0 ? peak.Angle + Math.PI : peak.Angle, size = peak.Length;
        var locus = new FluxLocus(size, LeastDistance(b, mean) / size, theta, size / identified.Sheet.Curve.At(size));
        Vec2 axis = 1 / size * peak;
        Project(b, axis);
        double majorRate = flux.RmsRate;
        LossTerms major = RunAlong(axis, locus, frequency);

        // The rotational factor stands for the largest loop across the axis. Smaller ones add their own areas.
        double across = 0;
        foreach (double amplitude in minorLoops.Amplitudes(Project(b, axis.Perpendicular)))
        {
            across += identified.Sheet.Hysteresis.Area(amplitude) * frequency / identified.Sheet.Density;
        }

        LossTerms minor = flux.RmsRate > NegligibleRate * majorRate ? RunAlong(axis.Perpendicular, locus, frequency) : default;
        double gain = formula is null
            ? RotationalFactor.Default.Gain(locus)
            : Ratio(formula.Hysteresis(locus, frequency), formula.Hysteresis(Alternating(locus), frequency));
        return new(
            gain * (major.Hysteresis + across),
            major.Eddy + minor.Eddy,
            Math.Pow(Math.Pow(major.Excess, 4.0 / 3) + Math.Pow(minor.Excess, 4.0 / 3), 0.75));
    }

    private static FluxLocus Alternating(in FluxLocus locus) => locus with { Circularity = 0, Theta = 0 };

    private static double Ratio(double value, double reference) => reference > 0 ? value / reference : 1;

    // From the straight lines between samples, since alternating flux passes its mean between two of them.
    private static double LeastDistance(ReadOnlySpan<Vec2> b, Vec2 centre)
    {
        double least = double.MaxValue;
        Vec2 from = b[^1] - centre;
        foreach (Vec2 sample in b)
        {
            Vec2 step = sample - centre - from;
            double along = step.LengthSquared > 0 ? Math.Clamp(-from.Dot(step) / step.LengthSquared, 0, 1) : 0;
            (least, from) = (Math.Min(least, (from + along * step).LengthSquared), sample - centre);
        }

        return Math.Sqrt(least);
    }

    private ReadOnlySpan<double> Project(ReadOnlySpan<Vec2> b, Vec2 axis)
    {
        if (projection.Length < b.Length)
        {
            projection = new double[b.Length];
        }

        for (int i = 0; i < b.Length; i++)
        {
            projection[i] = b[i].Dot(axis);
        }

        flux.Thin(projection.AsSpan(0, b.Length), Steps);
        return projection.AsSpan(0, b.Length);
    }

    // The model is identified along the rolling direction. The formula says how much more another direction loses.
    private LossTerms RunAlong(Vec2 axis, in FluxLocus locus, double frequency)
    {
        LossTerms loss = model.Run(flux, frequency, []);
        if (formula is null)
        {
            return loss;
        }

        (double eddy, double excess) = formula.Dynamic(locus, new Phasor2(flux.Amplitude * axis, default), frequency);
        (double rollingEddy, double rollingExcess) =
            formula.Dynamic(Alternating(locus), new Phasor2(flux.Amplitude, 0), frequency);
        return new(
            loss.Hysteresis, loss.Eddy * Ratio(eddy, rollingEddy), Math.Max(loss.Excess, 0) * Ratio(excess, rollingExcess));
    }
}
