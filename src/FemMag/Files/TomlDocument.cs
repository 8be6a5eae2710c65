using System.Text;
using FemMag.Foundation;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FemMag.Files;

/// <summary>Turns TOML text into <see cref="TomlNode"/>s, by way of Tomlyn's syntax tree.</summary>
internal static class TomlDocument
{
    public const int SizeLimit = 4 * TextFile.Megabyte;
    public const int MaxKeyParts = 32;

    private static readonly string[] FileEndings =
        [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".toml", ".msh", ".dxf", ".node", ".ele", ".poly"];

    public static TomlNode Read(string path, SourceLocation usedAt = default) =>
        Parse(TextFile.Read(path, usedAt, SizeLimit), path);

    public static TomlNode Parse(string text, string file) => Parse(text, line => new(file, line));

    /// <summary>One value as typed on a command line, or null when it is not TOML.</summary>
    public static TomlNode? ParseValue(string text, SourceLocation where)
    {
        try
        {
            return Parse($"value = {text}", _ => where).Entries is { Count: 1 } entries ? entries["value"] : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static TomlNode Parse(string text, Func<int, SourceLocation> at)
    {
        DocumentSyntax document = Syntax(text.Contains('\\', StringComparison.Ordinal) ? KeepWindowsPaths(text) : text, at);
        var root = new TomlNode(TomlKind.Table, at(0));
        foreach (KeyValueSyntax pair in document.KeyValues)
        {
            Add(root, pair, at);
        }

        foreach (TableSyntaxBase header in document.Tables)
        {
            TomlNode table = Open(root, header, at(header.Span.Start.Line + 1));
            foreach (KeyValueSyntax pair in header.Items)
            {
                Add(table, pair, at);
            }
        }

        return root;
    }

    private static DocumentSyntax Syntax(string text, Func<int, SourceLocation> at)
    {
        try
        {
            DocumentSyntax document = SyntaxParser.Parse(text, "", validate: false);
            return document.HasErrors ? throw new TomlException(document.Diagnostics) : document;
        }
        catch (TomlException e)
        {
            DiagnosticMessage? first = e.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error);
            int line = Math.Max(1, first is null ? e.Line ?? 1 : first.Span.Start.Line + 1);
            string cause = (first?.Message ?? e.Message).ReplaceLineEndings(" ").TrimEnd('.');
            string hint = Hint(text.Split('\n').ElementAtOrDefault(line - 1) ?? "");
            throw new InputException(at(line), $"this is not valid TOML: {cause[..Math.Min(cause.Length, 200)]}.{hint}");
        }
    }

    private static string Hint(string line) => line.Split('#')[0].Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        _ when line.Contains('\u00A0', StringComparison.Ordinal) => " Replace the no-break space on this line with a plain one.",
        _ when line.AsSpan().ContainsAny("“”‘’„") => " Use straight quotes.",
        [var key, ..] when !Ascii.IsValid(key) || (key.Contains(' ') && key.StartsWith('[')) =>
            " Put a name with accents or spaces in quotes.",
        [_, [not ('[' or '{' or '"' or '\''), ..] value] => value.Contains(',')
            ? " Write decimals with a point, and lists in [brackets]."
            : " Put text and expressions in quotes.",
        _ => "",
    };

    // People paste "tables\bh.csv" into a basic string, where TOML would read \b as a backspace and refuse \s.
    private static string KeepWindowsPaths(string text) => string.Join('\n', text.Split('\n').Select(line =>
        line.Contains("\\\"", StringComparison.Ordinal) ? line : string.Join('"', line.Split('"').Select((part, i) =>
            i % 2 == 1 && FileEndings.Any(ending => part.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
                ? Slashed(part)
                : part))));

    private static string Slashed(string path) =>
        path.Contains(@"\\", StringComparison.Ordinal) ? path : string.Concat(path.Split('\\').Select(
        (part, i) =>
            i == 0 ? part : (part is ['u', _, _, _, _, ..] && part[1..5].All(char.IsAsciiHexDigit) ? "\\" : "/") + part));

    private static TomlNode Open(TomlNode root, TableSyntaxBase header, SourceLocation where)
    {
        (TomlNode parent, string key) = Descend(root, header.Name!, where);
        var table = new TomlNode(TomlKind.Table, where);
        TomlNode? earlier = parent.Entries.GetValueOrDefault(key);
        if (header is TableArraySyntax && earlier is null or { Kind: TomlKind.List })
        {
            (parent.Entries[key] = earlier ?? new(TomlKind.List, where)).Items.Add(table);
            return table;
        }

        // A table may be opened again; a key may not be set again.
        return header is TableSyntax && earlier is null or { Kind: TomlKind.Table }
            ? parent.Entries[key] = earlier ?? table
            : throw Repeated(key, earlier!, where);
    }

    private static void Add(TomlNode table, KeyValueSyntax pair, Func<int, SourceLocation> at)
    {
        SourceLocation where = at(pair.Span.Start.Line + 1);
        (TomlNode parent, string key) = Descend(table, pair.Key!, where);
        if (!parent.Entries.TryAdd(key, Value(pair.Value ?? throw new InputException(where, $"'{key}' has no value."), at)))
        {
            throw Repeated(key, parent.Entries[key], where);
        }
    }

    // The table that holds the last part of a dotted key, and that part.
    private static (TomlNode Table, string Key) Descend(TomlNode table, KeySyntax dotted, SourceLocation where)
    {
        if (dotted.DotKeys.ChildrenCount >= MaxKeyParts)
        {
            throw new InputException(where, $"a key has more parts than the limit of {MaxKeyParts}.");
        }

        string key = Part(dotted.Key);
        foreach (DottedKeyItemSyntax next in dotted.DotKeys)
        {
            TomlNode child = table.Entries.GetValueOrDefault(key) ?? (table.Entries[key] = new(TomlKind.Table, where));
            table = child switch
            {
                { Kind: TomlKind.Table } => child,
                { Kind: TomlKind.List, Items: [.., { Kind: TomlKind.Table } last] } => last,
                _ => throw Repeated(key, child, where),
            };
            key = Part(next.Key);
        }

        return (table, key);
    }

    private static string Part(BareKeyOrStringValueSyntax? key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";

    private static TomlNode Value(ValueSyntax syntax, Func<int, SourceLocation> at)
    {
        SourceLocation where = at(syntax.Span.Start.Line + 1);
        switch (syntax)
        {
            case StringValueSyntax text: return new(TomlKind.Text, where) { Text = text.Value ?? "" };
            case IntegerValueSyntax integer: return new(TomlKind.Number, where) { Number = integer.Value };
            case FloatValueSyntax number: return new(TomlKind.Number, where) { Number = number.Value };
            case BooleanValueSyntax flag: return new(TomlKind.Boolean, where) { Number = flag.Value ? 1 : 0 };
            case ArraySyntax array:
                return new(TomlKind.List, where)
                {
                    Items = [.. array.Items.Select(
                        item => Value(item.Value ?? throw new InputException(where, "a list has an empty item."), at))],
                };
            case InlineTableSyntax inline:
                var table = new TomlNode(TomlKind.Table, where);
                foreach (InlineTableItemSyntax item in inline.Items)
                {
                    Add(table, item.KeyValue!, at);
                }

                return table;
            default: throw new InputException(where, "no key takes a date or a time. Put text in quotes.");
        }
    }

    private static InputException Repeated(string key, TomlNode earlier, SourceLocation where) =>
        new(where, $"'{key}' is already given on line {earlier.Where.Line}.");
}
