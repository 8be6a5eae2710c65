using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>A straight line or a circular arc, in metres.</summary>
/// <param name="Sweep">The angle that an arc turns through [rad], positive counter-clockwise, under 2π in size; 0 for a line.</param>
internal readonly record struct Edge(Vec2 From, Vec2 To, double Sweep = 0);
