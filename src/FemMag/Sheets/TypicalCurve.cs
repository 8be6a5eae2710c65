using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>The B-H curve assumed of a steel that has none.</summary>
internal static class TypicalCurve
{
    // Mean coercive fields at 1.5 T [A/m]: the most of a grain-oriented steel, and that of the typical non-oriented one.
    private const double OrientedLimit = 15, NonOrientedCoercivity = 40;

    /// <summary>A typical curve, chosen and scaled by the areas [J/m³] of the steel's loops.</summary>
    /// <param name="hardness">A further factor on H below the knee.</param>
    public static OddCurve For(AmplitudeCurve area, double hardness)
    {
        double coercivity = area.At(1.5) / (4 * 1.5);
        (BhCurve typical, double scale) = coercivity < OrientedLimit
            ? (TypicalSteel.OrientedCurve, hardness)
            : (TypicalSteel.NonOrientedCurve, hardness * Math.Clamp(coercivity / NonOrientedCoercivity, 0.6, 5));
        return new(b => typical.H(b) + (scale - 1) * typical.H(Math.Min(b, 1)), leastSlope: 1);
    }
}
