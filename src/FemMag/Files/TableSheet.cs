using System.Text;
using FemMag.Foundation;

namespace FemMag.Files;

/// <param name="Cells">Trimmed text. A number from a workbook is in its invariant form.</param>
/// <param name="Exact">
/// Which cells a workbook holds as numbers, so that their decimal mark is not in doubt. Null for text.
/// </param>
internal sealed record TableRow(int Line, string[] Cells, bool[]? Exact = null)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether it starts with #, % or //. A spreadsheet's error value, such as #DIV/0! or #N/A, is no comment.</summary>
    public bool IsComment => this[0] is ['%', ..] or ['/', '/', ..] or (['#', ..] and not ([.., '!' or '?'] or "#N/A"));
}

/// <summary>The cells of a text table or of one worksheet, without its empty rows.</summary>
/// <param name="File">The name that messages give.</param>
/// <param name="Separator">What parts the cells of a text table; ' ' for runs of white space, and '\0' in a workbook.</param>
internal sealed record TableSheet(string File, IReadOnlyList<TableRow> Rows, char Separator)
{
    public const int MostColumns = 2000;

    /// <summary>Every sheet of a file. "book.xlsx#Name" picks one worksheet.</summary>
    public static IReadOnlyList<TableSheet> Read(string path, SourceLocation usedAt)
    {
        int hash = path.LastIndexOf('#');
        (string file, string? sheet) = hash > 0 && !Path.Exists(path) && Path.Exists(path[..hash])
            ? (path[..hash], path[(hash + 1)..])
            : (path, null);
        byte[] bytes = TextFile.ReadBytes(file, usedAt);
        return bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]
            ? TableWorkbook.Read(bytes, file, sheet)
            : [Parse(TextFile.Decode(bytes, file), new(file, 1))];
    }

    /// <summary>Whether a path ends as those of tables do.</summary>
    public static bool IsTableName(string path) => path.Split('#').Any(
        part => Path.GetExtension(part)
            .ToUpperInvariant() is ".CSV" or ".TSV" or ".TXT" or ".DAT" or ".XLSX" or ".XLSM" or ".XLS");

    /// <param name="start">Where the text's first line is.</param>
    public static TableSheet Parse(string text, SourceLocation start)
    {
        // Excel's own way of naming the separator.
        char separator = text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > 5
            ? text[4]
            : LikeliestSeparator(text);
        return new(start.File ?? "", Split(text, separator, start, int.MaxValue), separator);
    }

    public SourceLocation Where(TableRow row) => new(File, row.Line);

    // The right separator leaves cells that are numbers. "0,5;1,2" also splits at its commas, but into "5;1".
    private static char LikeliestSeparator(string text)
    {
        (char best, double bestScore) = (',', 0);
        foreach (char separator in "\t;|, ")
        {
            double score = 0;
            foreach (TableRow row in text.Contains(separator, StringComparison.Ordinal)
                ? Split(text, separator, default, 80) : [])
            {
                int filled = row.Cells.Count(cell => cell != ""), numbers = row.Cells.Count(TableNumbers.LooksNumeric);
                score += row.Cells.Length < 2 || (separator == ' ' && numbers < filled) ? 0 : 0.25 + (double)numbers / filled;
            }

            (best, bestScore) = score > bestScore ? (separator, score) : (best, bestScore);
        }

        return best;
    }

    // Tried once per candidate separator, and lenient about stray quotes in titles, which a strict CSV parser is not.
    private static List<TableRow> Split(string text, char separator, SourceLocation start, int mostRows)
    {
        List<TableRow> rows = [];
        List<string> cells = [];
        for (int at = 0, line = start.Line; at < text.Length && rows.Count < mostRows;)
        {
            int first = at;
            cells.Clear();
            do
            {
                cells.Add(NextCell(text, separator, ref at));
            }
            while (at++ < text.Length && text[at - 1] != '\n');

            if (cells.Exists(cell => cell != "") && !cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                rows.Add(new(line, separator == ' ' ? JoinUnits(cells) : [.. cells]));
            }

            line += text.AsSpan(first, Math.Min(at, text.Length) - first).Count('\n');
        }

        return rows;
    }

    private static string NextCell(string text, char separator, ref int at)
    {
        while (at < text.Length && text[at] is ' ' or '\t' && (text[at] != separator || separator == ' '))
        {
            at++;
        }

        string quoted = at < text.Length && text[at] == '"' ? Quoted(text, ref at) : "";
        int length = text.AsSpan(at).IndexOfAny(separator, '\n', separator == ' ' ? '\t' : '\n');
        string rest = text.Substring(at, length < 0 ? text.Length - at : length);
        at += rest.Length;
        return Clean(quoted + rest);
    }

    // A quote that does not close within a few lines is plain text.
    private static string Quoted(string text, ref int at)
    {
        var cell = new StringBuilder();
        for (int i = at + 1, lines = 0; i < text.Length && lines < 4; i++)
        {
            if (text[i] == '"' && (++i == text.Length || text[i] != '"'))
            {
                at = i;
                return cell.ToString();
            }

            lines += text[i] == '\n' ? 1 : 0;
            cell.Append(text[i]);
        }

        return "";
    }

    /// <summary>A cell without the white space and invisible marks that pasting leaves around it.</summary>
    public static string Clean(string cell) => cell.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F').Trim();

    // In "H (A/m)  B (T)", a unit belongs to the word before it.
    private static string[] JoinUnits(List<string> cells)
    {
        List<string> joined = [];
        foreach (string cell in cells.Where(cell => cell is not ("" or "#" or "%")))
        {
            bool unit = cell[0] is '(' or '[' || TableQuantity.Frequency.Find(cell.ToLowerInvariant()) is not null;
            if (unit && joined.Count > 0 && joined[^1][^1] is not (')' or ']'))
            {
                joined[^1] += $" {cell}";
            }
            else
            {
                joined.Add(cell);
            }
        }

        return cells[0] is "#" or "%" && joined.Count > 0 ? [cells[0] + joined[0], .. joined[1..]] : [.. joined];
    }
}
