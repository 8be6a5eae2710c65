using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

/// <summary>The waveforms of a 2D sheet tester: one record in each file, or many in one.</summary>
internal static class TesterFiles
{
    private const int FewestSamples = 12;

    private static readonly TableColumn Record = new(
        "record", TableQuantity.Label, "record locus loop id run no number measurement")
    { Optional = true };
    private static readonly TableColumn Time = TableColumn.Time with { Optional = true }, Frequency = TableColumn.Frequency with
    {
        Optional = true,
    };
    private static readonly TableColumn Bx = new("bx_t", TableQuantity.FluxDensity, "bx brd"),
    By = new("by_t", TableQuantity.FluxDensity, "by btd");
    private static readonly TableColumn Hx = new("hx_a_per_m", TableQuantity.FieldStrength, "hx hrd");
    private static readonly TableColumn Hy = new("hy_a_per_m", TableQuantity.FieldStrength, "hy htd");

    /// <summary>The files named, with each folder replaced by the tables in it.</summary>
    public static List<string> Expand(IEnumerable<string> paths) =>
    [
        .. paths.SelectMany(path => !Directory.Exists(path) ? [path]
            : Directory.GetFiles(path).Where(file => TableSheet.IsTableName(file)
                && Path.GetFileName(file)[0] is not ('.' or '~')).Order(StringComparer.Ordinal)
                .ToArray() is { Length: > 0 } files ? files
            : throw new InputException(new(path), "this folder holds no CSV, TSV or Excel file.")),
    ];

    /// <param name="frequency">[Hz], for records that do not state theirs; null to find it from their time column.</param>
    public static List<TesterRecord> Read(IEnumerable<string> files, double? frequency, List<string> warnings)
    {
        List<TesterRecord> records = [];
        foreach (string file in files)
        {
            Table table = Table.Read(file, default, [Record, Time, Bx, By, Hx, Hy, Frequency]);
            if (!table.Has(Time) && !table.Has(Frequency) && frequency is null)
            {
                throw new InputException(
                    table.Where(0), "the records have neither time_s nor frequency_hz. Add one, or give --frequency.");
            }

            warnings.AddRange(records.Count == 0 ? table.Warnings : []);
            AddRecords(table, frequency, records);
        }

        return records;
    }

    // A record ends where its name changes or, in a table that names none, where time starts again.
    private static void AddRecords(Table table, double? given, List<TesterRecord> records)
    {
        double[] names = table.Numbers(Record), time = table.Numbers(Time), frequency = table.Numbers(Frequency);
        Vec2[] b = [.. table.Numbers(Bx).Zip(table.Numbers(By), (x, y) => new Vec2(x, y))];
        Vec2[] h = [.. table.Numbers(Hx).Zip(table.Numbers(Hy), (x, y) => new Vec2(x, y))];
        for (int first = 0, end = 1; first < table.Count; first = end++)
        {
            while (end < table.Count && names[end].Equals(names[first]) && frequency[end].Equals(frequency[first])
                && !(time[end] <= time[first]))
            {
                end = time[end] <= time[end - 1]
                    ? throw new InputException(table.Where(end), "time must rise within a record.")
                    : end + 1;
            }

            if (end - first < FewestSamples || frequency[first] <= 0)
            {
                throw new InputException(table.Where(first),
                    $"a record needs a frequency above zero and at least {FewestSamples} samples. This one has {end - first}.");
            }

            double stated = table.Has(Frequency) ? frequency[first] : given ?? 0;
            double[] times = table.Has(Time) ? time[first..end] : OnePeriod(b[first..end], stated);
            records.Add(new(times, b[first..end], h[first..end], table.Where(first)) { Frequency = stated });
        }
    }

    // Without a time column, a record is one period in equal steps, whose last sample may repeat the first.
    private static double[] OnePeriod(Vec2[] b, double frequency)
    {
        int steps = b[^1] == b[0] ? b.Length - 1 : b.Length;
        return [.. b.Select((_, i) => i / (steps * frequency))];
    }
}
