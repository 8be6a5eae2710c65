using System.Globalization;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>
/// Builds a table of the case that a .fem file becomes. Its values point at the .fem file's lines, so later errors do too.
/// </summary>
internal sealed class FemmTable(SourceLocation where)
{
    public TomlNode Node { get; } = new(TomlKind.Table, where);

    public static TomlNode Number(double value, SourceLocation where) => new(TomlKind.Number, where) { Number = value };

    public static TomlNode Text(string text, SourceLocation where) => new(TomlKind.Text, where) { Text = text };

    public static TomlNode List(IEnumerable<TomlNode> items, SourceLocation where) =>
        new(TomlKind.List, where) { Items = [.. items] };

    public static TomlNode Point(Vec2 point, SourceLocation where) =>
        List([Number(point.X, where), Number(point.Y, where)], where);

    /// <summary>A figure that we worked out, cut to digits that a person can read.</summary>
    public static double Rounded(double value) =>
        double.Parse(value.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The records' names, made distinct, since FEMM links by position and a case by name.</summary>
    public static string[] Names(IEnumerable<FemmRecord> records, string key, string unnamed)
    {
        HashSet<string> taken = [];
        return [.. records.Select(
            record => Distinct(record.Text(key) is var name && string.IsNullOrWhiteSpace(name) ? unnamed : name, taken))];
    }

    public static string Distinct(string name, HashSet<string> taken)
    {
        // In a case, a leading '$' names a parameter.
        string plain = name.StartsWith('$') ? "_" + name : name, distinct = plain;
        for (int n = taken.Contains($"{plain} 999") ? taken.Count : 2; !taken.Add(distinct); n++)
        {
            distinct = $"{plain} {n}";
        }

        return distinct;
    }

    public FemmTable Add(string key, TomlNode? value)
    {
        if (value is not null and not { Kind: TomlKind.List, Items: [] })
        {
            Node.Entries[key] = value;
        }

        return this;
    }

    public FemmTable Add(string key, string? text) => Add(key, text is null ? null : Text(text, where));

    /// <param name="unless">The value that goes without saying.</param>
    public FemmTable Add(string key, double value, double? unless = null, SourceLocation? at = null) =>
        Add(key, value == unless ? null : Number(value, at ?? where));

    public FemmTable Add(string key, Vec2 point) => Add(key, Point(point, where));

    public FemmTable Add(string key, IEnumerable<FemmTable> tables) => Add(key, List(tables.Select(table => table.Node), where));

    public FemmTable Flag(string key, bool set = true) =>
        Add(key, set ? new TomlNode(TomlKind.Boolean, where) { Number = 1 } : null);

    /// <summary>A record's number, times a factor into the case's unit.</summary>
    public FemmTable Copy(string key, FemmRecord record, string femmKey, double unless = 0, double factor = 1) =>
        Add(key, factor * record.Number(femmKey, unless), factor * unless, record.At(femmKey));

    public FemmTable Phasor(string key, double re, double im, bool keepZero = false) => im != 0
        ? Add(key, new FemmTable(where).Add("re", re).Add("im", im).Node)
        : Add(key, re, keepZero ? null : 0);
}
