using FemMag.Foundation;

namespace FemMag.Meshing;

/// <summary>What the mesher needs to know beyond the drawing.</summary>
/// <param name="Regions">By region index.</param>
internal sealed record MeshOptions(IReadOnlyList<RegionSizing> Regions)
{
    /// <summary>The longest edge in magnetic regions [m]; null chooses one from the drawing.</summary>
    public double? Size { get; init; }

    /// <summary>The order of the elements. Linear ones need a finer default mesh, and more chords per arc.</summary>
    public int Order { get; init; } = 2;

    /// <summary>Where the size was given, for the message when it is refused.</summary>
    public SourceLocation Where { get; init; }
}

/// <param name="Magnetic">Whether the region is steel or a magnet, whose corners and gaps the mesh is graded toward.</param>
/// <param name="Size">The region's own longest edge [m].</param>
/// <param name="SkinDepth">Of a solid conductor [m]: the mesh is graded toward its surface to resolve this.</param>
internal sealed record RegionSizing(bool Magnetic, double? Size = null, double? SkinDepth = null, SourceLocation Where = default);
