using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;
using FemMag.Meshing;

namespace FemMag.Analysis;

/// <summary>
/// Solves one device after another. While the geometry stays the same it keeps the mesh and the symbolic analysis, and
/// starts from the last solution. One session serves one thread.
/// </summary>
internal sealed class SolveSession(SolveOptions? options = null)
{
    private const int MostRefinements = 12;

    private readonly SolveOptions options = options ?? new();
    private FieldSolution? before, last;
    private RotorSession? rotor;

    public SolveResult Run(Device device)
    {
        if (device.Rotor is not null)
        {
            return (rotor ??= new(options)).Run(device);
        }

        var clock = new PhaseClock();
        FieldSolution? neighbour = last is not null && DeviceMesher.MeshAlike(last.Model.Device, device) ? last : null;
        FieldSolution? start = neighbour is null ? null : SweepPredictor.Start(before, neighbour, device);
        (before, last) = (neighbour, null);
        var solver = new PeriodicSolver(device, clock, options.Progress);
        FunctionSpace space = neighbour?.Model.Space ?? Space(device, clock, () => DeviceMesher.Build(device));
        PeriodicState state = solver.Solve(space, start);
        last = state.Solved;
        for (int round = 0; round < MostRefinements && state.Error.Relative > device.Mesh.Tolerance; round++)
        {
            Mesh mesh = state.Solved.Model.Space.Mesh;
            if (RefinementPlan.Shrink(state.Error, device.Mesh.Tolerance!.Value, device.Mesh.Order) is not { } shrink)
            {
                break;
            }

            options.Progress?.Invoke($"Estimated error {state.Error.Relative:P3} on {mesh.TriangleCount} elements: refining");
            state = solver.Solve(Space(device, clock, () => Mesher.Refine(mesh, shrink)), state.Solved);
        }

        return ResultBuilder.Build(state, solver.Iterations, clock);
    }

    private FunctionSpace Space(Device device, PhaseClock clock, Func<Mesh> build)
    {
        options.Progress?.Invoke("Meshing");
        using PhaseClock.Lap lap = clock.Time("meshing");
        return new(build(), device.Mesh.Order);
    }
}
