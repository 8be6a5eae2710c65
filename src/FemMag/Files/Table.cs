using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// The numbers of a CSV, TSV or Excel table, in the units of the clean file, however it was saved. Every table that
/// FemMag reads comes through here or through <see cref="TableOfText"/>.
/// </summary>
internal sealed class Table
{
    private readonly TableSheet sheet;
    private readonly TableLayout layout;
    private readonly TableColumn[] wanted;
    private readonly List<double>[] values;
    private readonly List<int> lines = [];
    private readonly List<string> warnings = [];
    private readonly Dictionary<string, int> labels = [];

    private Table(TableSheet sheet, TableLayout layout, TableColumn[] wanted, double? density)
    {
        (this.sheet, this.layout, this.wanted) = (sheet, layout, wanted);
        values = Array.ConvertAll(wanted, _ => new List<double>());
        List<int> columns = [];
        for (int i = 0; i < layout.Width; i++)
        {
            if (layout.Uses(i))
            {
                columns.Add(i);
            }
        }

        List<TableRow> rows = DataRows(columns);
        var numbers = new TableNumbers(sheet, rows, columns);
        foreach (TableSource?[] block in layout.Blocks)
        {
            double[] factors = new double[block.Length];
            for (int k = 0; k < block.Length; k++)
            {
                factors[k] = block[k] is { } source ? Factor(source, k, density) : 1;
            }

            rows.ForEach(row => Add(row, block, factors, numbers));
        }

        if (Count == 0)
        {
            throw new InputException(layout.Where, "the table has no complete row of numbers below its header.");
        }

        RefuseImplausibleTesla();
        warnings.AddRange(layout.Overlooked()
            .Select(text => layout.Where.Prefix($"the column '{Excerpt(text)}' is not understood, and is left out.")));
    }

    public int Count => lines.Count;

    /// <summary>What had to be assumed, such as a unit that the table does not state. Pass these on to the user.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Whether the loss was given per volume, and so depends on the density.</summary>
    public bool UsedDensity { get; private set; }

    /// <param name="path">"book.xlsx#Name" picks a worksheet; otherwise the only one that has the columns is read.</param>
    /// <param name="usedAt">Where the path was written; default for the command line.</param>
    /// <param name="density">[kg/m³], for a loss that is given per volume.</param>
    public static Table Read(string path, SourceLocation usedAt, TableColumn[] columns, double? density = null) =>
        Of(TableSheet.Read(path, usedAt), columns, density);

    public static Table Of(IReadOnlyList<TableSheet> sheets, TableColumn[] columns, double? density = null)
    {
        TableLayout?[] layouts = [.. sheets.Select(sheet => TableLayout.Find(sheet, columns))];
        TableLayout[] complete = [.. layouts.OfType<TableLayout>().Where(layout => layout.IsComplete)];
        return complete switch
        {
            [] => throw Array.Find(layouts, layout => layout is not null)?.MissingColumn()
                ?? new InputException(new(sheets[0].File, 1),
                $"the table {(sheets[0].Rows.Count == 0 ? "is empty" : "has no header")}. Its first row should be "
                + $"{string.Join(",", columns.Where(column => !column.Optional).Select(column => column.Name))}."),
            [{ Ambiguity: { } cause } only] => throw new InputException(only.Where, cause),
            [var only] => new(sheets[Array.IndexOf(layouts, only)], only, columns, density),
            _ => throw new InputException(complete[0].Where,
                "several sheets hold such a table. Name one: "
                    + $"{string.Join(" or ", complete.Select(one => $"'{one.Where.File}'"))}."),
        };
    }

    /// <summary>Enough of a cell for a message.</summary>
    public static string Excerpt(string cell) => (cell.Length > 40 ? cell[..37] + "..." : cell).ReplaceLineEndings(" ");

    public bool Has(TableColumn column) => layout.Blocks[0][IndexOf(column)] is not null;

    /// <summary>Whether a column of flux density holds J rather than B.</summary>
    public bool IsPolarisation(TableColumn column) => layout.Blocks[0][IndexOf(column)] is { IsFallback: true };

    /// <summary>The column's values, row by row. Those of an absent optional column are NaN.</summary>
    public double[] Numbers(TableColumn column) => values[IndexOf(column)].ToArray();

    public SourceLocation Where(int row) => new(sheet.File, lines[row]);

    private int IndexOf(TableColumn column) => Array.FindIndex(wanted, other => other.Name == column.Name);

    // Comments and repeats of the header are left out, and so are the notes below the last row of numbers.
    private List<TableRow> DataRows(List<int> columns)
    {
        TableRow[] header = [.. sheet.Rows.Take(layout.FirstRow)];
        List<TableRow> rows = [.. sheet.Rows.Skip(layout.FirstRow).Where(row => !row.IsComment
            && columns.Exists(column => row[column] != "")
            && !Array.Exists(header, above => above.Cells.AsSpan().SequenceEqual(row.Cells)))];
        while (rows.Count > 0 && IsNote(rows[^1], columns.Count))
        {
            rows.RemoveAt(rows.Count - 1);
        }

        int width = Math.Max(header[^1].Cells.Length, layout.Width);
        if (sheet.Separator != '\0' && rows.Find(row => row.Cells.Skip(width).Any(TableNumbers.LooksNumeric)) is { } wide)
        {
            throw new InputException(sheet.Where(wide), $"this row has {wide.Cells.Length} cells, but the header has {width}."
                + (sheet.Separator == ',' ? " Numbers with commas in them need quotes, or semicolons between the cells." : ""));
        }

        // Between spaces, nothing shows which cell of a short row is the empty one.
        return sheet.Separator == ' ' && rows.Find(row => row.Cells.Length < width) is { } narrow
            ? throw new InputException(sheet.Where(narrow),
                $"this row has {narrow.Cells.Length} cells, but the header has {width}. Write '-' in an empty cell.")
            : rows;
    }

    // Words that are too few or too long to be a spoilt row of numbers.
    private static bool IsNote(TableRow row, int columns) => !row.Cells.Any(TableNumbers.LooksNumeric)
        && (row.Cells.Count(cell => cell != "") < Math.Max(columns, 2) || row.Cells.Any(cell => cell.Length > 12))
        && char.IsLetter(string.Concat(row.Cells).TrimStart('*', '(', ' ', '©').FirstOrDefault());

    private double Factor(TableSource source, int k, double? density)
    {
        TableColumn column = wanted[k];
        TableUnit? unit = source.Unit ?? UnitStatedElsewhere(k);
        if (unit is null && column.Quantity.Unit != "")
        {
            string name = source.Index < 0 || k == layout.Spread ? column.Name : layout.Heading(source.Index);
            string warning = layout.Where.Prefix($"no unit is given for '{name}', so it is read in {column.Quantity.Unit}.");
            warnings.AddRange(warnings.Contains(warning) ? [] : [warning]);
        }

        UsedDensity |= unit is { PerVolume: true };
        return unit is { PerVolume: true }
            ? unit.Factor / density
                ?? throw new InputException(layout.Where, "the loss is given per volume, so the material needs a density.")
            : unit?.Factor ?? 1;
    }

    private TableUnit? UnitStatedElsewhere(int k) =>
        layout.TextAbove().SelectMany(text => text.Mentions(wanted[k].Quantity)).Distinct().ToArray() switch
        {
            [] => null,
            [var only] => only,
            _ => throw new InputException(layout.Where,
                $"the text above the table names several units for '{wanted[k].Name}'. Give the unit in each header."),
        };

    private void Add(TableRow row, TableSource?[] block, double[] factors, TableNumbers numbers)
    {
        for (int k = 0; k < block.Length; k++)
        {
            if (block[k] is { Index: >= 0 and var i } && TableNumbers.IsGap(row[i])
                && (wanted[k].Gaps == TableGaps.SkipRow || k == layout.Spread))
            {
                return;
            }
        }

        for (int k = 0; k < block.Length; k++)
        {
            double value = block[k] is not { } source ? double.NaN
                : source.Index < 0 ? factors[k] * source.Constant
                : Cell(row, source.Index, wanted[k], factors[k], numbers);
            values[k].Add(Math.Abs(value) > 1e30 ? throw new InputException(
                sheet.Where(row), $"{value:G3} is too large for '{wanted[k].Name}'.") : value);
        }

        lines.Add(row.Line);
    }

    private double Cell(TableRow row, int index, TableColumn column, double factor, TableNumbers numbers)
    {
        string cell = row[index];
        if (TableNumbers.IsGap(cell) || (column.Gaps == TableGaps.Keep && cell.Equals("nan", StringComparison.OrdinalIgnoreCase)))
        {
            return column.Gaps == TableGaps.Keep
                ? double.NaN
                : throw new InputException(sheet.Where(row), $"this row has no value for '{column.Name}'.");
        }

        if (column.Quantity == TableQuantity.Label)
        {
            labels.TryAdd(cell, labels.Count);
            return labels[cell];
        }

        return factor * numbers.Read(row, index) ?? WithOwnUnit(row, cell, column, numbers) ?? throw new InputException(
            sheet.Where(row), $"'{Excerpt(cell)}' is not a finite number, in the column '{column.Name}'.");
    }

    // A cell such as "50 Hz" or "1 kHz".
    private static double? WithOwnUnit(TableRow row, string cell, TableColumn column, TableNumbers numbers)
    {
        int end = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return new TableHeading(cell[end..]).Match(column) is { Unit: { PerVolume: false } unit, Rank: HeadingMatch.UnitAlone }
            ? unit.Factor * numbers.Read(new(row.Line, [cell[..end]]), 0)
            : null;
    }

    private void RefuseImplausibleTesla()
    {
        for (int k = 0; k < wanted.Length; k++)
        {
            int row = values[k].FindIndex(value => Math.Abs(value) > 5);
            if (row >= 0 && wanted[k].Quantity == TableQuantity.FluxDensity && layout.Blocks[0][k] is { Unit: null }
                && UnitStatedElsewhere(k) is null)
            {
                throw new InputException(Where(row),
                    $"{values[k][row]:G6} is too large for tesla. Give the unit in the header: {wanted[k].Quantity.Choices}.");
            }
        }
    }
}
