using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// Bertotti's formula with coefficients that vary smoothly with the peak flux density, and are held outside the data.
/// </summary>
/// <param name="Kh">The hysteresis loss over B²·f.</param>
/// <param name="EddyScale">The eddy loss over the classical one.</param>
/// <param name="Kex">The excess loss over (B·f)^1.5.</param>
/// <param name="Permeability">For the skin effect [H/m]. It is fitted too, so the model needs no B-H curve.</param>
internal sealed record FittedLoss(CubicCurve Kh, CubicCurve EddyScale, CubicCurve Kex, CubicCurve Permeability, Lamination Sheet)
    : ILossModel
{
    public string Name => "bertotti (fitted)";

    public RotationalFactor Rotation { get; init; } = RotationalFactor.Default;

    /// <summary>A factor on the excess term, for another temperature than the data's.</summary>
    public double ExcessScale { get; init; } = 1;

    public double Hysteresis(in FluxLocus locus, double frequency) =>
        Kh[locus.Peak] * Rotation.Gain(locus) * locus.Peak * locus.Peak * frequency;

    public (double Eddy, double Excess) Dynamic(in FluxLocus locus, in Phasor2 b, double frequency)
    {
        double rate = Math.Sqrt(b.NormSquared) * frequency;
        return (EddyScale[locus.Peak] * Sheet.EddyCoefficientAt(frequency, Permeability[locus.Peak]) * rate * rate,
            ExcessScale * Kex[locus.Peak] * rate * Math.Sqrt(rate));
    }
}
