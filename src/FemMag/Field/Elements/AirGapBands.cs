using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>A real symmetric stiffness among some nodes, row by row, for space that has no elements.</summary>
internal sealed record CouplingBlock(int[] Nodes, double[] Stiffness);

internal static class AirGapBands
{
    public static IReadOnlyList<CouplingBlock> Blocks(Device device, FunctionSpace space) =>
        device.Boundaries.OfType<AirGapBand>().FirstOrDefault() is { } band
            ? throw new InputException(band.Where, $"air-gap band '{band.Name}' cannot be solved on {space.Mesh.TriangleCount} elements.")
            : [];
}
