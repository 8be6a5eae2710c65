using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;
using FemMag.Machines;
using FemMag.Meshing;

namespace FemMag.Analysis;

/// <summary>
/// Runs one machine after another. It keeps the mesh while the geometry stays the same, and the solved fields while only
/// the speed or the loss data change. One session serves one thread.
/// </summary>
internal sealed class RotorSession(SolveOptions? options = null)
{
    private const int MostRefinements = 8;

    private readonly Action<string>? progress = options?.Progress;

    // The last machine's field on the mesh as first built, and then on each refined one.
    private List<MachineField> last = [];

    public SolveResult Run(Device device)
    {
        if (device.Frequency == 0 && device.Rotor!.Speed == 0)
        {
            return AtRest(device);
        }

        RotorChecks.PolePairs(device);
        var clock = new PhaseClock();
        Device cut = GapCutter.Cut(device), lossless = RotorChecks.Lossless(cut);
        List<MachineField> earlier = last is [var first, ..] && DeviceMesher.MeshAlike(first.Machine.Device, lossless) ? last : [];
        last = [];
        FunctionSpace space = earlier.FirstOrDefault()?.Machine.Space ?? Space(device, clock, () => DeviceMesher.Build(lossless));
        for (int round = 0, iterations = 0; ; round++)
        {
            var machine = new Machine(lossless, space);
            RotorChecks.CheckCopies(machine);
            MachineField? known = earlier.Find(field => field.Machine.Space == space);
            var discretisation = new Discretisation(lossless, space, clock, known?.Discretisation);
            var probes = new RotorProbes(device, machine);
            MachineField field = known is not null && known.Serves(device, discretisation) ? known : new(device, machine, discretisation, clock, progress);
            last.Add(field);
            iterations += field == known ? 0 : field.Revolution.Iterations;
            (ElementLosses losses, MeshError error) = Losses(device, field, clock);
            if (round == MostRefinements || !(error.Relative > device.Mesh.Tolerance)
                || RefinementPlan.Shrink(error, device.Mesh.Tolerance.Value, device.Mesh.Order) is not { } shrink)
            {
                return RotorResults.Build(new(field, discretisation, losses, error), probes, iterations, clock);
            }

            progress?.Invoke($"Estimated error {error.Relative:P3} on {space.Mesh.TriangleCount} elements: refining");
            space = field == known && round + 1 < earlier.Count ? earlier[round + 1].Machine.Space : Space(device, clock, () => Mesher.Refine(machine.Mesh, shrink));
        }
    }

    private (ElementLosses, MeshError) Losses(Device device, MachineField field, PhaseClock clock)
    {
        progress?.Invoke("Integrating the losses");
        using PhaseClock.Lap lap = clock.Time("losses");
        ElementLosses losses = field.Losses(device);
        return (losses, field.Error(losses));
    }

    // An ordinary magnetostatic solve, and one with a band in the gap for the torque.
    private SolveResult AtRest(Device device)
    {
        var clock = new PhaseClock();
        Device cut = GapCutter.Cut(device);
        var machine = new Machine(cut, Space(device, clock, () => DeviceMesher.Build(cut)));
        RotorChecks.CheckCopies(machine);
        FieldSolution field = new PeriodicSolver(cut with { Probes = [] }, clock, progress).Solve(machine.Space, null).Solved;
        double torque = machine.Torque(0, node => field.Coefficient(0, node).Real);
        return new SolveSession(options).Run(device with { Rotor = null }) with { Device = device, Torque = new([torque], torque, 0) };
    }

    private FunctionSpace Space(Device device, PhaseClock clock, Func<Mesh> build)
    {
        progress?.Invoke("Meshing");
        using PhaseClock.Lap lap = clock.Time("meshing");
        return new(build(), device.Mesh.Order);
    }
}
