using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// The rolling direction's loss under alternating flux, plus the hysteresis and excess loss that a harder direction adds.
/// </summary>
/// <param name="Kh">The added hysteresis loss over B²·f, against the peak flux density.</param>
/// <param name="Kex">The added excess loss over (B·f)^1.5.</param>
internal sealed record RaisedLoss(ILossModel Rolling, CubicCurve Kh, CubicCurve Kex) : ILossModel
{
    public string Name => Rolling.Name;

    /// <summary>A factor on the added excess loss, for another temperature.</summary>
    public double ExcessScale { get; init; } = 1;

    public double Hysteresis(in FluxLocus locus, double frequency) =>
        Rolling.Hysteresis(locus, frequency) + Kh[locus.Peak] * locus.Peak * locus.Peak * frequency;

    public (double Eddy, double Excess) Dynamic(in FluxLocus locus, in Phasor2 b, double frequency)
    {
        (double eddy, double excess) = Rolling.Dynamic(locus, b, frequency);
        double rate = Math.Sqrt(b.NormSquared) * frequency;
        return (eddy, excess + ExcessScale * Kex[locus.Peak] * rate * Math.Sqrt(rate));
    }
}
