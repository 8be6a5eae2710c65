using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Machines;
using FemMag.Meshing;

namespace FemMag.Analysis;

/// <summary>
/// Runs one machine after another. It keeps the mesh while the geometry stays the same, and the solved fields while only
/// the speed or the loss data change. One session serves one thread.
/// </summary>
internal sealed class RotorSession(SolveOptions? options = null)
{
    private const int MostRounds = 10;

    private readonly Action<string>? progress = options?.Progress;

    // The fields of the last run and of this one, in the order in which more positions or a finer mesh called for them.
    private List<MachineField> earlier = [], solved = [];
    private Device? last;

    public SolveResult Run(Device device)
    {
        if (device.Frequency == 0 && device.Rotor!.Speed == 0)
        {
            return AtRest(device);
        }

        RotorChecks.PolePairs(device);
        var clock = new PhaseClock();
        Device cut = GapCutter.Cut(device);
        (earlier, solved, last) = (last is not null && DeviceMesher.MeshAlike(last, cut) ? solved : [], [], cut);
        FunctionSpace space = earlier.FirstOrDefault()?.Machine.Space ?? Space(device, clock, () => DeviceMesher.Build(cut));
        Device lossless = RotorChecks.Lossless(cut, space);
        for (int round = 0; ; round++)
        {
            var machine = new Machine(lossless, space);
            var probes = new RotorProbes(device, machine);
            RotorState state = Solve(device, machine, clock);
            int positions = state.Field.Revolution.Plan.PerPeriod;
            if (device.Rotor!.Positions is null && state.UpperShare > RotorState.MostUpperShare
                && 2 * positions <= PositionPlan.MostChosen)
            {
                lossless = lossless with { Rotor = device.Rotor with { Positions = 2 * positions } };
            }
            else if (round < MostRounds && Refined(state, clock) is { } finer)
            {
                space = finer;
            }
            else
            {
                return RotorResults.Build(state, probes, solved.Except(earlier).Sum(field => field.Revolution.Iterations), clock);
            }
        }
    }

    private RotorState Solve(Device device, Machine machine, PhaseClock clock)
    {
        RotorChecks.CheckCopies(machine);
        var discretisation = new Discretisation(machine.Device, machine.Space, clock,
            earlier.ElementAtOrDefault(solved.Count)?.Discretisation);
        MachineField? known = earlier.Find(field => field.Serves(device, discretisation));
        solved.Add(known ?? new(device, machine, discretisation, clock, progress));
        progress?.Invoke("Integrating the losses");
        using PhaseClock.Lap lap = clock.Time("losses");
        return new(device, solved[^1], discretisation);
    }

    // Null where the mesh is fine enough, or as fine as it may be. A field that served before was also refined before.
    private FunctionSpace? Refined(RotorState state, PhaseClock clock)
    {
        (MeshSettings settings, Machine machine) = (state.Device.Mesh, state.Field.Machine);
        if (!(state.Error.Relative > settings.Tolerance)
            || RefinementPlan.Shrink(state.Error, settings.Tolerance.Value, settings.Order) is not { } shrink)
        {
            return null;
        }

        progress?.Invoke($"Estimated error {state.Error.Relative:P3} on {machine.Mesh.TriangleCount} elements: refining");
        return earlier.SkipWhile(field => field != state.Field).Select(field => field.Machine.Space)
            .FirstOrDefault(space => space != machine.Space)
            ?? Space(state.Device, clock, () => Mesher.Refine(machine.Mesh, shrink));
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
        SolveResult result = new SolveSession(options).Run(device with { Rotor = null });
        return result with { Device = device, Torque = new([torque], torque, 0) };
    }

    private FunctionSpace Space(Device device, PhaseClock clock, Func<Mesh> build)
    {
        progress?.Invoke("Meshing");
        using PhaseClock.Lap lap = clock.Time("meshing");
        return new(build(), device.Mesh.Order);
    }
}
