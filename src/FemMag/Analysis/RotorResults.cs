using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Machines;

namespace FemMag.Analysis;

internal static class RotorResults
{
    public static SolveResult Build(RotorState state, RotorProbes probes, int iterations, PhaseClock clock)
    {
        using PhaseClock.Lap lap = clock.Time("losses");
        (MachineField field, Device device, int count) = (state.Field, state.Device, state.Field.Stator.Sampling.Count);
        string[] turning = [.. probes.Turning.Select(probe => $"probe '{probe.Name}'"),
            .. TurningWindings(state).Select(winding => $"winding '{winding.Name}'")];
        FieldSolution solution = turning.Length == 0 ? field.Stator.Field(state.Discretisation) : BothParts(state);
        WindingResult[] windings = WindingResults.Of(solution);
        var summaries = new CoreSummaries(state.Losses);
        double MeanSquare(Complex[] current) => WindingResults.MeanProduct(current, current, solution.Harmonics);
        double Over(Func<Winding, double> factor) =>
            windings.Zip(state.Discretisation.Device.Windings, (result, own) => factor(own) * MeanSquare(result.Current)).Sum();
        double inField = field.Stator.Energy + field.Rotor.Energy + field.Revolution.BandEnergies.Take(count).Average();
        if (!double.IsFinite(summaries.Core.CoreLoss + summaries.Core.Bertotti.Total + inField))
        {
            throw new ConvergenceException(device.Where.Prefix("the losses overflow. Check the speed, "
                + "the currents and the material's figures."));
        }

        return new()
        {
            Device = device,
            Iterations = iterations,
            Elements = state.Losses.Mesh.TriangleCount,
            Unknowns = state.Discretisation.Size,
            Warnings = [.. device.Warnings.Concat(MaterialWarnings.Of(state.Losses, device.Frequency))
                .Concat(RotorWarnings.Of(state, turning)).Distinct()],
            Orders = solution.Harmonics.Orders,
            Harmonics = solution.Harmonics.Highest,
            Core = summaries.Core,
            Regions = summaries.Regions,
            Windings = windings,
            Probes = probes.Read(field, solution),
            Energy = inField + Over(winding => winding.Inductance / 2),
            CopperLoss = Over(winding => winding.Resistance),
            LossErrorEstimate = state.Error.OfLoss ? state.Error.Relative : 0,
            Torque = Torque(field),
            Map = new(() => FieldMaps.Of(state.Losses, field.AtPosition(0))),
            PhaseSeconds = clock.Seconds,
        };
    }

    private static IEnumerable<Winding> TurningWindings(RotorState state)
    {
        Vec2[] at = state.Field.Machine.Space.NodePositions();
        return state.Device.Windings.Where((_, w) => Array.Exists(state.Discretisation.Coils.Linkage[w].Nodes,
            node => state.Field.Machine.Turns(at[node])));
    }

    // The rotor's harmonics that are also whole orders of the electrical frequency join the stator's.
    private static FieldSolution BothParts(RotorState state)
    {
        (Machine machine, Discretisation discretisation) = (state.Field.Machine, state.Discretisation);
        int size = discretisation.Size;
        var harmonics = new Harmonics(state.Device.Frequency,
            [.. Enumerable.Range(0, state.Field.Stator.Sampling.Orders[^1] + 1)]);
        var unknowns = new Complex[harmonics.Count * size];
        foreach (PartFlux part in (PartFlux[])[state.Field.Stator, state.Field.Rotor])
        {
            int[] own = [.. part.Triangles.SelectMany(t => Enumerable.Range(0, machine.Space.NodesPerElement)
                .Select(i => machine.Space.Node(t, i)))
                .Select(node => discretisation.Constraints.Unknown[node]).Where(unknown => unknown >= 0).Distinct()];
            foreach ((int n, double order) in part.Sampling.Orders.Select(order => order * part.Sampling.Rate).Index())
            {
                if (Math.Round(order) is var whole && Math.Abs(order - whole) < 1e-9 && whole <= harmonics.Highest)
                {
                    Array.ForEach(own, unknown => unknowns[(int)whole * size + unknown] = part.Unknowns[n * size + unknown]);
                }
            }
        }

        return new(new(discretisation, harmonics), harmonics, unknowns);
    }

    // The extremes lie between the positions, so the ripple is that of the curve through them.
    private static TorqueResult Torque(MachineField field)
    {
        const int Between = 8;
        double[] solved = field.Revolution.Torques[..field.Stator.Sampling.Count];
        var whole = new Sampling(0, solved.Length, solved.Length, 1);
        Complex[] spectrum = whole.Spectra([.. solved.Select(torque => (double[])[torque])]);
        double At(double phase) =>
            spectrum.Select((phasor, order) => (phasor * Complex.FromPolarCoordinates(1, order * phase)).Real).Sum();
        int points = Math.Min(Between * solved.Length, 4000);
        double[] curve = [.. solved, .. Enumerable.Range(0, points).Select(i => At(Math.Tau * i / points))];
        return new([.. Enumerable.Range(0, field.Revolution.Plan.PerPeriod).Select(i => solved[i % solved.Length])],
            solved.Average(), curve.Max() - curve.Min());
    }
}
