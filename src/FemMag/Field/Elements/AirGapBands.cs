using FemMag.Devices;

namespace FemMag.Field;

/// <summary>
/// A real symmetric stiffness among some nodes, row by row, for space that has no elements. A node may be listed twice.
/// </summary>
internal sealed record CouplingBlock(int[] Nodes, double[] Stiffness);

internal static class AirGapBands
{
    /// <summary>The stiffness of all of a device's bands, at the angles that it gives them.</summary>
    public static IReadOnlyList<CouplingBlock> Blocks(Device device, FunctionSpace space)
    {
        List<CouplingBlock> blocks = [];
        for (int marker = 0; marker < device.Boundaries.Count; marker++)
        {
            if (device.Boundaries[marker] is AirGapBand)
            {
                var element = new AirGapElement(device, space, marker);
                blocks.AddRange(element.AlongCircles());
                blocks.AddRange(element.Across(0));
            }
        }

        return blocks;
    }
}
