using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>A connected part of the plane that no segment crosses.</summary>
internal sealed class Face
{
    public int Region { get; set; } = Drawing.Hole;
    public bool IsMeshed => Region != Drawing.Hole;
    public double Area { get; set; }
    public Box Bounds { get; set; } = Box.Empty;

    /// <summary>The sides of segments that bound it: 2s for the left of segment s, and 2s + 1 for its right.</summary>
    public List<int> Sides { get; } = [];
}
