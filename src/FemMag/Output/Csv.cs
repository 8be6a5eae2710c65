namespace FemMag.Output;

/// <summary>Writes CSV that reads the same in any locale, and whose text cells a spreadsheet never runs as formulas.</summary>
internal static class Csv
{
    /// <summary>A cell of words: behind an apostrophe if it would start a formula, and quoted where it must be.</summary>
    public static string Text(string words)
    {
        bool isFormula = words.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        string cell = isFormula || words is ['\t' or '\r', ..] ? $"'{words}" : words;

        // Spreadsheets in some locales split at a semicolon or a tab, which would start a new cell.
        bool needsQuotes = cell.Any(c => c is ',' or ';' or '\t' or '"' or '\r' or '\n');
        return needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>A cell with every digit of a figure, or an empty one where there is no value.</summary>
    public static string Number(double? figure) => figure is { } value && double.IsFinite(value) ? Json.Number(value) : "";

    public static string Cell(ResultValue value) => value.IsText ? Text(value.Text) : value.Text;

    /// <summary>A line of cells that <see cref="Text"/>, <see cref="Number"/> or <see cref="Cell"/> made.</summary>
    public static void WriteRow(TextWriter output, IEnumerable<string> cells)
    {
        output.Write(string.Join(',', cells));
        output.Write('\n');
    }

    /// <summary>A table of figures, from named columns of one length.</summary>
    public static void WriteColumns(TextWriter output, IReadOnlyList<CsvColumn> columns)
    {
        WriteRow(output, columns.Select(column => Text(column.Name)));
        for (int i = 0; i < columns[0].Values.Count; i++)
        {
            WriteRow(output, columns.Select(column => Number(column.Values[i])));
        }
    }
}

internal sealed record CsvColumn(string Name, IReadOnlyList<double> Values);
