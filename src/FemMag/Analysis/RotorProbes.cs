using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Machines;

namespace FemMag.Analysis;

/// <summary>A machine's probes. One in the rotor turns with it, and one in the air gap stands still.</summary>
/// <exception cref="InputException">A probe lies outside the drawing.</exception>
internal sealed class RotorProbes(Device device, Machine machine)
{
    private readonly PointProbe?[] places =
        [.. device.Probes.Select(probe => GapProbe.Applies(machine, probe.At) ? null : Place(device, machine, probe))];

    public IEnumerable<Probe> Turning => device.Probes.Where((probe, p) => places[p] is not null && machine.Turns(probe.At));

    /// <param name="solution">Both parts, in orders of the electrical frequency.</param>
    public ProbeResult[] Read(MachineField field, FieldSolution solution) => [.. device.Probes.Select((probe, p) =>
    {
        if (places[p] is { } place)
        {
            (Phasor2[] steel, Phasor2[] stack) = place.Read(solution);
            return new ProbeResult(probe.Name, probe.At, device.Regions[place.Region].Name, steel, stack);
        }

        (Phasor2[] own, int[] orders) = (GapProbe.Read(machine, field.Revolution, probe.At), field.Stator.Sampling.Orders);
        Phasor2[] b = Array.ConvertAll(solution.Harmonics.Orders, order => own.ElementAtOrDefault(Array.IndexOf(orders, order)));
        return new(probe.Name, probe.At, "air gap", b, b);
    })];

    private static PointProbe Place(Device device, Machine machine, Probe probe) => new(device, machine.Space, probe);
}
