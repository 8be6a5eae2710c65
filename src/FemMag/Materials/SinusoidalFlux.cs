using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>What a material does under sinusoidal flux: the E&amp;S integrals of its law, and its loss formula.</summary>
internal static class SinusoidalFlux
{
    // Over half a period, since every law is odd.
    private const int Samples = 48;

    /// <summary>The fundamental of H(t) along the ellipse <paramref name="b"/>.</summary>
    public static Phasor2 Fundamental(this IMagnetisationLaw law, in Phasor2 b)
    {
        Vec2 re = default, im = default;
        for (int i = 0; i < Samples; i++)
        {
            (double sin, double cos) = Math.SinCos(Math.PI * (i + 0.5) / Samples);
            Vec2 h = law.Evaluate(cos * b.Re - sin * b.Im).H;
            re += cos * h;
            im -= sin * h;
        }

        return 2.0 / Samples * new Phasor2(re, im);
    }

    /// <summary>B_max over the amplitude of H along the major axis [H/m].</summary>
    public static double AmplitudePermeability(this IMagnetisationLaw law, FluxEllipse ellipse)
    {
        ellipse = ellipse with { BMax = Math.Max(ellipse.BMax, 1e-6) };
        Phasor2 h = law.Fundamental(ellipse.ToPhasor()).Turned(Vec2.FromAngle(-ellipse.Theta));
        return ellipse.BMax / h.X.Magnitude;
    }

    /// <summary>The loss [W/kg] of an ellipse at a frequency [Hz] and an amplitude permeability [H/m].</summary>
    public static LossTerms Loss(this ILossModel model, FluxEllipse ellipse, double frequency, double permeability)
    {
        var locus = new FluxLocus(ellipse.BMax, Math.Abs(ellipse.Alpha), ellipse.Theta, permeability);
        (double eddy, double excess) = model.Dynamic(locus, ellipse.ToPhasor(), frequency);
        return new(model.Hysteresis(locus, frequency), eddy, excess);
    }

    /// <summary>
    /// The material's loss formula [W/kg] on an ellipse, with the permeability of its own law. Zero without a formula.
    /// </summary>
    public static LossTerms FormulaLoss(this Material material, FluxEllipse ellipse, double frequency)
    {
        ellipse = ellipse with { BMax = Math.Max(ellipse.BMax, 1e-100) };
        Phasor2 h = material.FieldWithoutFormula(ellipse.ToPhasor(), frequency).Turned(Vec2.FromAngle(-ellipse.Theta));
        return material.Loss?.Loss(ellipse, frequency, ellipse.BMax / h.X.Magnitude) ?? default;
    }

    /// <summary>
    /// H as a one-frequency solve has it: a loss formula adds the ν_i that dissipates it, unless the law has its own.
    /// </summary>
    public static Phasor2 Field(this Material material, FluxEllipse ellipse, double frequency)
    {
        Phasor2 b = ellipse.ToPhasor(), h = material.FieldWithoutFormula(b, frequency);
        if (material.HasLossyLaw || material.Loss is null || b.NormSquared == 0)
        {
            return h;
        }

        double density = material.FormulaLoss(ellipse, frequency).Total * (material.Density ?? 0);
        return h + density / (Math.PI * frequency * b.NormSquared) * b.TimesJ;
    }

    /// <summary>
    /// The headline loss [W/kg] on an ellipse: the law's own if it has one, else the formula's. NaN without a density.
    /// </summary>
    public static double CoreLoss(this Material material, FluxEllipse ellipse, double frequency) =>
        Dissipation(ellipse.ToPhasor(), material.Field(ellipse, frequency), frequency) / (material.Density ?? double.NaN);

    /// <summary>What a pair of phasors dissipates [W/m³].</summary>
    public static double Dissipation(in Phasor2 b, in Phasor2 h, double frequency) => Math.PI * frequency * h.Dot(b.TimesJ);

    private static Phasor2 FieldWithoutFormula(this Material material, in Phasor2 b, double frequency)
    {
        if (material.PhasorLaw is { } table)
        {
            return table(frequency).Evaluate(b, out _);
        }

        Vec2 drag = 2 * Math.PI * frequency * material.Viscosity.GetValueOrDefault();
        Phasor2 rate = b.TimesJ;
        return (material.Magnetisation?.Fundamental(b) ?? Physics.Nu0 * b) + new Phasor2(drag.X * rate.X, drag.Y * rate.Y);
    }
}
