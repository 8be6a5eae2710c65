using System.Collections;
using System.Globalization;
using System.Text;

namespace FemMag.Output;

/// <summary>
/// A JSON object that keeps its keys in order. Values are numbers, booleans, strings, null, lists or other tables.
/// </summary>
internal sealed class JsonTable : OrderedDictionary<string, object?>;

/// <summary>
/// Writes JSON without System.Text.Json, whose start-up is a large part of a short run. A number that is not finite
/// becomes null, and the text is ASCII that is also safe inside an HTML script element.
/// </summary>
internal static class Json
{
    /// <summary>An indented document that ends with a line break.</summary>
    public static string Text(JsonTable document)
    {
        var text = new StringBuilder();
        Append(text, document, 0);
        return text.Append('\n').ToString();
    }

    /// <summary>The shortest digits that read back as the same number.</summary>
    public static string Number(double value) => (value == 0 ? 0 : value).ToString(CultureInfo.InvariantCulture);

    private static void Append(StringBuilder text, object? value, int depth)
    {
        switch (value)
        {
            case JsonTable table:
                AppendTable(text, table, depth);
                break;
            case string words:
                AppendString(text, words);
                break;
            case IEnumerable items:
                AppendList(text, items, depth);
                break;
            default:
                text.Append(value switch
                {
                    null => "null",
                    bool flag => flag ? "true" : "false",
                    int count => Number(count),
                    double number => double.IsFinite(number) ? Number(number) : "null",
                    _ => throw new ArgumentException($"JSON has no form for {value.GetType()}.", nameof(value)),
                });
                break;
        }
    }

    private static void AppendTable(StringBuilder text, JsonTable table, int depth)
    {
        text.Append('{');
        for (int i = 0; i < table.Count; i++)
        {
            (string key, object? value) = table.GetAt(i);
            NewLine(text.Append(i > 0 ? "," : ""), depth + 1);
            AppendString(text, key);
            Append(text.Append(": "), value, depth + 1);
        }

        (table.Count > 0 ? NewLine(text, depth) : text).Append('}');
    }

    // Numbers share a line; sentences and tables get one each.
    private static void AppendList(StringBuilder text, IEnumerable items, int depth)
    {
        bool first = true, tall = false;
        text.Append('[');
        foreach (object? item in items)
        {
            tall = item is string or JsonTable;
            text.Append(first ? "" : tall ? "," : ", ");
            Append(tall ? NewLine(text, depth + 1) : text, item, depth + 1);
            first = false;
        }

        (tall ? NewLine(text, depth) : text).Append(']');
    }

    private static void AppendString(StringBuilder text, string words)
    {
        text.Append('"');
        foreach (char c in words)
        {
            _ = c switch
            {
                '"' or '\\' => text.Append('\\').Append(c),
                < ' ' or > '~' or '<' => text.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture)),
                _ => text.Append(c),
            };
        }

        text.Append('"');
    }

    private static StringBuilder NewLine(StringBuilder text, int depth) => text.Append('\n').Append(' ', 2 * depth);
}
