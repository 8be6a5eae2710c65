using FemMag.Materials;

namespace FemMag.Output;

/// <summary>
/// What `material identify` found: each frequency's grid, its coverage, and how far the records lie from the table.
/// </summary>
internal sealed class MaterialIdentifyReport(Identification result, IReadOnlyList<string> warnings)
{
    public JsonTable Document() => new()
    {
        ["format"] = 1,
        ["records"] = result.Tables.Sum(table => table.Loci.Count),
        ["tables"] = result.Tables.Select(Table),
        ["warnings"] = warnings,
    };

    public void WriteText(TextWriter output)
    {
        foreach (IdentifiedTable table in result.Tables)
        {
            (double[] field, double[] loss) = result.Misses(table);
            int Turning(int sense) => table.Loci.Count(locus => sense * locus.Row.Alpha > 0.04);
            ConsoleSummary.WriteRows(
            [
                [$"{table.Frequency:G6} Hz",
                    $"{table.Loci.Count} records: {table.Loci.Count - Turning(1) - Turning(-1)} alternating, "
                    + $"{Turning(1)} counter-clockwise, {Turning(-1)} clockwise"],
                ["B_max [T]", Lines(table.Grid.Levels!)], ["θ [°]", Lines(table.Grid.Angles!)], ["α", Lines(table.Grid.Ratios!)],
                ["coverage", $"{table.Rows.Count - table.Uncovered.Count} of {table.Rows.Count} rows have a record near them"],
                ["scatter", $"the median record lies {Figures.Percent(Median(field))} from the table in H, "
                    + $"and {Figures.Percent(Median(loss))} in loss"],
            ], textColumns: 2, output);
        }

        MaterialReport.WriteLines([], warnings, output);
    }

    private JsonTable Table(IdentifiedTable table)
    {
        (double[] field, double[] loss) = result.Misses(table);
        return new()
        {
            ["frequency_hz"] = table.Frequency,
            ["records"] = table.Loci.Count,
            ["rows"] = table.Rows.Count,
            ["coverage"] = table.Coverage,
            ["b_max_t"] = table.Grid.Levels,
            ["theta_deg"] = table.Grid.Angles,
            ["alpha"] = table.Grid.Ratios,
            ["median_miss"] = new JsonTable { ["h"] = Median(field), ["loss"] = Median(loss) },
            ["loci"] = table.Loci.Select(locus => Locus(locus.Row)),
        };
    }

    private static JsonTable Locus(EsRow row) => new()
    {
        ["record"] = row.Where.ToString(),
        ["b_max_t"] = row.BMax,
        ["theta_deg"] = row.Theta,
        ["alpha"] = row.Alpha,
        ["nu_xr"] = row.Real.X,
        ["nu_xi"] = row.Imaginary.X,
        ["nu_yr"] = row.Real.Y,
        ["nu_yi"] = row.Imaginary.Y,
    };

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);

    private static string Lines(double[] lines) =>
        lines.Length > 12 ? $"{lines.Length} values from {lines[0]:G4} to {lines[^1]:G4}" : string.Join(", ", lines);
}
