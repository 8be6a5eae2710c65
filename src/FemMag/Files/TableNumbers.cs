using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// Reads the numbers of one sheet. Whether "1,250" is a fraction or a thousand is settled by the sheet's other cells.
/// </summary>
internal sealed class TableNumbers
{
    private const string Spaces = " \u00A0\u2009\u202F'’";

    private readonly TableSheet sheet;

    // The decimal mark that the sheet uses, or '\0' when it shows none, or both.
    private readonly char mark;

    /// <param name="rows">The rows of data.</param>
    /// <param name="columns">The columns that hold numbers.</param>
    public TableNumbers(TableSheet sheet, IEnumerable<TableRow> rows, IReadOnlyList<int> columns)
    {
        this.sheet = sheet;
        bool point = false, comma = false;
        foreach (TableRow row in rows)
        {
            foreach (int column in columns)
            {
                char shown = IsExact(row, column) ? '\0' : MarkOf(row[column]);
                point = point || (shown == '.' && LooksNumeric(row[column]));
                comma = comma || (shown == ',' && LooksNumeric(row[column]));
            }
        }

        mark = point && comma ? '\0' : comma ? ',' : point || sheet.Separator is ',' or ' ' or '|' ? '.' : '\0';
    }

    public static bool LooksNumeric(string cell) => Parse(cell, MarkOf(cell) is ',' ? ',' : '.') is not null;

    /// <summary>Whether a cell is empty, or holds what datasheets print in place of a figure.</summary>
    public static bool IsGap(string cell) =>
        cell is "" or "-" or "--" or "–" or "—" or "NA" || cell.Equals("n/a", StringComparison.OrdinalIgnoreCase);

    /// <summary>The cell's finite value, or null when it is not a number.</summary>
    public double? Read(TableRow row, int column)
    {
        string cell = row[column];
        char own = IsExact(row, column) ? '.' : MarkOf(cell);
        double? value = Parse(cell, own != '\0' ? own : mark != '\0' ? mark : '.');
        return own != '\0' || mark != '\0' || value is null || value == Parse(cell, ',')
            ? value
            : throw new InputException(
                sheet.Where(row), $"'{cell}' may be {Parse(cell, '.')} or {Parse(cell, ',')}, and the other numbers do not "
                + "settle which is the decimal mark. Use one decimal mark throughout, and no thousands separators.");
    }

    private static bool IsExact(TableRow row, int column) => row.Exact is { } exact && column < exact.Length && exact[column];

    // The decimal mark that a cell proves by itself, or '\0'.
    private static char MarkOf(string cell)
    {
        int last = cell.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return '\0';
        }

        ReadOnlySpan<char> before = cell.AsSpan(0, last).TrimStart("+-−–"), after = cell.AsSpan(last + 1);
        if (before.Contains(cell[last]))
        {
            return cell[last] == '.' ? ',' : '.';
        }

        bool mayGroup = after.Length == 3 && before.Length is >= 1 and <= 3 && before[0] != '0'
            && !after.ContainsAnyExceptInRange('0', '9') && !before.ContainsAnyExceptInRange('0', '9');
        return mayGroup ? '\0' : cell[last];
    }

    private static double? Parse(string cell, char decimalMark)
    {
        if (cell.Length is 0 or > 64)
        {
            return null;
        }

        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        bool fraction = false;
        for (int i = 0; i < cell.Length; i++)
        {
            char c = cell[i];
            if (c == decimalMark || !(c is '.' or ',' || Spaces.Contains(c, StringComparison.Ordinal)))
            {
                fraction |= c == decimalMark;
                plain[length++] = c == decimalMark ? '.' : c is '−' or '–' ? '-' : c is 'D' or 'd' ? 'e' : c;
            }
            else if (fraction || !GroupsThousands(cell, i))
            {
                return null;
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    private static bool GroupsThousands(string cell, int at)
    {
        int before = at - 1 - cell.AsSpan(0, at).LastIndexOfAnyExceptInRange('0', '9');
        int after = cell.AsSpan(at + 1).IndexOfAnyExceptInRange('0', '9') is var run and >= 0 ? run : cell.Length - at - 1;
        return before is >= 1 and <= 3 && after == 3 && cell[0] != '0';
    }
}
