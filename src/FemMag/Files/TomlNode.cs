using FemMag.Foundation;

namespace FemMag.Files;

internal enum TomlKind
{
    Table,
    List,
    Text,
    Number,
    Boolean,
}

/// <summary>A TOML value as written, with its place. Nothing changes a tree once it is parsed, so threads may share it.</summary>
internal sealed record TomlNode(TomlKind Kind, SourceLocation Where)
{
    public string Text { get; init; } = "";

    /// <summary>A number, or 1 and 0 for true and false.</summary>
    public double Number { get; init; }

    public List<TomlNode> Items { get => field ??= []; init; }
    public OrderedDictionary<string, TomlNode> Entries { get => field ??= []; init; }

    /// <summary>A copy of this table with one key set.</summary>
    public TomlNode With(string key, TomlNode value) => this with { Entries = new(Entries) { [key] = value } };

    /// <summary>This node and all those within it.</summary>
    public IEnumerable<TomlNode> Descendants() => Kind switch
    {
        TomlKind.Table => Entries.Values.SelectMany(child => child.Descendants()).Prepend(this),
        TomlKind.List => Items.SelectMany(child => child.Descendants()).Prepend(this),
        _ => [this],
    };

    /// <summary>The value as inline TOML.</summary>
    public override string ToString() => Kind switch
    {
        TomlKind.Table => $"{{ {string.Join(", ", Entries.Keys.Select(key => $"{TomlText.Key(key)} = {Entries[key]}"))} }}",
        TomlKind.List => $"[{string.Join(", ", Items)}]",
        TomlKind.Text => TomlText.Quote(Text),
        TomlKind.Number => TomlText.Number(Number),
        _ => Number != 0 ? "true" : "false",
    };
}
