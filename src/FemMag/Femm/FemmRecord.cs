using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>The settings at the top of a .fem file, or one of its property records. Keys ignore case and may be absent.</summary>
internal sealed class FemmRecord(SourceLocation where)
{
    private readonly Dictionary<string, FemmRow> values = new(StringComparer.OrdinalIgnoreCase);

    public SourceLocation Where => where;

    /// <summary>A material's B-H points.</summary>
    public List<FemmRow> Curve { get; } = [];

    public void Set(string key, FemmRow value) => values[key] = value;

    public bool Has(string key) => values.ContainsKey(key);

    public SourceLocation At(string key) => values.GetValueOrDefault(key)?.Where ?? where;

    public double Number(string key, double absent = 0) => values.GetValueOrDefault(key)?.Number(0, key) ?? absent;

    public int Integer(string key, int least, int most, int absent = 0) =>
        values.GetValueOrDefault(key)?.Integer(0, key, least, most) ?? absent;

    public string Text(string key) => values.GetValueOrDefault(key) is { } row ? row.Quoted ?? row.Text : "";
}

/// <summary>A row of a table, or a key's value: numbers set apart by white space, and perhaps a quoted text after them.</summary>
internal sealed class FemmRow(string text, SourceLocation where)
{
    private const double Farthest = 1e12;

    private readonly string[] cells = text.Split('"')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    public string Text { get; } = text;
    public SourceLocation Where => where;

    /// <summary>The first two columns.</summary>
    public Vec2 Position => new Vec2(Number(0, "x coordinate"), Number(1, "y coordinate")) is { Length: < Farthest } point
        ? point
        : throw new InputException(Where, "the point lies absurdly far from the origin.");

    public string? Quoted => Text.IndexOf('"') is >= 0 and var open ? Text[(open + 1)..].TrimEnd('"') : null;

    /// <param name="absent">For a column that older versions of FEMM did not write.</param>
    public double Number(int column, string name, double? absent = null)
    {
        if (column >= cells.Length)
        {
            return absent ?? throw new InputException(Where, $"the {name} is missing.");
        }

        string cell = cells[column];
        return double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new InputException(
                Where, $"the {name} must be a finite number with a decimal point, not '{cell[..Math.Min(cell.Length, 40)]}'.");
    }

    /// <summary>The number of a property, counted from 1; 0 is none.</summary>
    public int Property(int column, string name, int count) => Math.Max(Integer(column, name, -1, count), 0);

    public int Integer(int column, string name, int least, int most, int? absent = null) =>
        Number(column, name, absent) is var value && value == Math.Round(value) && value >= least && value <= most
            ? (int)value
            : throw new InputException(Where, $"the {name} must be a whole number from {least} to {most}, not {value:G6}.");
}
