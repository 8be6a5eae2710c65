using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>Samples of one period, joined by straight lines. The last value equals the first.</summary>
/// <param name="Times">[s], never falling.</param>
internal sealed record SampledPeriod(double[] Times, double[] Values)
{
    /// <summary>[s]</summary>
    public double Period => Times[^1] - Times[0];

    /// <summary>The row of the value that is furthest from zero.</summary>
    public SourceLocation PeakAt { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>
/// Reads one period of a waveform from a table: `time_s` and one column of values, whose last row repeats the first.
/// </summary>
internal static class WaveformFile
{
    // The last value may miss the first by this share of peak to peak, which allows for rounded figures.
    private const double Closure = 1e-3;

    /// <summary>A voltage or a current, which may jump: a time given twice has the values before and after.</summary>
    public static SampledPeriod Read(string path, string column, SourceLocation usedAt)
    {
        var values = TableColumn.Plain(column);
        return Period(Table.Read(path, usedAt, [TableColumn.Time, values]), values, mayJump: true);
    }

    /// <summary>A flux density, `b_t`, which cannot jump.</summary>
    /// <param name="fromPolarisation">Gives B from J, for a table that holds J.</param>
    public static SampledPeriod ReadFlux(string path, Func<double, double> fromPolarisation)
    {
        var table = Table.Read(path, default, [TableColumn.Time, TableColumn.FluxDensity]);
        SampledPeriod period = Period(table, TableColumn.FluxDensity, mayJump: false);
        return table.IsPolarisation(TableColumn.FluxDensity)
            ? period with { Values = [.. period.Values.Select(fromPolarisation)] }
            : period;
    }

    private static SampledPeriod Period(Table table, TableColumn column, bool mayJump)
    {
        double[] times = table.Numbers(TableColumn.Time), values = table.Numbers(column);
        List<int> rows = [0];
        for (int i = 1; i < times.Length; i++)
        {
            if (times[i] < times[i - 1])
            {
                throw new InputException(table.Where(i), $"time runs backward, from {times[i - 1]:G9} s to {times[i]:G9} s.");
            }

            if (times[i] == times[i - 1] && values[i] != values[i - 1] && !mayJump)
            {
                throw new InputException(table.Where(i),
                    $"time stands still at {times[i]:G9} s, and a flux density cannot jump. The times may need more digits.");
            }

            if (times[i] > times[i - 1] || values[i] != values[i - 1])
            {
                rows.Add(i);
            }
        }

        if (rows.Count < 3 || !(times[^1] > times[0] && double.IsFinite(times[^1] - times[0])))
        {
            throw new InputException(
                table.Where(times.Length - 1), "a waveform needs at least three rows, which span one period.");
        }

        if (Math.Abs(values[^1] - values[0]) > Closure * (values.Max() - values.Min()))
        {
            throw new InputException(
                table.Where(times.Length - 1), $"the waveform does not close: {column.Name} ends at {values[^1]:G6} "
                + $"but starts at {values[0]:G6}. Give exactly one period, with a last row that repeats the first value.");
        }

        values[rows[^1]] = values[0];
        return new([.. rows.Select(i => times[i])], [.. rows.Select(i => values[i])])
        {
            PeakAt = table.Where(rows.MaxBy(i => Math.Abs(values[i]))),
            Warnings = table.Warnings,
        };
    }
}
