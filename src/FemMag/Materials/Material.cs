using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>A material in SI units and its own axes: x along the rolling direction. B is the steel's, not the stack's.</summary>
internal sealed record Material
{
    public required string Name { get; init; }
    public SourceLocation Where { get; init; }
    public string? Description { get; init; }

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

    /// <summary>The rows of the loss table in every direction.</summary>
    public IReadOnlyList<LossPoint> LossRows { get; init; } = [];

    /// <summary>The curves that <see cref="Magnetisation"/> was built from, by rising angle.</summary>
    public IReadOnlyList<DirectionalCurve> Curves { get; init; } = [];

    /// <summary>Quasi-static symmetric loops, each in path order.</summary>
    public IReadOnlyList<IReadOnlyList<LoopPoint>> DcLoops { get; init; } = [];

    /// <summary>[kg/m³]</summary>
    public double? Density { get; init; }

    /// <summary>Of one sheet [m].</summary>
    public double? Thickness { get; init; }

    /// <summary>[Ω·m]</summary>
    public double? Resistivity { get; init; }

    /// <summary>Whether <see cref="Resistivity"/> is a typical steel's, because the material gives none.</summary>
    public bool ResistivityAssumed { get; init; }

    /// <summary>
    /// Whether <see cref="Magnetisation"/> is a typical steel's, because the material gives neither a law nor loops.
    /// </summary>
    public bool CurveAssumed { get; init; }

    public double StackingFactor { get; init; } = 1;

    /// <summary>H_c [A/m] of a magnet: H = law(B) − H_c along the magnetisation. For a linear magnet it is B_r/μ.</summary>
    public double Coercivity { get; init; }

    /// <summary>The ranges that each set of data covers. A solve that leaves one warns.</summary>
    public IReadOnlyList<DataRange> Ranges { get; init; } = [];

    /// <summary>Sentences for results: the source of the figures, and what is assumed or synthesised.</summary>
    public IReadOnlyList<string> Provenance { get; init; } = [];

    /// <summary>Warnings that every result using this material repeats.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether ν_i comes with no frequency, so that the loss grows as f². A sweep over frequency warns of it.</summary>
    public bool LossGrowsAsFrequencySquared { get; init; }

    /// <summary>Whether the material's own law dissipates, which makes the field loss its core loss.</summary>
    public bool HasLossyLaw => PhasorLaw is not null || Viscosity is { LengthSquared: > 0 };
}

/// <summary>Loss [W/kg] under alternating sinusoidal flux.</summary>
/// <param name="Angle">From the rolling direction, 0° to 90°.</param>
internal readonly record struct LossPoint(double Frequency, double BPeak, double Loss, double Angle = 0)
{
    public FluxEllipse Locus => new(BPeak, double.DegreesToRadians(Angle), 0);
}

/// <summary>H along B, for B at an angle of 0° to 90° from the rolling direction.</summary>
internal sealed record DirectionalCurve(double Angle, BhCurve Curve);

internal readonly record struct LoopPoint(double H, double B);

/// <param name="Data">What it limits, as a message names it: "B-H curve", "loss table", "E&amp;S table".</param>
/// <param name="AcOnly">Whether the data play no part in a magnetostatic solve.</param>
internal sealed record DataRange(
    string Data, double MaxB, bool AcOnly = false, double MinFrequency = 0, double MaxFrequency = double.PositiveInfinity)
{
    // The highest B at each frequency of the data, over the logarithm of the frequency's ratio to the lowest.
    private CubicCurve? reach;

    // The highest B over sin²θ.
    private CubicCurve? directionalReach;

    /// <summary>The lowest B [T] of the data. Below it a loss is extrapolated too.</summary>
    public double MinB { get; init; }

    /// <summary>
    /// The range of data that reach <paramref name="maxB"/>[i] at each of the rising <paramref name="frequencies"/>.
    /// </summary>
    public static DataRange Over(string data, double[] frequencies, double[] maxB)
    {
        // What was measured at a higher frequency also supports the lower ones.
        double[] supported = (double[])maxB.Clone();
        for (int i = supported.Length - 2; i >= 0; i--)
        {
            supported[i] = Math.Max(supported[i], supported[i + 1]);
        }

        return new(data, supported[0], AcOnly: true, frequencies[0], frequencies[^1])
        {
            reach = CubicCurve.ShapePreserving(Array.ConvertAll(frequencies, f => Math.Log(f / frequencies[0])), supported),
        };
    }

    /// <summary>
    /// This range, for data that reach less far in other directions than in the first. Angles rise from 0° to 90°.
    /// </summary>
    public DataRange ByDirection(double[] angles, double[] maxB) => angles.Length < 2 ? this : this with
    {
        directionalReach = CubicCurve.ShapePreserving(
            Array.ConvertAll(angles, angle => Math.Pow(Math.Sin(double.DegreesToRadians(angle)), 2)), maxB),
    };

    /// <summary>
    /// The highest B [T] that the data cover at one frequency, at <paramref name="theta"/> [rad] from the rolling direction.
    /// </summary>
    public double MaxBAt(double frequency, double theta) =>
        Math.Min(MaxBAt(frequency), directionalReach?[Math.Sin(theta) * Math.Sin(theta)] ?? double.PositiveInfinity);

    /// <summary>The highest B [T] that the data cover at one frequency. Datasheets stop earlier as the frequency rises.</summary>
    public double MaxBAt(double frequency) => reach?[Math.Log(frequency / MinFrequency)] ?? MaxB;
}
