using System.Numerics;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Devices;

/// <summary>
/// What a case describes, checked and in SI units. Every reader of models ends here, and every solve starts here.
/// </summary>
internal sealed record Device
{
    public string Title { get; init; } = "";
    public SourceLocation Where { get; init; }

    /// <summary>The user's length unit, for pictures and messages.</summary>
    public LengthUnit Unit { get; init; } = new("m", 1);

    /// <summary>Gross stack height [m].</summary>
    public required double Depth { get; init; }

    /// <summary>[Hz]; 0 is magnetostatic.</summary>
    public required double Frequency { get; init; }

    /// <summary>The geometry is a drawing or a <see cref="GivenMesh"/>, never both.</summary>
    public Drawing? Drawing { get; init; }

    public Mesh? GivenMesh { get; init; }
    public MeshSettings Mesh { get; init; } = new();
    public AnalysisSettings Analysis { get; init; } = new();

    /// <summary>Indexed by the regions of the drawing or mesh.</summary>
    public required IReadOnlyList<Region> Regions { get; init; }

    public IReadOnlyList<Winding> Windings { get; init; } = [];

    /// <summary>Indexed by the markers of the drawing or mesh.</summary>
    public IReadOnlyList<Boundary> Boundaries { get; init; } = [];

    /// <summary>On the mesh's unmarked rim, A = 0 unless this is set; then flux crosses it at a right angle.</summary>
    public bool NaturalRim { get; init; }

    public IReadOnlyList<PointCondition> Points { get; init; } = [];
    public IReadOnlyList<Probe> Probes { get; init; } = [];
    public Rotor? Rotor { get; init; }

    /// <summary>
    /// How many copies of the drawing make the whole device. Losses, masses, energy, torque and linkages are multiplied by it.
    /// </summary>
    public int Copies { get; init; } = 1;

    /// <summary>The rated apparent power [VA], for the no-load current as a percentage.</summary>
    public double? Rating { get; init; }

    /// <summary>What the reader has to say; the result repeats it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal sealed record LengthUnit(string Name, double Metres);

/// <param name="Size">The longest edge in magnetic material [m].</param>
/// <param name="Tolerance">Refine until the estimated relative error of the loss is below this.</param>
internal sealed record MeshSettings(double? Size = null, int Order = 2, double? Tolerance = null, SourceLocation Where = default);

internal sealed record AnalysisSettings
{
    /// <summary>The limit on <see cref="Harmonics"/>.</summary>
    public const int HighestOrder = 199;

    /// <summary>The highest order solved; null adds orders until loss and current settle.</summary>
    public int? Harmonics { get; init; } = 1;

    /// <summary>The sheet model that gives the core loss in place of the formula, such as "cauer".</summary>
    public string? LossModel { get; init; }

    /// <summary>Sheet models reported beside the core loss.</summary>
    public IReadOnlyList<string> CompareModels { get; init; } = [];

    /// <summary>Whether the formula's hysteresis term also counts minor loops.</summary>
    public bool MinorLoops { get; init; }

    public SourceLocation Where { get; init; }
}

internal sealed record Probe(string Name, Vec2 At, SourceLocation Where = default);

/// <summary>A line current [A, peak] along +z at a mesh vertex, or else a fixed A [Wb/m] there.</summary>
internal sealed record PointCondition(Vec2 At, Complex Current, Complex? Potential, SourceLocation Where = default);

/// <param name="Speed">[rad/s], counter-clockwise.</param>
/// <param name="Positions">Per electrical period; null chooses from the slotting.</param>
internal sealed record Rotor(
    IReadOnlyList<int> Regions, Vec2 Centre, double Speed, int? Positions = null, SourceLocation Where = default);
