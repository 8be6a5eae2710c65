using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>Bertotti's formula with constant coefficients, rotation and skin effect, in W/kg.</summary>
/// <param name="Sheet">The sheet that sets the eddy term, or null for none.</param>
internal sealed record BertottiLoss(double Kh, double Kex, Lamination? Sheet) : ILossModel
{
    public string Name => "bertotti";

    public double Exponent { get; init; } = 2;

    public RotationalFactor Rotation { get; init; } = RotationalFactor.Default;

    /// <summary>The permeability [H/m] for the skin effect, or null for the local one.</summary>
    public double? SkinPermeability { get; init; }

    public double Hysteresis(in FluxLocus locus, double frequency) =>
        Kh * Rotation.Gain(locus) * (Exponent == 2 ? locus.Peak * locus.Peak : Math.Pow(locus.Peak, Exponent)) * frequency;

    public (double Eddy, double Excess) Dynamic(in FluxLocus locus, in Phasor2 b, double frequency)
    {
        double rate = Math.Sqrt(b.NormSquared) * frequency;
        double eddy = Sheet?.EddyCoefficientAt(frequency, SkinPermeability ?? locus.Permeability) ?? 0;
        return (eddy * rate * rate, Kex * rate * Math.Sqrt(rate));
    }
}
