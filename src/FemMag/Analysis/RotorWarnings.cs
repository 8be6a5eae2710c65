using FemMag.Devices;
using FemMag.Machines;

namespace FemMag.Analysis;

/// <summary>Says what a rotor run leaves out.</summary>
internal static class RotorWarnings
{
    // A share of the loss that is worth a warning.
    private const double Notable = 0.01;

    /// <param name="turning">The probes and windings on the rotor, as a message names them.</param>
    public static IEnumerable<string> Of(RotorState state, string[] turning) =>
        [.. SolveWarnings.OfMesh(state.Device, state.Error), .. OfModel(state, turning), .. OfPositions(state),
            .. OfRipple(state)];

    private static IEnumerable<string> OfModel(RotorState state, string[] turning)
    {
        (Device device, Machine machine, double rate) = (state.Device, state.Field.Machine, state.Field.Rotor.Sampling.Rate);
        if (machine.Sectors != device.Copies)
        {
            yield return $"The drawing is 1/{machine.Sectors} of the machine, and so are the losses, "
                + $"the torque and the voltages. Set copies = {machine.Sectors} for the whole.";
        }

        if (Names(device.Regions.Where(region => region.Conductivity > 0 || region.IsWire)) is { Length: > 0 } conductors)
        {
            yield return $"A rotor run is a series of magnetostatic fields, so the eddy currents in {conductors} and their "
                + "loss are left out.";
        }

        if (turning.Length > 0 && Math.Abs(rate - Math.Round(rate)) > 1e-9)
        {
            yield return $"The rotor's ripple has {rate:G4} times the electrical frequency. Results list whole orders only, "
                + $"so part of it is missing from {string.Join(", ", turning)}. The losses include all of it.";
        }

        if (state.Field.Stator.BetweenOrders is > Notable / 2 and double share)
        {
            yield return $"The rotor's poles are not alike, so {100 * share:G2}% of the mean square of the stator's flux lies "
                + "between the orders of the electrical frequency. It is left out of the stator's loss and of the back-EMF.";
        }
    }

    private static IEnumerable<string> OfPositions(RotorState state)
    {
        PositionPlan plan = state.Field.Revolution.Plan;
        if (state.Field.Revolution.Excitation.ShareAbove(plan.Highest) is > Notable and double left)
        {
            yield return $"{plan.PerPeriod} positions follow the currents up to order {plan.Highest}. "
                + $"The orders above hold {100 * left:G2}% of the mean square of di/dt, and their loss is left out. "
                + "Set rotor.positions higher.";
        }

        if (state.UpperShare is > RotorState.MostUpperShare and double share)
        {
            yield return $"{plan.PerPeriod} positions are too few: the upper half of the orders that they resolve holds "
                + $"{100 * share:G2}% of the loss. Set rotor.positions to {2 * plan.PerPeriod} or more.";
        }

        if (plan.PerPeriod < 5 * plan.Cogs)
        {
            yield return $"The cogging torque has {plan.Cogs} periods in an electrical one, "
                + $"which {plan.PerPeriod} positions do not follow. "
                + $"For a sound torque ripple, set rotor.positions to {6 * plan.Cogs} or more.";
        }
    }

    private static IEnumerable<string> OfRipple(RotorState state)
    {
        (Device device, PartFlux rotor) = (state.Device, state.Field.Rotor);
        double frequency = rotor.Sampling.Rate * device.Frequency, whole = CoreSummaries.CoreLoss(state.Losses) / device.Copies;
        foreach (IGrouping<string, int> part in rotor.Triangles.GroupBy(t => device.Regions[state.Losses.Mesh.Regions[t]].Name))
        {
            Region region = device.Regions[state.Losses.Mesh.Regions[part.First()]];
            if (region.Material?.Ranges.FirstOrDefault(range => frequency > 1.001 * range.MaxFrequency) is { } range
                && part.Sum(state.Losses.CoreLoss(region)) / whole is > Notable and double share)
            {
                yield return $"The rotor's ripple, at {frequency:G5} Hz, is above the {range.Data} of "
                    + $"'{region.Material.Name}', which ends at "
                    + $"{range.MaxFrequency:G5} Hz: the loss is extrapolated in {part.Key} ({100 * share:G2}% of the core loss).";
            }
        }
    }

    private static string Names(IEnumerable<Region> regions) =>
        regions.Select(region => region.Name).Distinct().ToArray() is var names && names.Length > 4
        ? $"{string.Join(", ", names[..3])} and {names.Length - 3} more regions"
        : string.Join(", ", names);
}
