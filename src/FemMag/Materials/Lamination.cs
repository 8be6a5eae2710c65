namespace FemMag.Materials;

/// <summary>One sheet, as the classical eddy-current term sees it.</summary>
/// <param name="Thickness">[m]</param>
/// <param name="Density">[kg/m³]</param>
/// <param name="Resistivity">[Ω·m]</param>
internal sealed record Lamination(double Thickness, double Density, double Resistivity)
{
    /// <summary>π²·d²/(6·ρ·ρ_e): the eddy loss [W/kg] over (B·f)², without skin effect.</summary>
    public double EddyCoefficient => Math.PI * Math.PI * Thickness * Thickness / (6 * Density * Resistivity);

    /// <summary>The eddy loss [W/kg] over (B·f)² at a frequency [Hz] and a permeability [H/m].</summary>
    public double EddyCoefficientAt(double frequency, double permeability) =>
        EddyCoefficient * SkinFactor(Thickness * Math.Sqrt(Math.PI * frequency * Math.Max(permeability, 0) / Resistivity));

    /// <summary>F(ξ) = (3/ξ)·(sinh ξ − sin ξ)/(cosh ξ − cos ξ), to round-off for every ξ ≥ 0.</summary>
    public static double SkinFactor(double xi)
    {
        if (xi > 40)
        {
            return 3 / xi;
        }

        if (xi > 3)
        {
            double decay = Math.Exp(-xi);
            (double sin, double cos) = Math.SinCos(xi);
            return 3 / xi * (1 - decay * (decay + 2 * sin)) / (1 + decay * (decay - 2 * cos));
        }

        // Both differences are series in ξ⁴ whose terms are all positive, so nothing cancels.
        double u = xi * xi * xi * xi, above = 1, below = 1;
        for (int k = 0; k < SineRatios.Length; k++)
        {
            above = 1 + u * SineRatios[k] * above;
            below = 1 + u * CosineRatios[k] * below;
        }

        return above / below;
    }

    // The ratios of successive terms, last first: (4k − 1)!/(4k + 3)! and (4k − 2)!/(4k + 2)! for k = 6 to 1.
    private static ReadOnlySpan<double> SineRatios =>
        [1.0 / 421200, 1.0 / 212520, 1.0 / 93024, 1.0 / 32760, 1.0 / 7920, 1.0 / 840];
    private static ReadOnlySpan<double> CosineRatios =>
        [1.0 / 358800, 1.0 / 175560, 1.0 / 73440, 1.0 / 24024, 1.0 / 5040, 1.0 / 360];
}
