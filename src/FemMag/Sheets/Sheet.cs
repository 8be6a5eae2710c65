namespace FemMag.Sheets;

/// <summary>An identified lamination, in SI units. Immutable, so threads share it.</summary>
/// <param name="Conductivity">Against the amplitude of the flux: as given, or the effective one that the losses show.</param>
/// <param name="Curve">The B-H curve: the tips of the symmetric loops.</param>
/// <param name="Excess">C in H_ex = C·sign(dB/dt)·|dB/dt|^½ against flux density; null when there is no excess loss.</param>
internal sealed record Sheet(
    double Thickness, AmplitudeCurve Conductivity, double Density, OddCurve Curve, Hysteresis Hysteresis, AmplitudeCurve? Excess)
{
    /// <summary>The mean of |dB/dt|^1.5 under a sinusoid, over (f·B)^1.5.</summary>
    public const double SinusoidExcess = 8.7634;

    public PlayModel Play { get; } = new(Hysteresis);

    /// <summary>σd² [S·m].</summary>
    public double SigmaD2(double amplitude) => Conductivity.At(amplitude) * Thickness * Thickness;

    /// <summary>The thickness in skin depths, ξ, at the steel's highest amplitude permeability.</summary>
    public double SkinDepths(double frequency, double amplitude) =>
        Math.Sqrt(Math.PI * frequency * SigmaD2(amplitude) / Curve.LeastReluctivity);
}
