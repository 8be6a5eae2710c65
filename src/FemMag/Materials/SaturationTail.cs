using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>H(B) past a curve's last point (H_n, J_n), where dJ/dH = s: J = J_n + s·H_n·(1 − H_n/H).</summary>
internal readonly struct SaturationTail
{
    private readonly double lastH;

    // J = Saturation − approach/H.
    private readonly double approach;

    /// <param name="slope">dH/dB at the last point [m/H].</param>
    public SaturationTail(double b, double h, double slope)
    {
        lastH = h;
        approach = Math.Max(1 / slope - Physics.Mu0, 0) * h * h;
        Saturation = b - Physics.Mu0 * h + approach / h;
    }

    /// <summary>The polarisation that the tail tends to [T].</summary>
    public double Saturation { get; }

    public double B(double h) => Saturation - approach / h + Physics.Mu0 * h;

    public (double H, double Slope) At(double b)
    {
        // The positive root of μ0·H² − (B − J_s)·H − approach, in the form that does not cancel.
        double excess = b - Saturation, root = Math.Sqrt(excess * excess + 4 * Physics.Mu0 * approach);
        double h = excess >= 0 ? (excess + root) * (Physics.Nu0 / 2) : 2 * approach / (root - excess);
        return (h, h / root);
    }

    /// <summary>∫H·dB from the last point to <paramref name="b"/> [J/m³].</summary>
    public double Energy(double b)
    {
        double h = At(b).H;
        return approach * Math.Log(h / lastH) + Physics.Mu0 * (h - lastH) * (h + lastH) / 2;
    }
}
