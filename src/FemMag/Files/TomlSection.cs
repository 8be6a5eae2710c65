using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// A table of a case or material file. <c>section["depth"].Positive()</c> reads a required key, and
/// <c>section.Find("phase")?.Number() ?? 0</c> an optional one. Every error names the file and the line.
/// </summary>
/// <param name="Name">The dotted path that messages give; empty at the top of a file.</param>
internal sealed record TomlSection(TomlNode Node, string Name, ExpressionParameters Parameters)
{
    public SourceLocation Where => Node.Where;
    public IEnumerable<string> Keys => Node.Entries.Keys;

    public TomlValue this[string key] =>
        Find(key) ?? throw Error($"{(Name == "" ? "the file" : $"'{Name}'")} needs the key '{key}'.");

    public static TomlSection Read(string path, SourceLocation usedAt = default) => Root(TomlDocument.Read(path, usedAt));

    /// <param name="file">The name that messages give, and that paths are relative to.</param>
    public static TomlSection Parse(string text, string file) => Root(TomlDocument.Parse(text, file));

    /// <summary>The top of a file, whose expressions use its own [parameters].</summary>
    public static TomlSection Root(TomlNode node) => new(node, "", new(node.Entries.GetValueOrDefault("parameters")));

    public bool Has(string key) => Node.Entries.ContainsKey(key);

    public TomlValue? Find(string key) =>
        Node.Entries.TryGetValue(key, out TomlNode? value) ? new(value, Name == "" ? key : $"{Name}.{key}", Parameters) : null;

    /// <summary>Refuses every other key, and suggests the nearest known one.</summary>
    public TomlSection Allow(params IReadOnlyList<string> known)
    {
        foreach (string key in Keys)
        {
            if (!known.Contains(key))
            {
                throw this[key]
                    .Error($"unknown key '{key}'{(Name == "" ? "" : $" in '{Name}'")}.{Spelling.Suggestion(key, known)}");
            }
        }

        return this;
    }

    /// <summary>Which of some keys that exclude one another is given, if any.</summary>
    public string? OneOf(params IReadOnlyList<string> keys) => Keys.Where(keys.Contains).ToArray() switch
    {
        [] => null,
        [var only] => only,
        var given =>
            throw this[given[1]]
                .Error($"'{given[0]}' and '{given[1]}' cannot both be given{(Name == "" ? "" : $" in '{Name}'")}."),
    };

    /// <summary>Checks that the file says <c>format = 1</c>.</summary>
    public TomlSection RequireFormat()
    {
        TomlValue format = Find("format")
            ?? throw new InputException(Where with { Line = 1 }, "the file needs 'format = 1' at its top.");
        return format.Number() == 1
            ? this
            : throw format.Error($"this version of FemMag reads format 1, not format {format.Node}.");
    }

    public InputException Error(string cause) => new(Where with { Line = Name == "" ? 1 : Where.Line }, cause);
}
