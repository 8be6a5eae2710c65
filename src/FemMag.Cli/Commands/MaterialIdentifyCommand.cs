using System.CommandLine;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Output;
using FemMag.Plotting;

namespace FemMag.Cli;

internal sealed class MaterialIdentifyCommand
{
    private readonly Argument<string[]> waveforms = new("WAVEFORMS")
    {
        Description = "Tables of record, time_s, bx_t, by_t, hx_a_per_m and hy_a_per_m, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<double?> frequency = new("--frequency")
    {
        Description = "Of the records. By default it is found from B.",
        HelpName = "HZ",
    };

    private readonly Option<bool> fundamental = new("--fundamental-only")
    {
        Description = "Divide the fundamental of H by that of B, in place of the energy and loss integrals.",
    };

    private readonly MaterialGridOptions grid = new();
    private readonly MaterialOutputs files = new(".csv", "the table");

    public static Command Create()
    {
        var identify = new MaterialIdentifyCommand();
        var command = new Command("identify", "Turn the waveforms of a 2D sheet tester into an E&S table.")
        {
            identify.waveforms, identify.frequency, identify.fundamental, identify.grid.Levels, identify.grid.Angles,
            identify.grid.Ratios,
            identify.files.Out, identify.files.Json,
        };
        command.SetAction(identify.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        using var inputs = new ReadLog();
        string[] paths = parsed.GetRequiredValue(waveforms);
        double? hertz = parsed.GetValue(frequency) is null or (> 0 and < 1e9)
            ? parsed.GetValue(frequency)
            : throw new InputException("--frequency must be above zero.");
        NominalGrid wanted = grid.Read(parsed);
        List<string> warnings = [];
        var result = new Identification(TesterFiles.Read(TesterFiles.Expand(paths), hertz, warnings), wanted,
            parsed.GetValue(fundamental));
        string name = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(Path.GetFullPath(paths[0])));
        string? target = files.Target(parsed, $"{name}-es", inputs.Files), picture = Path.ChangeExtension(target, ".png");
        if (target is not null)
        {
            AtomicFile.WriteText(target, EsTableFile.Text(
                [.. result.Tables.SelectMany(table => table.Rows)], row =>
                    result.Tables.Any(table => table.Uncovered.Contains(row))));
            Chart.SavePng(picture!, MaterialCharts.Of(result.Tables[0], result.Table));
        }

        var report = new MaterialIdentifyReport(result, [.. warnings, .. result.Warnings]);
        return files.Report(parsed, report.Document, report.WriteText, target, picture);
    }
}
