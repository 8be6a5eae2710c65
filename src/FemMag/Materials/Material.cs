using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>A material in SI units and its own axes: x along the rolling direction. B is the steel's, not the stack's.</summary>
internal sealed record Material
{
    public required string Name { get; init; }
    public SourceLocation Where { get; init; }

    /// <summary>The lossless law in time. A material has this or <see cref="PhasorLaw"/>, never both.</summary>
    public IMagnetisationLaw? Magnetisation { get; init; }

    /// <summary>A law for sinusoidal flux only, loss included, at a given frequency [Hz]: an E&amp;S table.</summary>
    public Func<double, IPhasorLaw>? PhasorLaw { get; init; }

    /// <summary>Constant (ν_xi, ν_yi) [s·m/H] beside <see cref="Magnetisation"/>: H_k gains ν_ki·dB_k/dt.</summary>
    public Vec2? Viscosity { get; init; }

    /// <summary>The loss formula, from `bertotti` or fitted to `loss_table`. Needs <see cref="Density"/>.</summary>
    public ILossModel? Loss { get; init; }

    /// <summary>The rows that <see cref="Loss"/> was fitted to, along the rolling direction, with J converted to B.</summary>
    public IReadOnlyList<LossPoint> LossTable { get; init; } = [];

    /// <summary>Quasi-static symmetric loops, each in path order.</summary>
    public IReadOnlyList<IReadOnlyList<LoopPoint>> DcLoops { get; init; } = [];

    /// <summary>[kg/m³]</summary>
    public double? Density { get; init; }

    /// <summary>Of one sheet [m].</summary>
    public double? Thickness { get; init; }

    /// <summary>[Ω·m]</summary>
    public double? Resistivity { get; init; }

    public double StackingFactor { get; init; } = 1;

    /// <summary>H_c [A/m] of a magnet: H = law(B) − H_c along the magnetisation. For a linear magnet it is B_r/μ.</summary>
    public double Coercivity { get; init; }

    /// <summary>The ranges that each set of data covers. A solve that leaves one warns.</summary>
    public IReadOnlyList<DataRange> Ranges { get; init; } = [];

    /// <summary>Sentences for results: the source of the figures, and what is assumed or synthesised.</summary>
    public IReadOnlyList<string> Provenance { get; init; } = [];

    /// <summary>Warnings that every result using this material repeats.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether the material's own law dissipates, which makes the field loss its core loss.</summary>
    public bool HasLossyLaw => PhasorLaw is not null || Viscosity is { LengthSquared: > 0 };
}

/// <summary>Loss [W/kg] under alternating sinusoidal flux.</summary>
internal readonly record struct LossPoint(double Frequency, double BPeak, double Loss);

internal readonly record struct LoopPoint(double H, double B);

/// <param name="Data">What it limits, as a message names it: "B-H curve", "loss table", "E&amp;S table".</param>
/// <param name="AcOnly">Whether the data play no part in a magnetostatic solve.</param>
internal sealed record DataRange(
    string Data, double MaxB, bool AcOnly = false, double MinFrequency = 0, double MaxFrequency = double.PositiveInfinity);
