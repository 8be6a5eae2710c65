using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>The E&amp;S table of one frequency, and the records that it comes from.</summary>
/// <param name="Uncovered">The rows that no record lies near.</param>
internal sealed record IdentifiedTable(
    double Frequency, IReadOnlyList<MeasuredLocus> Loci, NominalGrid Grid, IReadOnlyList<EsRow> Rows,
    IReadOnlySet<EsRow> Uncovered)
{
    public double Coverage => 1 - (double)Uncovered.Count / Rows.Count;
}

/// <summary>An E&amp;S table from the waveforms of a 2D sheet tester.</summary>
internal sealed class Identification
{
    // A top level with less than this share of the best level's coverage would be mostly extrapolation.
    private const double LeastCoverage = 0.6;

    private readonly List<string> warnings = [];

    /// <param name="fundamentalOnly">
    /// Whether to take the fundamental of H over that of B, rather than the energy and loss integrals.
    /// </param>
    public Identification(IReadOnlyList<TesterRecord> records, NominalGrid grid, bool fundamentalOnly = false)
    {
        TesterRecord[] timed = RecordFrequencies.Complete(records);
        var loci = new MeasuredLocus[timed.Length];
        for (int i = 0; i < loci.Length; i++)
        {
            loci[i] = MeasuredLocus.Of(timed[i], fundamentalOnly);
        }

        CheckSigns(loci);
        Tables = [.. loci.Where(locus => locus.Row.Weighted(locus.Row.Real) > 0)
            .GroupBy(locus => locus.Row.Frequency).OrderBy(group => group.Key).Select(group => Tabulate([.. group], grid))];
        Table = new([.. Tables.SelectMany(table => table.Rows)]);
        warnings.AddRange(Table.Warnings);
    }

    public IReadOnlyList<IdentifiedTable> Tables { get; }

    /// <summary>The tables as a solve will use them.</summary>
    public EsTable Table { get; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>How far each record lies from the finished table, relative to the table: in H, and in loss.</summary>
    public (double[] Field, double[] Loss) Misses(IdentifiedTable table)
    {
        IPhasorLaw law = Table.At(table.Frequency);
        List<double> field = [], loss = [];
        foreach (EsRow row in table.Loci.Select(locus => locus.Row))
        {
            Phasor2 b = new FluxEllipse(row.BMax, double.DegreesToRadians(row.Theta), row.Alpha).ToPhasor();
            Phasor2 h = law.Evaluate(b, out _);
            var nu = row.Reluctivities(Math.Tau * table.Frequency);
            var measured = new Phasor2(nu.X * b.X, nu.Y * b.Y);
            field.Add(Math.Sqrt((measured - h).NormSquared / h.NormSquared));
            loss.Add(Math.Abs(measured.Dot(b.TimesJ) / h.Dot(b.TimesJ) - 1));
        }

        return ([.. field], [.. loss]);
    }

    private void CheckSigns(MeasuredLocus[] loci)
    {
        MeasuredLocus[] inverted = Array.FindAll(loci, locus => locus.Row.Weighted(locus.Row.Real) <= 0);
        MeasuredLocus[] active = Array.FindAll(loci, locus => locus.Row.Dissipation < 0);
        if (inverted.Length > 0.1 * loci.Length || active.Length > 0.45 * loci.Length)
        {
            throw new InputException((inverted.Length > 0 ? inverted : active)[0].Row.Where,
                $"H opposes B in {inverted.Length} of the {loci.Length} records, "
                + $"and {active.Length} have a negative loss. Check the sign and the axis of each channel, "
                + "and that time runs forward.");
        }

        if (inverted.Length > 0)
        {
            warnings.Add(inverted[0].Row.Where.Prefix(
                $"H opposes B in this record. Such records are left out: {inverted.Length} in all."));
        }

        if (active.Length > 0)
        {
            warnings.Add(active[0].Row.Where.Prefix(
                $"this record has a negative loss ({active.Length} in all), as noise or misaligned sensors give "
                + "in saturation. The table's loss is held at zero or above. Measure both senses of rotation to cancel a "
                + "misalignment."));
        }

        if (loci.MaxBy(locus => locus.Distortion) is { Distortion: > 0.1 } worst)
        {
            warnings.Add(worst.Row.Where.Prefix(
                $"B has {worst.Distortion:0%} of harmonics in this record, but an E&S table is for sinusoidal flux."));
        }
    }

    private IdentifiedTable Tabulate(MeasuredLocus[] loci, NominalGrid wanted)
    {
        NominalGrid grid = wanted.For([.. loci.Select(locus => locus.Row.Alpha < 0 ? locus.Row.Mirrored : locus.Row)]);
        (double frequency, SourceLocation file) = (loci[0].Row.Frequency, loci[0].Row.Where with { Line = 0 });
        if (grid.Levels!.Length == 0 || grid.Angles!.Length < 2)
        {
            throw new InputException(
                loci[0].Row.Where, $"the {loci.Length} records at {frequency:G6} Hz are too few for a table. "
                + "It needs loci along and across the rolling direction at least.");
        }

        var kriging = new LocusKriging(loci, grid);
        int ratios = grid.Ratios!.Length, perLevel = grid.Angles.Length * ratios;
        var nodes = new (EsRow Row, bool Covered)[grid.Levels.Length * perLevel];
        Workers.For(nodes.Length,
            i => nodes[i] = kriging.At(grid.Levels[i / perLevel], grid.Angles[i % perLevel / ratios], grid.Ratios[i % ratios]));
        int[] covered = [.. nodes.Chunk(perLevel).Select(level => level.Count(node => node.Covered))];
        int kept = wanted.Levels?.Length ?? 1 + Array.FindLastIndex(covered, count => count >= LeastCoverage * covered.Max());
        if (kept < covered.Length)
        {
            warnings.Add($"at {frequency:G6} Hz the table ends at {grid.Levels[kept - 1]:G4} T, "
                + "since too few loci were measured above it.");
        }

        EsRow[] rows = [.. nodes.Take(kept * perLevel).Select(node => node.Row with { Where = file })];
        HashSet<EsRow> uncovered = [.. rows.Where((_, i) => !nodes[i].Covered)];
        if (uncovered.Count > 0)
        {
            warnings.Add($"at {frequency:G6} Hz no record lies near {uncovered.Count} of the {rows.Length} rows. "
                + "They are estimated, and marked as synthesised.");
        }

        return new(frequency, loci, grid with { Levels = grid.Levels[..kept] }, rows, uncovered);
    }
}
