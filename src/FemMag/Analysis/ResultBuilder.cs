using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;

namespace FemMag.Analysis;

internal static class ResultBuilder
{
    public static SolveResult Build(PeriodicState state, int iterations, PhaseClock clock)
    {
        using PhaseClock.Lap lap = clock.Time("losses");
        FieldSolution field = state.Whole;
        Harmonics harmonics = state.Whole.Harmonics;
        ElementLosses losses = state.Integrals.Losses;
        Device device = field.Model.Device;
        WindingResult[] windings = WindingResults.Of(field);
        var summaries = new CoreSummaries(losses);
        double MeanSquare(Complex[] current) => WindingResults.MeanProduct(current, current, harmonics);
        double Over(Func<Winding, double> factor) =>
            windings.Select((winding, w) => factor(device.Windings[w]) * MeanSquare(winding.Current)).Sum();
        double copper = Over(winding => winding.Resistance) + state.Integrals.ConductorLoss;
        double outside = Over(winding => winding.Inductance / 2);
        if (!double.IsFinite(copper + summaries.Core.CoreLoss + summaries.Core.Bertotti.Total + state.Integrals.Energy))
        {
            throw new ConvergenceException(
                device.Where.Prefix("the losses overflow. Check the sizes of the sources and the material's figures."));
        }

        return new()
        {
            Device = device,
            Iterations = iterations,
            Elements = losses.Mesh.TriangleCount,
            Unknowns = field.Discretisation.Size,
            Warnings =
            [
                .. device.Warnings.Concat(MaterialWarnings.Of(losses, device.Frequency))
                    .Concat(SolveWarnings.Of(state, windings)).Distinct(),
            ],
            Orders = harmonics.Orders,
            Harmonics = state.Solved.Harmonics.Highest,
            Core = summaries.Core,
            Regions = summaries.Regions,
            Windings = windings,
            Probes = [.. device.Probes.Select((probe, p) => Read(field, probe, state.Probes[p]))],
            Energy = state.Integrals.Energy + outside,
            Coenergy = harmonics.IsStatic ? state.Integrals.Coenergy + outside : null,
            CopperLoss = copper,
            PowerImbalance = field.Discretisation.Constraints.HasValues
                ? null
                : Imbalance(device, windings, harmonics, copper + summaries.Core.FieldLoss),
            LossErrorEstimate = state.Error.OfLoss ? state.Error.Relative : 0,
            HarmonicsRemainder = state.Remainder,
            Report = NoLoadReport.Of(losses, summaries.Core, windings, harmonics),
            Map = new(() => FieldMaps.Of(losses, field)),
            PhaseSeconds = clock.Seconds,
        };
    }

    private static ProbeResult Read(FieldSolution field, Probe probe, PointProbe place)
    {
        (Phasor2[] steel, Phasor2[] stack) = place.Read(field);
        return new(probe.Name, probe.At, field.Model.Device.Regions[place.Region].Name, steel, stack);
    }

    private static double? Imbalance(Device device, WindingResult[] windings, Harmonics harmonics, double loss)
    {
        bool otherSources = device.Regions.Any(region => region.CurrentDensity != 0)
            || device.Points.Any(point => point.Current != 0)
            || device.Boundaries.Any(boundary => boundary is MixedBoundary mixed && (mixed.C1 != 0 || mixed.C0.Imaginary != 0));
        if (otherSources || windings.Length == 0)
        {
            return null;
        }

        // Without any loss, the balance is round-off in the reactive power.
        double power = windings.Sum(winding => WindingResults.MeanProduct(winding.Voltage, winding.Current, harmonics));
        double apparent = windings.Sum(winding =>
            WindingResults.Rms(winding.Voltage, harmonics) * WindingResults.Rms(winding.Current, harmonics));
        double scale = loss > 1e-9 * apparent ? Math.Max(Math.Abs(power), loss) : apparent;
        return scale > 0 ? (power - loss) / scale : 0;
    }
}
