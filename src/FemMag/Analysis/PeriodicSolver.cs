using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;

namespace FemMag.Analysis;

/// <summary>A device's periodic or static state on one mesh.</summary>
/// <param name="Solved">The orders solved with the nonlinear law.</param>
/// <param name="Whole">Those and any ripple.</param>
internal sealed record PeriodicState(
    FieldSolution Solved, FieldSolution Whole, FieldIntegrals Integrals, MeshError Error, PointProbe[] Probes)
{
    public (double Loss, double Current)? Remainder { get; init; }
}

/// <summary>Solves a device on a given mesh, working up to the harmonics that it asks for.</summary>
internal sealed class PeriodicSolver(Device device, PhaseClock clock, Action<string>? progress)
{
    /// <summary>Automatic harmonics stop when loss and rms currents change by less than this.</summary>
    public const double Settled = 2e-3;

    private const int CheapTriangles = 8000;

    private static readonly int[] Ladder = [1, 7, 13, 19, 31, 49, 73];

    public int Iterations { get; private set; }

    /// <param name="start">A solution of a like device, on this mesh or a coarser one.</param>
    public PeriodicState Solve(FunctionSpace space, FieldSolution? start)
    {
        PointProbe[] probes = [.. device.Probes.Select(probe => new PointProbe(device, space, probe))];
        var discretisation = new Discretisation(device, space, clock, start?.Discretisation);
        (Stage stage, (double, double)? remainder) = device.Frequency == 0 || device.Analysis.Harmonics is not null
            ? (SolveGiven(discretisation, device.Analysis.Harmonics ?? 1, start), null)
            : SolveUntilSettled(discretisation, start);
        (FieldSolution whole, FieldIntegrals integrals) = stage.Complete.Value;
        return new(stage.Solution, whole, integrals, Estimate(stage), probes) { Remainder = remainder };
    }

    private MeshError Estimate(Stage stage)
    {
        using PhaseClock.Lap lap = clock.Time("error_estimate");
        MeshError error = ErrorEstimator.Estimate(stage.Solution, stage.Preconditioner);
        FunctionSpace space = stage.Solution.Model.Space;
        if (!error.OfLoss
            || space is not { Order: 1, Mesh: { CurvedEdges.Count: > 0, TriangleCount: < CheapTriangles } mesh })
        {
            return error;
        }

        // The errors of linear elements and of their chords can cancel almost wholly, which only a better solution shows.
        var aside = new PeriodicSolver(device, new(), null);
        Stage better = aside.Newton(new(new(device, new(mesh, 2), new()), stage.Solution.Harmonics), stage.Solution);
        double change = Change(FieldLoss(stage.Solution), FieldLoss(better.Solution));
        return error with { Relative = 1.25 * change + aside.Estimate(better).Relative };
    }

    private static double FieldLoss(FieldSolution solution) =>
        new CoreSummaries(new FieldIntegrals(solution, withSheetModels: false).Losses).Core.FieldLoss;

    private Stage SolveGiven(Discretisation discretisation, int highest, FieldSolution? start)
    {
        FieldModel model = Model(discretisation, highest);
        if (start is not null)
        {
            try
            {
                return Newton(model, start);
            }
            catch (ConvergenceException)
            {
                progress?.Invoke("Starting again from zero");
                start = null;
            }
        }

        // Few harmonics find the saturated state cheaply, and many then need only a few steps.
        foreach (int fewer in model.Harmonics.Highest switch { < 3 => (int[])[], < 15 => [1], int n => [1, n / 3] })
        {
            Stage stage = Newton(Model(discretisation, fewer), start, rough: true);
            stage.Preconditioner.Release();
            start = stage.Solution;
        }

        return Newton(model, start);
    }

    private (Stage, (double, double)?) SolveUntilSettled(Discretisation discretisation, FieldSolution? start)
    {
        int named = Math.Min(HarmonicPlan.HighestNamed(device), AnalysisSettings.HighestOrder - 12);
        int[] ladder = [named, .. Ladder.Where(order => order > named + 4).DefaultIfEmpty(named + 12)];
        Stage stage = SolveGiven(discretisation, ladder[0], start);
        (double Loss, double Current) change = default;
        foreach (int highest in ladder.Skip(1))
        {
            (FieldSolution field, FieldIntegrals integrals) = stage.Complete.Value;
            stage.Preconditioner.Release();
            stage = Newton(Model(discretisation, highest), stage.Solution);
            double[] before = RmsCurrentsOrVoltages(field), after = RmsCurrentsOrVoltages(stage.Complete.Value.Whole);
            double lossChange = Change(
                CoreSummaries.CoreLoss(integrals.Losses), CoreSummaries.CoreLoss(stage.Complete.Value.Integrals.Losses));
            change = (lossChange, before.Zip(after, Change).DefaultIfEmpty().Max());
            if (Math.Max(change.Loss, change.Current) < Settled)
            {
                break;
            }
        }

        return (stage, change);
    }

    private static double Change(double before, double after) =>
        before == after ? 0 : Math.Abs(after - before) / Math.Max(before, after);

    // What the field decides: a winding's current, or its voltage where a source gives the current.
    private double[] RmsCurrentsOrVoltages(FieldSolution field) =>
        [.. WindingResults.Of(field).Select((winding, w) =>
            WindingResults.Rms(device.Windings[w].Current is null ? winding.Current : winding.Voltage, field.Harmonics))];

    private FieldModel Model(Discretisation discretisation, int highest)
    {
        Harmonics harmonics = HarmonicPlan.Solved(device, highest);
        var model = new FieldModel(discretisation, harmonics);

        // Each harmonic's factors, and for a nonlinear law its tangents and Krylov vectors too.
        bool linear = Array.TrueForAll(model.Laws, law => law is LinearPointLaw);
        double perEntry = linear || harmonics.Count == 1 ? 18 : 40, perUnknown = linear ? 600 : 1500;
        double bytes = harmonics.Count * (perEntry * discretisation.Symbolic.FactorEntries + perUnknown * discretisation.Size);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        return bytes <= 0.7 * available ? model : throw new InputException(
            harmonics.Count > 1 ? device.Analysis.Where : device.Where,
            $"{discretisation.Size} unknowns{(harmonics.Count > 1 ? $" at {harmonics.Count} harmonics" : "")} need about "
            + $"{bytes / 1e9:F1} GB, and the limit is 70% of this machine's {available / 1e9:F1} GB. "
            + $"Use a coarser mesh{(harmonics.Count > 1 ? " or fewer harmonics" : "")}.");
    }

    private Stage Newton(FieldModel model, FieldSolution? start, bool rough = false)
    {
        progress?.Invoke($"Solving {model.Discretisation.Size} unknowns"
            + (model.Harmonics.Count > 1 ? $" at {model.Harmonics.Count} harmonics" : ""));
        var linear = new LinearSystem[model.Harmonics.Count];
        NonlinearElements elements;
        using (clock.Time("assembly"))
        {
            Workers.For(linear.Length, n => linear[n] = LinearAssembler.Assemble(model, model.Harmonics.Orders[n]));
            elements = new(model);
        }

        Complex[] x = start is null || elements.Count == 0
            ? new Complex[linear.Length * model.Discretisation.Size]
            : Transfer.Start(start, model);
        double tolerance = rough ? 3e-2 : linear.Length > 1 ? 1e-6 : 1e-7;
        var solver = new NewtonSolver(model, elements, clock) { Progress = progress, Tolerance = tolerance };
        Iterations += rough && elements.Count == 0 ? 0 : solver.Solve(linear, x);
        var solution = new FieldSolution(model, model.Harmonics, x);
        return new(solution, solver.Preconditioner, new(() => Complete(solution, elements)));
    }

    private (FieldSolution, FieldIntegrals) Complete(FieldSolution solution, NonlinearElements elements)
    {
        if (HarmonicPlan.Ripple(device, solution.Harmonics.Highest).Orders is { Length: > 0 } orders)
        {
            progress?.Invoke($"Solving {orders.Length} higher orders on the linearised field");
            using PhaseClock.Lap ripple = clock.Time("ripple");
            solution = RippleSolver.Extend(solution, elements, orders);
        }

        if (UncarriedLoss.Factors(solution) is { } factors)
        {
            Stage again = Newton(new(solution.Discretisation, solution.Model.Harmonics, factors), solution);
            again.Preconditioner.Release();
            Complex[] unknowns = [.. again.Solution.Unknowns, .. solution.Unknowns.AsSpan(again.Solution.Unknowns.Length)];
            solution = solution with { Model = again.Solution.Model, Unknowns = unknowns };
        }

        progress?.Invoke("Integrating the losses");
        using PhaseClock.Lap lap = clock.Time("losses");
        return (solution, new(solution));
    }

    private sealed record Stage(
        FieldSolution Solution, Preconditioner Preconditioner, Lazy<(FieldSolution Whole, FieldIntegrals Integrals)> Complete);
}
