using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>Bertotti's three terms in W/kg, in the material's axes. Thread-safe, and free of allocation.</summary>
internal interface ILossModel
{
    /// <summary>The name that results give, such as "bertotti".</summary>
    string Name { get; }

    /// <summary>The hysteresis term of one loop per period at <paramref name="frequency"/>, rotation included.</summary>
    double Hysteresis(in FluxLocus locus, double frequency);

    /// <summary>The eddy and excess terms of the harmonic <paramref name="b"/>, whose own frequency is given.</summary>
    (double Eddy, double Excess) Dynamic(in FluxLocus locus, in Phasor2 b, double frequency);
}

/// <summary>What the loss formula needs to know of the whole path of B(t), less its DC part.</summary>
/// <param name="Peak">max |B(t)| [T].</param>
/// <param name="Circularity">min |B(t)| / max |B(t)|.</param>
/// <param name="Theta">The direction of the major axis from the rolling direction [rad].</param>
/// <param name="Permeability">The local amplitude permeability [H/m], for the skin effect.</param>
internal readonly record struct FluxLocus(double Peak, double Circularity, double Theta, double Permeability);

/// <summary>A loss in its three parts, in W/kg unless its owner says otherwise.</summary>
internal readonly record struct LossTerms(double Hysteresis, double Eddy, double Excess)
{
    public double Total => Hysteresis + Eddy + Excess;

    public static LossTerms operator +(LossTerms a, LossTerms b) =>
        new(a.Hysteresis + b.Hysteresis, a.Eddy + b.Eddy, a.Excess + b.Excess);
    public static LossTerms operator *(double s, LossTerms a) => new(s * a.Hysteresis, s * a.Eddy, s * a.Excess);
}
