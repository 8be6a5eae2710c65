using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>A discretised device with the harmonics to solve for and each region's law at them.</summary>
internal sealed class FieldModel
{
    /// <param name="lossFactors">By region: scales what its law dissipates.</param>
    public FieldModel(Discretisation discretisation, Harmonics harmonics, double[]? lossFactors = null)
    {
        (Discretisation, Harmonics) = (discretisation, harmonics);

        // Saturation makes harmonics of H far above those of B, and they must not fold back onto the orders solved.
        var sampler = new TimeSampler(harmonics, Math.Max(48, 4 * harmonics.Highest + 24));
        Laws = [.. Device.Regions.Select((region, r) => PointLaw.For(
            region with { BuildingFactor = region.BuildingFactor * (lossFactors?[r] ?? 1) }, Device.Depth, harmonics, sampler))];
    }

    public Discretisation Discretisation { get; }
    public Harmonics Harmonics { get; }

    /// <summary>By region.</summary>
    public PointLaw[] Laws { get; }

    public Device Device => Discretisation.Device;
    public FunctionSpace Space => Discretisation.Space;

    /// <summary>
    /// Whether fixed potentials, impressed currents and the like act at an order: the fundamental, or DC when magnetostatic.
    /// </summary>
    public bool Drives(int order) => order == (Harmonics.IsStatic ? 0 : 1);

    /// <summary>The material's x axis at a point of a region.</summary>
    public static Vec2 Axis(Region region, in Element element, in QuadraturePoint point) =>
        region.RollingDirection is { } direction ? direction(element.Position(point)) : new(1, 0);

    /// <summary>A magnet's H_c [A/m] at a point, in the material's axes.</summary>
    public static Vec2 Coercivity(Region region, Vec2 at, Vec2 axis) => region.Material is { Coercivity: not 0 and double size }
        ? size * (region.Magnetisation?.Invoke(at) ?? new(1, 0)).Turned(new(axis.X, -axis.Y))
        : default;
}
