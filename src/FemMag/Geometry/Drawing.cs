using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>
/// Everything to be meshed, in metres. Outlines and curves together cut the plane into faces. A face takes its region
/// from a label in it, else from the last shape that paints it, else from <see cref="EnclosedRegion"/>.
/// </summary>
internal sealed record Drawing
{
    /// <summary>The region of a face that is left out of the mesh.</summary>
    public const int Hole = -1;

    /// <summary>The marker of a curve or mesh edge that carries no boundary condition.</summary>
    public const int Unmarked = -1;

    public IReadOnlyList<PaintedShape> Shapes { get; init; } = [];
    public IReadOnlyList<Curve> Curves { get; init; } = [];
    public IReadOnlyList<Label> Labels { get; init; } = [];

    /// <summary>Points that must be mesh vertices.</summary>
    public IReadOnlyList<Vec2> Points { get; init; } = [];

    /// <summary>Pairs of curves that must be meshed alike, vertex for vertex.</summary>
    public IReadOnlyList<CurvePair> Pairs { get; init; } = [];

    /// <summary>The region of enclosed faces with neither paint nor label. Null makes such a face an error.</summary>
    public int? EnclosedRegion { get; init; }

    /// <summary>The user's length unit in metres, for coordinates in messages.</summary>
    public double LengthUnit { get; init; } = 1;

    public SourceLocation Where { get; init; }
}

internal sealed record PaintedShape(Outline Outline, int Region, SourceLocation Where = default);

/// <summary>A line or arc that the mesh follows. It may lie on an outline, to mark a boundary there.</summary>
/// <param name="Marker">Passed on to the mesh edges along it.</param>
/// <param name="MeshSize">The longest mesh edge along it [m].</param>
internal sealed record Curve(Edge Edge, int Marker = Drawing.Unmarked, double? MeshSize = null, SourceLocation Where = default);

internal sealed record Label(Vec2 At, int Region, SourceLocation Where = default);

/// <summary>
/// Two congruent curves, by index in <see cref="Drawing.Curves"/>. From goes with From, or with To when reversed.
/// </summary>
internal sealed record CurvePair(int First, int Second, bool Reversed);
