using FemMag.Foundation;

namespace FemMag.Machines;

internal static class Slotting
{
    private const int Samples = 2880;

    /// <summary>
    /// The slots of the whole stator: the most gaps in its steel along any of a few circles behind its surface.
    /// </summary>
    public static int Count(Machine machine)
    {
        bool[] magnetic = [.. machine.Device.Regions.Select(region => region.IsMagnetic)];
        int most = 0, samples = Math.Max(Samples / machine.Sectors, 60);
        foreach (double depth in (ReadOnlySpan<double>)[0.01, 0.04, 0.1])
        {
            double radius = machine.StatorSurface * (1 + machine.MainBand.Direction * depth);
            double step = machine.MainBand.Element.Sector / samples;
            bool[] steel = [.. Enumerable.Range(0, samples)
                .Select(i => machine.Find(machine.Centre + radius * Vec2.FromAngle((i + 0.437) * step)).Triangle)
                .Select(triangle => triangle >= 0 && magnetic[machine.Mesh.Regions[triangle]])];
            most = Math.Max(most, Enumerable.Range(0, samples).Count(i => steel[i] && !steel[(i + 1) % samples]));
        }

        return most * machine.Sectors;
    }
}
