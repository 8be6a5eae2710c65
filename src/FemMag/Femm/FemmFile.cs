using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>
/// The text of a .fem file, cut into its settings, property records and tables. It knows nothing of their meaning.
/// </summary>
internal sealed class FemmFile
{
    public const int SizeLimit = 32 * TextFile.Megabyte, MaxRows = 200_000, MaxRecords = 20_000, MaxCurvePoints = 2000;

    private static readonly string[] RecordLists = ["PointProps", "BdryProps", "BlockProps", "CircuitProps"];
    private static readonly string[] Tables = ["NumPoints", "NumSegments", "NumArcSegments", "NumHoles", "NumBlockLabels"];

    private readonly Dictionary<string, List<FemmRecord>> records = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, List<FemmRow>> rows = new(StringComparer.OrdinalIgnoreCase);
    private readonly string text;
    private readonly string path;
    private int position;
    private int line;

    public FemmFile(string text, string path)
    {
        (this.text, this.path) = (text, path);
        Settings = new(new(path, 1));
        if (!text.Contains("Format", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(Settings.Where, "this is not a FEMM model: it does not start with [Format].");
        }

        while (Next() is { } row)
        {
            ReadSetting(row);
        }

        if (Array.Find(["Format", "NumPoints", "NumBlockLabels"], key => !Settings.Has(key)) is { } missing)
        {
            throw new InputException(
                new(path, Math.Max(line, 1)), $"the file ends with no [{missing}]. It is cut short, or is not a FEMM model.");
        }
    }

    public FemmRecord Settings { get; }
    public IReadOnlyList<FemmRecord> PointProperties => records.GetValueOrDefault("PointProps") ?? [];
    public IReadOnlyList<FemmRecord> Boundaries => records.GetValueOrDefault("BdryProps") ?? [];
    public IReadOnlyList<FemmRecord> Materials => records.GetValueOrDefault("BlockProps") ?? [];
    public IReadOnlyList<FemmRecord> Circuits => records.GetValueOrDefault("CircuitProps") ?? [];
    public IReadOnlyList<FemmRow> Points => rows["NumPoints"];
    public IReadOnlyList<FemmRow> Segments => rows.GetValueOrDefault("NumSegments") ?? [];
    public IReadOnlyList<FemmRow> Arcs => rows.GetValueOrDefault("NumArcSegments") ?? [];
    public IReadOnlyList<FemmRow> Holes => rows.GetValueOrDefault("NumHoles") ?? [];
    public IReadOnlyList<FemmRow> Labels => rows["NumBlockLabels"];

    public static FemmFile Read(string path) => new(TextFile.Read(path, default, SizeLimit), path);

    private void ReadSetting(FemmRow row)
    {
        (string key, FemmRow value) = Split(row, '[', ']');
        if (key.Equals("Solution", StringComparison.OrdinalIgnoreCase))
        {
            // An .ans file is the model followed by FEMM's own answer.
            position = text.Length;
            return;
        }

        if (key.Equals("ConductorProps", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                row.Where, "this is an electrostatic, heat-flow or current-flow model. FemMag reads magnetics only.");
        }

        if (records.ContainsKey(key) || rows.ContainsKey(key))
        {
            throw new InputException(row.Where, $"[{key}] is already given on line {Settings.At(key).Line}.");
        }

        Settings.Set(key, value);
        if (RecordLists.Contains(key, StringComparer.OrdinalIgnoreCase))
        {
            records[key] = Repeat(value.Integer(0, $"count of [{key}]", 0, MaxRecords), () => ReadRecord(key, value));
        }
        else if (Tables.Contains(key, StringComparer.OrdinalIgnoreCase))
        {
            rows[key] = ReadRows(key, value, MaxRows);
        }
    }

    private FemmRecord ReadRecord(string list, FemmRow count)
    {
        FemmRow begin = Promised(list, count);
        if (!begin.Text.StartsWith("<Begin", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(begin.Where, $"a record of [{list}] must start here with <Begin...>.");
        }

        var record = new FemmRecord(begin.Where);
        while (true)
        {
            (string key, FemmRow value) = Split(Promised(list, count), '<', '>');
            if (key.StartsWith("End", StringComparison.OrdinalIgnoreCase))
            {
                return record;
            }

            record.Set(key, value);
            if (key.Equals("BHPoints", StringComparison.OrdinalIgnoreCase))
            {
                record.Curve.Clear();
                record.Curve.AddRange(ReadRows(key, value, MaxCurvePoints));
            }
        }
    }

    private List<FemmRow> ReadRows(string key, FemmRow count, int limit) =>
        Repeat(count.Integer(0, $"count of {key}", 0, limit), () => Promised(key, count));

    private static List<T> Repeat<T>(int count, Func<T> read) where T : class
    {
        List<T> items = [];
        while (items.Count < count)
        {
            items.Add(read());
        }

        return items;
    }

    private FemmRow Promised(string key, FemmRow count) => Next() is { } row && row.Text[0] != '['
        ? row
        : throw new InputException(
            new(path, line), $"{key} on line {count.Where.Line} promises {count.Text} entries, but they end here.");

    private static (string Key, FemmRow Value) Split(FemmRow row, char open, char close) =>
        row.Text[0] == open && row.Text.IndexOf(close) is > 0 and var end
            ? (row.Text[1..end].Trim(), new(row.Text[(end + 1)..].TrimStart(' ', '\t', '='), row.Where))
            : throw new InputException(
                row.Where, $"expected {open}key{close} = value, but found '{row.Text[..Math.Min(row.Text.Length, 40)]}'.");

    private FemmRow? Next()
    {
        while (position < text.Length)
        {
            int start = position, end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
            (position, line) = (end + 1, line + 1);
            if (text.AsSpan(start..end).Trim() is { Length: > 0 } trimmed)
            {
                return new(trimmed.ToString(), new(path, line));
            }
        }

        return null;
    }
}
