using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>Where a wanted column's values come from: a column of the sheet, or a figure in a header such as "50 Hz".</summary>
/// <param name="Index">The sheet's column, or -1 for <paramref name="Constant"/>.</param>
internal sealed record TableSource(int Index, TableUnit? Unit = null, bool IsFallback = false, double Constant = 0)
{
    /// <summary>Whether the header names the quantity, and not only its unit.</summary>
    public bool IsNamed { get; init; }
}

/// <summary>
/// Finds a sheet's header, and which of its columns hold what. A column per frequency gives a block per frequency.
/// </summary>
internal sealed class TableLayout
{
    private const int MostRowsAbove = 100, MostHeaderRows = 3;

    private readonly TableSheet sheet;
    private readonly IReadOnlyList<TableColumn> wanted;
    private readonly string[] texts;
    private readonly TableHeading[] headings;
    private readonly TableSource?[] plain;

    private TableLayout(TableSheet sheet, IReadOnlyList<TableColumn> wanted, int top, int firstRow)
    {
        (this.sheet, this.wanted, FirstRow) = (sheet, wanted, firstRow);
        TableRow[] header = [.. sheet.Rows.Take(top..firstRow)];
        Where = sheet.Where(header[0]);
        int width = 0;
        Array.ForEach(header, row => width = Math.Max(width, row.Cells.Length));
        texts = new string[Math.Min(width, TableSheet.MostColumns)];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = string.Join(" | ", header.Select(row => row[i]).Where(cell => cell != ""));
        }

        headings = Array.ConvertAll(texts, text => new TableHeading(text));
        plain = new TableSource?[wanted.Count];
        for (int rank = 0; rank <= HeadingMatch.UnitAlone; rank++)
        {
            BindPlain(rank);
        }

        Blocks = Unpivot() ?? [plain];
        Missing = [.. wanted.Where((column, k) => !column.Optional && Blocks[0][k] is null)];
    }

    /// <summary>The index of the first row below the header.</summary>
    public int FirstRow { get; }

    public SourceLocation Where { get; }

    /// <summary>For each block, the source of each wanted column, or null.</summary>
    public List<TableSource?[]> Blocks { get; }

    /// <summary>The wanted column that the blocks spread over several of the sheet's, or -1.</summary>
    public int Spread { get; private set; } = -1;

    /// <summary>Why the header cannot be trusted although it names every column.</summary>
    public string? Ambiguity { get; private set; }

    public bool IsComplete => Missing.Length == 0 && Blocks[0].Any(source => source is not null);

    public int Width => Array.FindLastIndex(texts, text => text != "") + 1;

    private TableColumn[] Missing { get; }

    // Being complete counts first, then more columns, then more stated units and names.
    private int Score => (IsComplete ? 1000 : 0)
        + Blocks[0].Sum(source => source is null ? 0 : 20 + (source.Unit is null ? 0 : 2) + (source.IsNamed ? 1 : 0))
        + (Spread >= 0 ? Math.Min(Blocks.Count, 9) : 0);

    /// <summary>
    /// The first header that names every column; else the one that comes nearest; null for a sheet that has none.
    /// </summary>
    public static TableLayout? Find(TableSheet sheet, IReadOnlyList<TableColumn> wanted)
    {
        TableLayout? best = null;
        for (int first = 1; first <= Math.Min(sheet.Rows.Count, MostRowsAbove) && best is not { IsComplete: true }; first++)
        {
            bool dataFollows = first == sheet.Rows.Count || Array.Exists(sheet.Rows[first].Cells, TableNumbers.LooksNumeric);
            for (int top = first - 1; dataFollows && top >= Math.Max(first - MostHeaderRows, 0); top--)
            {
                // Bare numbers may stand in a header, as frequencies, but only below words.
                if (sheet.Rows[top].Cells.All(cell => TableNumbers.IsGap(cell) || TableNumbers.LooksNumeric(cell)))
                {
                    continue;
                }

                var layout = new TableLayout(sheet, wanted, top, first);
                best = best is null || layout.Score > best.Score ? layout : best;
            }
        }

        return best;
    }

    public string Heading(int index) => texts[index].Replace(" | ", " ", StringComparison.Ordinal);

    /// <summary>
    /// The headers that give a frequency like the blocks' own, but are neither understood nor plainly of another quantity.
    /// </summary>
    public IEnumerable<string> Overlooked() =>
        texts.Where((_, i) => Spread >= 0 && !Uses(i) && headings[i].Extract(TableQuantity.Frequency) is not null
            && !headings[i].Has("va a h oe w kw u mu ur permeability"));

    /// <summary>Whether some block reads the sheet's column <paramref name="index"/>.</summary>
    public bool Uses(int index) => Blocks.Exists(block => Array.Exists(block, source => source?.Index == index));

    /// <summary>All the text above the data, titles included.</summary>
    public IEnumerable<TableHeading> TextAbove() =>
        sheet.Rows.Take(FirstRow).SelectMany(row => row.Cells).Where(cell => cell != "").Select(cell => new TableHeading(cell));

    public InputException MissingColumn()
    {
        TableColumn column = Missing.FirstOrDefault() ?? wanted[0];
        int near = Array.FindIndex(headings, heading => heading.Has(column.Words) || heading.Has(column.Fallback));
        string found = string.Join(", ", Enumerable.Range(0, Math.Min(Width, 12)).Select(i => $"'{Table.Excerpt(Heading(i))}'"));
        return new(Where, near >= 0 && !IsTaken(near)
            ? $"the column '{column.Name}' is missing. '{Table.Excerpt(Heading(near))}' is not understood as it: "
                + $"its unit may be {column.Quantity.Choices}."
            : $"the column '{column.Name}' is missing. The header has {found}.");
    }

    private bool IsTaken(int index) => Array.Exists(plain, source => source?.Index == index);

    private void BindPlain(int rank)
    {
        for (int k = 0; k < wanted.Count; k++)
        {
            for (int i = 0, bound = -1; i < headings.Length && (plain[k] is null || bound >= 0); i++)
            {
                if (headings[i].IsEmpty || IsTaken(i) || headings[i].Match(wanted[k]) is not { } match || match.Rank != rank)
                {
                    continue;
                }

                // The same quantity in two units, as American datasheets give it, is no conflict.
                if (bound >= 0 && match.Unit == plain[k]!.Unit)
                {
                    Ambiguity ??= $"both column {bound + 1} ('{Heading(bound)}') and column {i + 1} ('{Heading(i)}') look like "
                        + $"'{wanted[k].Name}'. "
                        + "Remove one, or say in each header what sets it apart, such as '50 Hz'.";
                }
                else if (bound < 0)
                {
                    plain[k] = new(i, match.Unit, rank == HeadingMatch.Fallback) { IsNamed = rank < HeadingMatch.UnitAlone };
                    bound = i;
                }
            }
        }
    }

    // The datasheet layout: one quantity in many columns, whose headers give the frequency, the angle or the flux density.
    private List<TableSource?[]>? Unpivot()
    {
        int value = -1;
        for (int k = 0; k < wanted.Count; k++)
        {
            bool spreads = wanted[k].Quantity == TableQuantity.Loss || wanted[k].Quantity == TableQuantity.FieldStrength
                || (value < 0 && wanted[k].Quantity == TableQuantity.FluxDensity);
            value = spreads && plain[k] is null ? k : value;
        }

        List<TableSource?[]> blocks = [];
        for (int i = 0; i < headings.Length && value >= 0; i++)
        {
            if (!IsTaken(i) && Block(i, value) is { } block)
            {
                blocks.Add(block);
            }
        }

        if (blocks.Count == 0)
        {
            return null;
        }

        if (blocks.Exists(block => block.Where((source, k) => source is null != blocks[0][k] is null).Any()))
        {
            Ambiguity ??= "some headers give a frequency or an angle that others lack.";
        }

        Spread = value;
        return blocks;
    }

    private TableSource?[]? Block(int index, int value)
    {
        TableSource?[] block = [.. plain];
        TableHeading rest = headings[index];
        bool qualified = false;
        for (int k = 0; k < wanted.Count; k++)
        {
            if (k != value && plain[k] is null && rest.Extract(wanted[k].Quantity) is var (figure, remainder))
            {
                bool polarisation = wanted[k].Fallback != "" && TextAbove().Any(text => text.Has(wanted[k].Fallback));
                (block[k], rest, qualified) = (new(-1, new("", 1), polarisation, figure), remainder, true);
            }
        }

        int frequency = wanted.ToList().FindIndex(column => column.Quantity == TableQuantity.Frequency);
        if (!qualified && frequency >= 0 && !wanted[frequency].Optional && plain[frequency] is null
            && rest.ExtractBareNumber() is var (number, others))
        {
            (block[frequency], rest, qualified) = (new(-1, Constant: number), others, true);
        }

        // "Loss (W/kg)" or "Frequency (Hz)", merged over all the columns, lands in the first one's header.
        HeadingMatch? match = rest.Match(wanted[value])
            ?? (frequency >= 0 && rest.Match(wanted[frequency]) is not null ? new(null, 0) : null);
        block[value] = match is var (unit, rank) ? new(index, unit, rank == HeadingMatch.Fallback) : null;
        return qualified && match is not null ? block : null;
    }
}
