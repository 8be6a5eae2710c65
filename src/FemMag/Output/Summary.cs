using System.Globalization;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Output;

/// <summary>One headline figure with its unit, and what else belongs on its line.</summary>
internal sealed record SummaryLine(string Label, string Value, string Note = "");

/// <summary>Cells ready to read. The first <paramref name="TextColumns"/> hold names, and the rest figures.</summary>
internal sealed record TextTable(string[] Header, string[][] Rows, int TextColumns = 1);

/// <summary>What a person is told of a solve, on the console and in the report alike.</summary>
internal static class Summary
{
    public static string Title(Device device) => device.Title.Trim() is { Length: > 0 } title
        ? title
        : Path.GetFileName(device.Where.File) ?? "Untitled case";

    public static string Frequency(SolveResult result) =>
        string.Create(CultureInfo.InvariantCulture, $"{result.Device.Frequency:0.####} Hz");

    public static string Method(SolveResult result)
    {
        string frequency = Frequency(result);
        string kind = result.Orders switch
        {
            [0] => "magnetostatic",
            [1] => frequency,
            [.., int last] when last > result.Harmonics && result.Torque is null =>
                $"{frequency}, harmonics to {result.Harmonics} and linearised to {last}",
            _ => $"{frequency}, harmonics to {result.Orders[^1]}",
        };
        return $"{kind}; {Figures.Count(result.Elements)} elements, {Figures.Count(result.Unknowns)} unknowns, "
            + $"{result.Iterations} iteration{(result.Iterations == 1 ? "" : "s")}";
    }

    public static List<SummaryLine> Lines(SolveResult result)
    {
        var lines = new List<SummaryLine>();
        if (result.Orders is not [0])
        {
            AddLosses(lines, result);
        }

        if (result.Torque is { } torque)
        {
            lines.Add(new("Torque", $"{Figures.Of(torque.Mean)} Nm", $"ripple {Figures.Of(torque.Ripple)} Nm peak to peak"));
        }

        if (result.CopperLoss != 0)
        {
            lines.Add(new("Copper loss", Watts(result.CopperLoss)));
        }

        if (result.PowerImbalance is { } imbalance && result.Orders is not [0])
        {
            string parts = $"= copper {Figures.Of(result.CopperLoss)} + field {Figures.Of(result.Core.FieldLoss)}";
            string within = imbalance == 0 ? "" : $", to {Math.Abs(imbalance).ToString("0e0", CultureInfo.InvariantCulture)}";
            lines.Add(new("Power balance", $"{Watts(Terminals.TotalPower(result))} in", parts + within));
        }

        AddTestReport(lines, result);
        if (result.Core.PeakB > 0)
        {
            string part = result.Device.Regions.Any(region => region.IsCore) ? "steel" : "volume";
            lines.Add(new("Peak B", $"{Figures.Of(result.Core.PeakB)} T", $"99% of the {part} stays below it"));
        }

        lines.Add(
            new("Energy", $"{Figures.Of(result.Energy)} J", result.Coenergy is { } co ? $"co-energy {Figures.Of(co)} J" : ""));
        if (result.Core.Mass > 0)
        {
            lines.Add(new("Mass", $"{Figures.Of(result.Core.Mass)} kg"));
        }

        AddErrors(lines, result);
        return lines;
    }

    public static TextTable Windings(SolveResult result)
    {
        Terminals[] windings = Terminals.Of(result);
        if (result.Orders is [0])
        {
            return new(["Winding", "V", "A", "W", "Wb"], [.. windings.Select(w => new[]
            {
                w.Name, Figures.Of(w.Voltage.Dc), Figures.Of(w.Current.Dc), Figures.Of(w.Power), Figures.Of(w.FluxLinkage.Dc),
            })]);
        }

        int columns = result.Orders is [1] ? 6 : 9;
        string[] Row(Terminals w) =>
        [
            w.Name, Figures.Of(w.Voltage.Rms), Figures.Of(w.Current.Rms), Figures.Fixed(Signal.Degrees(w.Current.Fundamental), 1),
            Figures.Of(w.Power), Figures.Of(w.ReactivePower),
            Figures.Of(w.PeakCurrent), Figures.Fixed(w.Current.ThdPercent, 1), Figures.Fixed(w.Voltage.ThdPercent, 1),
        ];
        string[] header = ["Winding", "V rms", "A rms", "phase deg", "W", "var", "A peak", "THD I %", "THD V %"];
        return new(header[..columns], [.. windings.Select(w => Row(w)[..columns])]);
    }

    public static TextTable Probes(SolveResult result)
    {
        string[] header = result.Orders is [0]
            ? ["Probe", "Region", "B T", "Bx T", "By T"]
            : ["Probe", "Region", "B max T", "theta deg", "alpha", "B peak T"];
        int columns = result.Orders is [0] or [1] ? 5 : 6;
        string[] Row(ProbeReading reading)
        {
            FluxEllipse ellipse = reading.Ellipse;
            double theta = double.RadiansToDegrees(ellipse.Theta);
            string[] rest = result.Orders is [0]
                ? [Figures.Of(reading.X.Dc), Figures.Of(reading.Y.Dc)]
                : [Figures.Fixed(theta, 1), Figures.Fixed(ellipse.Alpha, 3), Figures.Of(reading.Peak)];
            return [reading.Probe.Name, reading.Probe.Region, Figures.Of(ellipse.BMax), .. rest[..(columns - 3)]];
        }

        return new(header[..columns], [.. ProbeReading.Of(result).Select(Row)], TextColumns: 2);
    }

    /// <summary>The regions that are not air.</summary>
    public static TextTable Regions(SolveResult result)
    {
        string[] header = ["Region", "Material", "Peak B T", "kg", "Core loss W", "W/kg"];
        int columns = result.Orders is [0] ? 4 : 6;
        string[] Row(RegionResult region) =>
        [
            region.Name, region.Material!, Figures.Of(region.Core.PeakB), Figures.Of(region.Core.Mass),
            Figures.Of(region.Core.CoreLoss), Figures.Of(ResultDocument.PerKilogram(region.Core.CoreLoss, region.Core)),
        ];
        IEnumerable<RegionResult> regions = result.Regions.Where(region => region.Name.Length > 0 && region.Material is not null);
        return new(header[..columns], [.. regions.Select(region => Row(region)[..columns])], TextColumns: 2);
    }

    private static void AddLosses(List<SummaryLine> lines, SolveResult result)
    {
        CoreSummary core = result.Core;
        string perKilogram = ResultDocument.PerKilogram(core.CoreLoss, core) is { } figure ? $"{Figures.Of(figure)} W/kg; " : "";
        lines.Add(new("Core loss", Watts(core.CoreLoss), $"{perKilogram}model: {core.Model}"));
        if (core.Bertotti.Total != 0)
        {
            lines.Add(Terms("bertotti", core.Bertotti));
        }

        foreach (string model in core.SheetModels.Keys.Where(model => model != "bertotti"))
        {
            lines.Add(Terms(model, core.SheetModels[model]));
        }

        if (core.FieldLoss != 0 && core.FieldLoss != core.CoreLoss)
        {
            lines.Add(new("  in the field", Watts(core.FieldLoss), "another estimate of the same heat"));
        }
    }

    private static SummaryLine Terms(string model, LossTerms terms) => new(
        $"  by {model}", Watts(terms.Total),
        $"hysteresis {Figures.Of(terms.Hysteresis)} + eddy {Figures.Of(terms.Eddy)} + excess {Figures.Of(terms.Excess)}");

    private static void AddTestReport(List<SummaryLine> lines, SolveResult result)
    {
        if (result.Report is not { } report)
        {
            return;
        }

        string?[] notes =
        [
            ResultDocument.PerKilogram(report.ExcitingPower, result.Core) is { } figure ? $"{Figures.Of(figure)} VA/kg" : null,
            report.NoLoadCurrentPercent is { } percent ? $"no-load current {Figures.Of(percent, 3)}%" : null,
        ];
        lines.Add(new("Exciting power", $"{Figures.Of(report.ExcitingPower)} VA", string.Join("; ", notes.OfType<string>())));
        if (report.LimbFluxDensity is { } limb)
        {
            string note = report.LossOverDatasheet is { } ratio
                ? $"core loss is {Figures.Of(ratio, 3)} times the datasheet's"
                : "";
            lines.Add(new("Limb B", $"{Figures.Of(limb)} T", note));
        }
    }

    private static void AddErrors(List<SummaryLine> lines, SolveResult result)
    {
        if (result.Core.CoreLoss != 0)
        {
            lines.Add(new("Mesh error", Figures.Percent(result.LossErrorEstimate), "of the core loss, estimated"));
        }

        if (result.HarmonicsRemainder is var (loss, current))
        {
            lines.Add(new("Last harmonics", Figures.Percent(loss), $"change in loss; {Figures.Percent(current)} in current"));
        }
    }

    private static string Watts(double power) => $"{Figures.Of(power)} W";
}
