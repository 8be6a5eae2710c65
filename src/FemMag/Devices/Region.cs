using System.Numerics;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Devices;

/// <summary>A part of the drawing. Regions that share a name, such as repeated teeth, are reported as one.</summary>
internal sealed record Region
{
    public required string Name { get; init; }
    public SourceLocation Where { get; init; }

    /// <summary>Null is air.</summary>
    public Material? Material { get; init; }

    /// <summary>The unit vector of the rolling direction at a point; null is the x axis.</summary>
    public Func<Vec2, Vec2>? RollingDirection { get; init; }

    /// <summary>The unit vector of a magnet's magnetisation at a point, at time 0; null is the x axis.</summary>
    public Func<Vec2, Vec2>? Magnetisation { get; init; }

    /// <summary>
    /// Whether the sheets stand on edge along the rolling direction, as in a wound core,
    /// so that flux across it crosses the gaps between them.
    /// </summary>
    public bool LayersOnEdge { get; init; }

    /// <summary>The region's own stack height [m], for a stepped section.</summary>
    public double? Depth { get; init; }

    /// <summary>The built core's loss over its material's.</summary>
    public double BuildingFactor { get; init; } = 1;

    /// <summary>The longest mesh edge [m].</summary>
    public double? MeshSize { get; init; }

    /// <summary>
    /// Of a solid conductor [S/m], which carries eddy currents along z. In no winding, it is shorted at both ends.
    /// </summary>
    public double Conductivity { get; init; }

    /// <summary>An impressed current density along +z [A/m², peak]; its real part when magnetostatic.</summary>
    public Complex CurrentDensity { get; init; }

    /// <summary>
    /// Whether what the material dissipates is proximity loss in wire, which counts as copper loss and not as core loss.
    /// </summary>
    public bool IsWire { get; init; }

    /// <summary>
    /// Whether the region's permeability only stands in for open space, as in the shells round an open boundary.
    /// </summary>
    public bool IsOpenSpace { get; init; }

    /// <summary>Whether the region is steel or a magnet.</summary>
    public bool IsMagnetic => !IsWire && !IsOpenSpace && Material is { } material
        && (material.Coercivity != 0 || material.HasLossyLaw || material.Loss is not null
            || (material.Magnetisation?.Evaluate(default(Vec2)).Tangent is { } nu && Math.Min(nu.Xx, nu.Yy) < Physics.Nu0 / 1.5));

    /// <summary>Whether the region counts toward the core's loss and mass: steel, and not a lossless magnet.</summary>
    public bool IsCore => IsMagnetic && Material is { Coercivity: 0 } or { HasLossyLaw: true } or { Loss: not null };
}
