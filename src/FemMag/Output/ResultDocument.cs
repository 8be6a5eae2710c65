using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Output;

/// <summary>
/// The one description of the result keys, behind both the JSON and the dotted keys. A key that does not apply to the
/// kind of solve is absent; one that applies but has no value is null.
/// </summary>
internal static class ResultDocument
{
    public const int Format = 1;

    public static JsonTable Of(SolveResult result)
    {
        var document = new JsonTable
        {
            ["format"] = Format,
            ["title"] = result.Device.Title,
            ["converged"] = true,
            ["loss"] = TotalLoss(result),
            ["mass_kg"] = result.Core.Mass,
            ["b_peak_t"] = result.Core.PeakB,
            ["energy_j"] = result.Energy,
        };
        AddWhereGiven(document, result);
        document["power"] = new JsonTable { ["input_w"] = Terminals.TotalPower(result), ["imbalance"] = result.PowerImbalance };
        document["windings"] = Named(Terminals.Of(result), winding => winding.Name, Winding);
        document["probes"] = Named(ProbeReading.Of(result), reading => reading.Probe.Name, Probe);
        document["regions"] = Named(result.Regions, region => region.Name, Region);
        document["error_estimate"] = ErrorEstimate(result);
        document["frequency_hz"] = result.Device.Frequency;
        document["harmonics"] = result.Harmonics;
        document["orders"] = result.Orders;
        document["iterations"] = result.Iterations;
        document["mesh"] = new JsonTable
        {
            ["elements"] = result.Elements,
            ["unknowns"] = result.Unknowns,
            ["order"] = result.Device.Mesh.Order,
        };
        document["materials"] = Named(
            Materials(result.Device), m => m.Name, m => new JsonTable { ["provenance"] = m.Provenance });
        document["warnings"] = result.Warnings;
        return document;
    }

    /// <summary>The materials that the regions use, each once, in their order.</summary>
    public static Material[] Materials(Device device) =>
        [.. device.Regions.Select(region => region.Material).OfType<Material>().DistinctBy(material => material.Name)];

    /// <summary>Null where the mass is unknown or there is no steel.</summary>
    public static double? PerKilogram(double figure, CoreSummary core) => core.Mass > 0 ? figure / core.Mass : null;

    private static JsonTable Named<T>(IEnumerable<T> items, Func<T, string> name, Func<T, JsonTable> describe) where T : class
    {
        var table = new JsonTable();
        foreach (T item in items.Where(item => name(item).Length > 0))
        {
            table[name(item)] = describe(item);
        }

        return table;
    }

    private static void AddWhereGiven(JsonTable document, SolveResult result)
    {
        if (result.Coenergy is { } coenergy)
        {
            document["coenergy_j"] = coenergy;
        }

        if (result.Report is { } report)
        {
            document["no_load"] = new JsonTable
            {
                ["exciting_va"] = report.ExcitingPower,
                ["exciting_va_per_kg"] = PerKilogram(report.ExcitingPower, result.Core),
                ["current_percent"] = report.NoLoadCurrentPercent,
                ["limb_b_t"] = report.LimbFluxDensity,
                ["loss_over_datasheet"] = report.LossOverDatasheet,
            };
        }

        if (result.Torque is { } torque)
        {
            document["torque"] =
                new JsonTable { ["mean_nm"] = torque.Mean, ["ripple_nm"] = torque.Ripple, ["samples_nm"] = torque.Samples };
        }
    }

    private static JsonTable TotalLoss(SolveResult result)
    {
        JsonTable loss = Loss(result.Core);
        loss.Insert(loss.IndexOf("field_w") + 1, "copper_w", result.CopperLoss);
        return loss;
    }

    private static JsonTable Loss(CoreSummary core)
    {
        var loss = new JsonTable
        {
            ["core_w"] = core.CoreLoss,
            ["core_w_per_kg"] = PerKilogram(core.CoreLoss, core),
            ["model"] = core.Model,
            ["field_w"] = core.FieldLoss,
            ["bertotti"] = Terms(core.Bertotti),
        };
        foreach (string model in core.SheetModels.Keys)
        {
            loss.TryAdd(model, Terms(core.SheetModels[model]));
        }

        return loss;
    }

    private static JsonTable Terms(LossTerms terms) => new()
    {
        ["hysteresis_w"] = terms.Hysteresis,
        ["eddy_w"] = terms.Eddy,
        ["excess_w"] = terms.Excess,
        ["total_w"] = terms.Total,
    };

    private static JsonTable Region(RegionResult region) => new()
    {
        ["material"] = region.Material,
        ["area_m2"] = region.Area,
        ["mass_kg"] = region.Core.Mass,
        ["b_peak_t"] = region.Core.PeakB,
        ["loss"] = Loss(region.Core),
    };

    private static JsonTable Winding(Terminals winding)
    {
        var table = new JsonTable();
        AddSignal(table, "current", "a", winding.Current, winding.PeakCurrent);
        AddSignal(table, "voltage", "v", winding.Voltage, winding.PeakVoltage);
        if (winding.LineCurrent is { } line)
        {
            AddSignal(table, "line_current", "a", line, winding.PeakCurrent is null ? null : line.Peak);
        }

        table["power_w"] = winding.Power;
        table["flux_linkage_wb"] = winding.FluxLinkage.Amplitude;
        if (!winding.Current.IsStatic)
        {
            table["flux_linkage_phase_deg"] = Signal.Degrees(winding.FluxLinkage.Fundamental);
            table["reactive_power_var"] = winding.ReactivePower;
            table["apparent_power_va"] = winding.ApparentPower;
            table["spectrum"] = new JsonTable
            {
                ["current_rms_a"] = winding.Current.RmsByOrder(),
                ["current_phase_deg"] = winding.Current.DegreesByOrder(),
                ["voltage_rms_v"] = winding.Voltage.RmsByOrder(),
                ["voltage_phase_deg"] = winding.Voltage.DegreesByOrder(),
            };
        }

        return table;
    }

    private static void AddSignal(JsonTable table, string name, string unit, Signal signal, double? peak)
    {
        table[$"{name}_rms_{unit}"] = signal.Rms;
        table[$"{name}_phase_deg"] = Signal.Degrees(signal.Fundamental);
        table[$"{name}_peak_{unit}"] = peak;
        table[$"{name}_dc_{unit}"] = signal.Dc;
        if (!signal.IsStatic)
        {
            table[$"{name}_fundamental_rms_{unit}"] = signal.Amplitude / Math.Sqrt(2);
            table[$"{name}_thd_percent"] = signal.ThdPercent;
        }
    }

    private static JsonTable Probe(ProbeReading reading)
    {
        FluxEllipse ellipse = reading.Ellipse;
        var table = new JsonTable
        {
            ["b_max_t"] = ellipse.BMax,
            ["theta_deg"] = double.RadiansToDegrees(ellipse.Theta),
            ["alpha"] = ellipse.Alpha,
            ["b_t"] = reading.StackMagnitude,
            ["b_peak_t"] = reading.Peak,
            ["bx_t"] = reading.X.Amplitude,
            ["by_t"] = reading.Y.Amplitude,
        };
        if (!reading.X.IsStatic)
        {
            table["bx_phase_deg"] = Signal.Degrees(reading.X.Fundamental);
            table["by_phase_deg"] = Signal.Degrees(reading.Y.Fundamental);
            table["bx_dc_t"] = reading.X.Dc;
            table["by_dc_t"] = reading.Y.Dc;
        }

        table["x_m"] = reading.Probe.At.X;
        table["y_m"] = reading.Probe.At.Y;
        table["region"] = reading.Probe.Region;
        return table;
    }

    private static JsonTable ErrorEstimate(SolveResult result)
    {
        var estimate = new JsonTable { ["loss"] = result.LossErrorEstimate };
        if (result.HarmonicsRemainder is var (loss, current))
        {
            estimate["harmonics_loss"] = loss;
            estimate["harmonics_current"] = current;
        }

        return estimate;
    }
}
