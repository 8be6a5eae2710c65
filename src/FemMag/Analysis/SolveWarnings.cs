using FemMag.Devices;
using FemMag.Field;
using FemMag.Losses;
using FemMag.Materials;

namespace FemMag.Analysis;

/// <summary>Says where the mesh, the harmonics or the boundaries leave a figure less than sound.</summary>
internal static class SolveWarnings
{
    private const double CoarseMesh = 0.01;

    // The distortions at which loss or rms current is about 2% off. Under a current source the flux takes the harmonics,
    // and they weigh more in the loss.
    private const double VoltageDistortion = 0.14, CurrentDistortion = 0.06;

    public static IEnumerable<string> Of(PeriodicState state, WindingResult[] windings) =>
    [
        .. OfMesh(state.Solved.Model.Device, state.Error),
        .. OfHarmonics(state),
        .. OfHighOrders(state.Whole, windings),
        .. OfFloatingParts(state.Solved),
        .. state.Solved.Discretisation.Circuit.Warnings(),
    ];

    public static IEnumerable<string> OfMesh(Device device, MeshError error)
    {
        string goal = error.OfLoss ? "loss" : "energy";
        if (error.Relative > device.Mesh.Tolerance)
        {
            yield return $"Refinement stopped at its limit with an estimated error of {100 * error.Relative:G2}% "
                + $"in the {goal}, above mesh.tolerance.";
        }
        else if (error.Relative > CoarseMesh && device.Mesh.Tolerance is null)
        {
            yield return $"The mesh is coarse: the {goal} may be off by {100 * error.Relative:G2}%. "
                + "Set mesh.tolerance, or a smaller mesh.size.";
        }
    }

    private static IEnumerable<string> OfHarmonics(PeriodicState state)
    {
        Device device = state.Solved.Model.Device;
        int highest = state.Solved.Harmonics.Highest, named = HarmonicPlan.HighestNamed(device);
        if (highest > 0 && named > highest)
        {
            yield return $"A source has order {named}, above the {highest} solved in full. "
                + "Such orders were solved on the linearised field, "
                + $"which leaves out their effect on saturation. Set analysis.harmonics to {named} or more.";
        }

        if (HarmonicPlan.Ripple(device, highest).LeftOut is > 0.005 and double left)
        {
            yield return $"Orders that hold {100 * left:G2}% of the sources' mean square were left out, "
                + "so the eddy loss may be low by as much.";
        }

        if (device.Analysis.LossModel is null or "bertotti"
            && device.Windings.Any(winding => winding.Source is { Broadband: true } source && IsFarFromSinusoid(source))
            && device.Regions.Any(region => region.Material is { Loss: not null, HasLossyLaw: false }))
        {
            yield return "The loss formula sums its excess term harmonic by harmonic, which overstates the loss under "
                + "square or PWM waveforms, by up to a half. Set analysis.loss_model = \"cauer\".";
        }

        if (state.Remainder is var (loss, current) && Math.Max(loss, current) >= PeriodicSolver.Settled)
        {
            yield return $"The harmonics had not settled at order {highest}: the last ones moved the loss by {100 * loss:G2}% "
                + $"and an rms current or voltage by {100 * current:G2}%. Set analysis.harmonics higher.";
        }

        bool voltageDriven = device.Windings.Any(winding => winding.Voltage is not null);
        if (highest is 1 or 2 && Distortion.Of(state.Solved) > (voltageDriven ? VoltageDistortion : CurrentDistortion))
        {
            bool tabulated = device.Regions.Any(region => region.Material is { Magnetisation: null });
            yield return "The steel is far enough into saturation to make harmonics, which this one-frequency solve "
                + "leaves out: loss and current may be off by more than 2%. Set analysis.harmonics = \"auto\""
                + (tabulated ? ", with a B-H curve or a grade in place of the E&S table." : ".");
        }
    }

    // A winding's voltage squared, order by order, is in proportion to the classical eddy loss that the order causes.
    private static IEnumerable<string> OfHighOrders(FieldSolution field, WindingResult[] windings)
    {
        Harmonics harmonics = field.Harmonics;
        double Weight(double above) => Enumerable.Range(0, harmonics.Count)
            .Where(n => harmonics.Orders[n] * harmonics.Frequency > above)
            .Sum(n => windings.Sum(winding => Math.Pow(harmonics.Omega(n) * winding.FluxLinkage[n].Magnitude, 2)));
        return
            from material in field.Model.Device.Regions.Select(region => region.Material).OfType<Material>().Distinct()
            from range in material.Ranges
            where range.MaxFrequency >= harmonics.Frequency
            let share = Weight(1.001 * range.MaxFrequency) / Weight(0)
            where share > 0.05
            select $"Harmonics above {range.MaxFrequency:G5} Hz, where the {range.Data} of '{material.Name}' ends, hold "
                + $"{100 * share:F0}% of the induced voltage's mean square. Their loss is extrapolated.";
    }

    private static bool IsFarFromSinusoid(Source source) =>
        source.Spectrum.Skip(2).Sum(phasor => Math.Pow(phasor.Magnitude, 1.5)) > 0.2 * Math.Pow(source[1].Magnitude, 1.5);

    private static IEnumerable<string> OfFloatingParts(FieldSolution solution)
    {
        foreach (IReadOnlySet<int> part in solution.Discretisation.Constraints.FloatingParts)
        {
            if (NetCurrent.IsUnbalanced(solution, part))
            {
                yield return "A part of the drawing has no boundary that fixes A, yet its currents do not sum to zero. "
                    + "The rest returns through one point of the mesh, so the field is not sound. Fix A on a boundary.";
            }
        }
    }
}
