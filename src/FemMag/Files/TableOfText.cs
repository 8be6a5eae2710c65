using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>A table whose headers are the user's own and whose cells may be text, such as the points of a sweep.</summary>
/// <param name="Rows">
/// As wide as <paramref name="Headers"/>. Numbers are in their invariant form, whatever the file's decimal mark.
/// </param>
internal sealed record TableOfText(string File, int HeaderLine, IReadOnlyList<string> Headers, IReadOnlyList<TableRow> Rows)
{
    /// <summary>Reads the first sheet that has cells. Columns that are wholly empty are left out.</summary>
    public static TableOfText Read(string path, SourceLocation usedAt = default)
    {
        TableSheet sheet = TableSheet.Read(path, usedAt).FirstOrDefault(sheet => sheet.Rows.Count > 0)
            ?? throw new InputException(new(path, 1), "the table is empty.");
        TableRow[] rows = [.. sheet.Rows.Where(row => !row.IsComment)];

        // A title is narrower than the table below it.
        static int Filled(TableRow row) => row.Cells.Count(cell => cell != "");
        int numeric = Array.FindIndex(rows, row => row.Cells.Any(TableNumbers.LooksNumeric) && Filled(row) >= Filled(rows[^1]));
        TableRow header = rows.Take(numeric < 0 ? rows.Length : numeric).MaxBy(Filled)
            ?? throw new InputException(new(sheet.File, sheet.Rows[0].Line), "the table has no header that names its columns.");
        int[] columns = [.. Enumerable.Range(0, header.Cells.Length).Where(i => header[i] != "")];
        rows = [.. rows.Where(row => row.Line > header.Line && !row.Cells.AsSpan().SequenceEqual(header.Cells))];
        if (Array.Find(rows, row => row.Cells.Where((cell, i) => cell != "" && header[i] == "").Any()) is { } stray)
        {
            throw new InputException(sheet.Where(stray), "this row has a cell in a column that has no header.");
        }

        var numbers = new TableNumbers(sheet, rows, columns);
        string Plain(TableRow row, int i) =>
            row[i].All(char.IsAsciiDigit) ? row[i] : numbers.Read(row, i)?.ToString("R", CultureInfo.InvariantCulture) ?? row[i];
        return new(sheet.File, header.Line, [.. columns.Select(i => header[i])],
            [.. rows.Select(row => new TableRow(row.Line, [.. columns.Select(i => Plain(row, i))]))]);
    }

    public SourceLocation Where(TableRow row) => new(File, row.Line);
}
