using System.CommandLine;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Output;

namespace FemMag.Cli;

internal sealed class MaterialTableCommand
{
    private const int MostFrequencies = 20;

    private readonly Argument<string> name = MaterialCommand.MaterialArgument();
    private readonly Option<string?> frequencies = MaterialGridOptions.List("--frequency", "In Hz, and 50 when absent");
    private readonly MaterialGridOptions grid = new();
    private readonly MaterialOutputs files = new(".csv", "the table");

    public static Command Create()
    {
        var table = new MaterialTableCommand();
        var command = new Command("table", "Write any material as an E&S table.")
        {
            table.name, table.frequencies, table.grid.Levels, table.grid.Angles, table.grid.Ratios, table.files.Out,
            table.files.Json,
        };
        command.SetAction(table.Run);
        return command;
    }

    // A solve on the table no longer knows where the material's own data end.
    private static IEnumerable<string> RangeWarnings(Material material, double frequency, double top) =>
        from range in material.Ranges
        let outside = frequency < range.MinFrequency || frequency > range.MaxFrequency
        where outside || top > range.MaxBAt(frequency) + 0.01
        select $"the rows at {frequency:G6} Hz{(outside ? "" : $" above {range.MaxBAt(frequency):0.0#} T")} are extrapolated "
            + $"beyond the material's {range.Data}.";

    private int Run(ParseResult parsed)
    {
        using var inputs = new ReadLog();
        Material material = MaterialReader.Resolve(parsed.GetRequiredValue(name));
        double[] hertz = MaterialGridOptions.Values(parsed, frequencies, 1e-3, 1e9) ?? [50];
        if (material.Coercivity > 0 || hertz.Length > MostFrequencies)
        {
            throw new InputException(
                material.Coercivity > 0 ? "a magnet has no E&S table." : $"--frequency takes at most {MostFrequencies} values.");
        }

        NominalGrid lines = EsSynthesis.Grid(material, grid.Read(parsed));
        EsRow[] rows = [.. hertz.SelectMany(frequency => EsSynthesis.Rows(material, frequency, lines))];
        string[] warnings =
            [.. material.Warnings, .. hertz.SelectMany(frequency => RangeWarnings(material, frequency, lines.Levels![^1]))];
        string? target = files.Target(parsed, $"{material.Name}-es", inputs.Files);
        if (target is not null)
        {
            AtomicFile.WriteText(target, EsTableFile.Text(rows, _ => true));
        }

        JsonTable Document() => new()
        {
            ["format"] = 1,
            ["name"] = material.Name,
            ["frequency_hz"] = hertz,
            ["b_max_t"] = lines.Levels,
            ["theta_deg"] = lines.Angles,
            ["alpha"] = lines.Ratios,
            ["rows"] = rows.Length,
            ["provenance"] = material.Provenance,
            ["warnings"] = warnings,
        };
        string[] text =
        [
            $"{material.Name}: a synthesised E&S table of {Figures.Count(rows.Length)} rows, up to {lines.Levels![^1]:G4} T, "
                + $"at {string.Join(", ", hertz)} Hz.",
            "It is the steel's own: give density and stacking_factor beside es_table.",
            .. material.Provenance,
        ];
        return files.Report(parsed, Document, output => MaterialReport.WriteLines(text, warnings, output), target);
    }
}
