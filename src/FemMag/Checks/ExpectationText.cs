using System.Text;
using FemMag.Files;
using FemMag.Foundation;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FemMag.Checks;

/// <summary>Edits the expectations in a case's own text. Comments, layout, line ends and encoding stay as they are.</summary>
internal sealed class ExpectationText
{
    private readonly string path, text, newLine;
    private readonly Encoding encoding;
    private readonly Dictionary<string, ValueSyntax> values = [];
    private readonly List<(int Start, int Length, string Text)> edits = [];
    private readonly StringBuilder additions = new();

    // Within the last line of the [expect] table; null where no table has that header.
    private readonly int? tableEnd;

    private ExpectationText(string path, string text, Encoding encoding)
    {
        (this.path, this.text, this.encoding) = (path, text, encoding);
        newLine = text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : text.Contains('\r',
            StringComparison.Ordinal) ? "\r" : "\n";
        DocumentSyntax document = Parse(text);
        Index("", document.KeyValues);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string name = Dotted(table.Name!);
            Index($"{name}.", table.Items);
            tableEnd = name == "expect"
                ? (table.Items.LastOrDefault()?.Value ?? (SyntaxNode)table.Name!).Span.End.Offset
                : tableEnd;
        }
    }

    public static ExpectationText Read(string path)
    {
        byte[] bytes = TextFile.ReadBytes(path);
        string decoded = TextFile.Decode(bytes, path);
        Encoding[] encodings =
            [Encoding.UTF8, CodePagesEncodingProvider.Instance.GetEncoding(TextFile.LegacyCodePage)!, Encoding.Unicode,
                Encoding.BigEndianUnicode];
        Encoding encoding = encodings.FirstOrDefault(candidate => Plain(candidate.GetString(bytes)) == decoded)
            ?? throw new InputException(new(path), "results cannot be recorded in this encoding. Save the case as UTF-8.");
        return new(path, encoding.GetString(bytes), encoding);
    }

    public void SetValue(string key, string digits)
    {
        SourceSpan span = values.GetValueOrDefault($"expect.{key}.value")?.Span
            ?? throw new InputException(new(path), $"the value of '{key}' is written in a way that cannot be replaced.");
        if (values[$"expect.{key}.value"] is BooleanValueSyntax && digits is "0" or "1")
        {
            digits = digits == "1" ? "true" : "false";
        }

        edits.Add((span.Start.Offset, span.End.Offset + 1 - span.Start.Offset, digits));
    }

    public void Add(string key, string entry) =>
        additions.Append(newLine).Append(TomlText.Quote(key)).Append(" = ").Append(entry);

    /// <summary>The new text, as the case reader will see it.</summary>
    public string Edited() => Plain(Apply());

    public void Save()
    {
        // The file behind a link is the one to change, and it keeps its permissions.
        var file = new FileInfo(new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? path);
        UnixFileMode mode = file.UnixFileMode;
        AtomicFile.Write(file.FullName, stream => stream.Write(encoding.GetBytes(Apply())));
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(file.FullName, mode);
        }
    }

    private string Apply()
    {
        var edited = new StringBuilder(text);
        if (additions.Length > 0 && tableEnd is { } end)
        {
            edited.Insert(text.IndexOfAny(['\r', '\n'], end) is >= 0 and var lineEnd ? lineEnd : text.Length, additions);
        }
        else if (additions.Length > 0)
        {
            edited.Append(text.EndsWith(newLine, StringComparison.Ordinal) ? "" : newLine);
            edited.Append(newLine).Append("[expect]").Append(additions).Append(newLine);
        }

        int inserted = edited.Length - text.Length;
        foreach ((int start, int length, string digits) in edits.OrderByDescending(edit => edit.Start))
        {
            int at = start > tableEnd ? start + inserted : start;
            edited.Remove(at, length).Insert(at, digits);
        }

        return edited.ToString();
    }

    private static string Plain(string text) =>
        text.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    // What the case reader forgives is put right character for character, so that every offset holds.
    private static DocumentSyntax Parse(string text)
    {
        string tidy = text.Replace('\uFEFF', ' ').Replace("\r\n", " \n", StringComparison.Ordinal).Replace('\r', '\n');
        DocumentSyntax document = SyntaxParser.Parse(tidy, "", validate: false);
        return document.HasErrors
            ? SyntaxParser.Parse(tidy.Replace(@"\\", "//").Replace("\\\"", "//").Replace('\\', '/'), "", validate: false)
            : document;
    }

    private void Index(string prefix, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string key = prefix + Dotted(pair.Key!);
            values[key] = pair.Value!;
            if (pair.Value is InlineTableSyntax inline)
            {
                Index($"{key}.", inline.Items.Select(item => item.KeyValue!));
            }
        }
    }

    private static string Dotted(KeySyntax key) => string.Join('.', key.DotKeys.Select(item => item.Key).Prepend(key.Key)
        .Select(part => part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value));
}
