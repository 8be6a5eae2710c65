using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

/// <summary>Tables of H and B: magnetisation curves and hysteresis loops.</summary>
internal static class CurveTables
{
    // No known material is polarised further [T].
    private const double MostPolarisation = 2.6;

    private const int MostDirections = 19;

    public static TableColumn Angle { get; } = TableColumn.Angle with { Optional = true };

    public static TableColumn[] CurveColumns { get; } =
    [
        TableColumn.FieldStrength with { Gaps = TableGaps.SkipRow }, TableColumn.FluxDensity with { Gaps = TableGaps.SkipRow },
        TableColumn.Frequency with { Optional = true }, Angle,
    ];

    /// <summary>Each row's angle from the rolling direction, folded into 0° to 90°; 0 when the table gives none.</summary>
    public static double[] Angles(Table table)
    {
        static double Fold(double angle) => double.IsNaN(angle) ? 0 : Math.Round(90 - Math.Abs(90 - EsRow.Reduce(angle)), 2);
        double[] angles = Array.ConvertAll(table.Numbers(Angle), Fold);
        return Values.Distinct(angles) is [0, ..] and { Length: <= MostDirections }
            ? angles
            : throw new InputException(
                table.Where(0), $"a table by angle needs the rolling direction, 0°, and at most {MostDirections} directions.");
    }

    /// <summary>
    /// A curve per direction, by rising angle. Of curves at several frequencies, the lowest is the nearest to the static one.
    /// </summary>
    public static List<DirectionalCurve> Curves(MaterialEntries entries, TomlValue value)
    {
        Table table = entries.Table(value, CurveColumns);
        double[] angles = Angles(table), frequency = table.Numbers(TableColumn.Frequency);
        List<DirectionalCurve> curves = [];
        foreach (double angle in Values.Distinct(angles))
        {
            List<int> rows = [];
            double lowest = double.PositiveInfinity;
            for (int i = 0; i < table.Count; i++)
            {
                if (angles[i] == angle)
                {
                    rows.Add(i);
                    lowest = Math.Min(lowest, frequency[i]);
                }
            }

            if (rows.RemoveAll(i => frequency[i] > lowest) > 0)
            {
                entries.Provenance.Add($"Of the B-H curves at several frequencies, that at {lowest:G6} Hz is used.");
            }

            curves.Add(new(angle, Curve(entries, table, rows)));
        }

        return curves;
    }

    public static IReadOnlyList<IReadOnlyList<LoopPoint>> Loops(MaterialEntries entries, TomlValue value)
    {
        var loop = new TableColumn("loop", TableQuantity.Label, "loop loops no number id index schleife")
        {
            Optional = !value.IsList,
        };
        Table table = entries.Table(value, [loop, TableColumn.FieldStrength, TableColumn.FluxDensity]);
        double[] names = table.Numbers(loop), h = table.Numbers(TableColumn.FieldStrength), b = FluxDensities(table);
        List<IReadOnlyList<LoopPoint>> loops = [];
        foreach (double name in names.Distinct())
        {
            int[] rows = [.. Enumerable.Range(0, table.Count).Where(i => names[i].Equals(name))];
            loops.Add(rows.Length >= 4 && rows.Min(i => b[i]) < 0 && rows.Max(i => b[i]) > 0
                ? Array.ConvertAll(rows, i => new LoopPoint(h[i], b[i]))
                : throw new InputException(
                    table.Where(rows[0]), "a symmetric loop needs at least four points, with B of both signs."));
        }

        return loops;
    }

    private static double[] FluxDensities(Table table)
    {
        double[] h = table.Numbers(TableColumn.FieldStrength);
        double air = table.IsPolarisation(TableColumn.FluxDensity) ? Physics.Mu0 : 0;
        double[] b = table.Numbers(TableColumn.FluxDensity);
        for (int i = 0; i < b.Length; i++)
        {
            b[i] += air * h[i];
        }

        return b;
    }

    private static BhCurve Curve(MaterialEntries entries, Table table, List<int> rows)
    {
        double[] h = table.Numbers(TableColumn.FieldStrength), written = table.Numbers(TableColumn.FluxDensity);
        double[] b = FluxDensities(table);
        if (rows.FindIndex(i => h[i] < 0 || written[i] < 0) is >= 0 and var negative)
        {
            throw new InputException(table.Where(rows[negative]),
                "a B-H curve has no negative values. Give a hysteresis loop as dc_loops, and a magnet's curve shifted by its "
                    + "coercivity.");
        }

        // Makers' tables at fixed H and at fixed B are often pasted one below the other, so the order of the rows is free.
        rows.Sort((i, j) => h[i] != h[j] ? h[i].CompareTo(h[j]) : i - j);
        List<int> kept = [];
        foreach (int i in rows)
        {
            (double lastH, double lastB, double lastWritten) = kept.Count > 0
                ? (h[kept[^1]], b[kept[^1]], written[kept[^1]])
                : default;
            if (h[i] == lastH && b[i] == lastB)
            {
                continue;
            }

            kept.Add(h[i] > lastH && b[i] > lastB && written[i] >= lastWritten ? i : throw new InputException(table.Where(i),
                $"the B-H curve {(written[i] < lastWritten ? "falls" : "does not rise")}: {written[i]:G6} T at {h[i]:G6} A/m "
                    + $"follows {lastWritten:G6} T at {lastH:G6} A/m"
                + $"{(kept.Count > 0 ? $" (line {table.Where(kept[^1]).Line})" : "")}. H and B must rise together."));
        }

        if (kept.Count == 0 || kept.TrueForAll(i => b[i] < 0.9 * Physics.Mu0 * h[i])
            || b[kept[0]] > 1e8 * Physics.Mu0 * h[kept[0]])
        {
            throw new InputException(table.Where(rows[0]),
                "this is no B-H curve: it needs a point above zero, and a relative permeability from 1 to 1e8.");
        }

        WarnOfOddTail(entries, table, kept, h, b);
        return new(Values.Of(kept, i => h[i]), Values.Of(kept, i => b[i]));
    }

    private static void WarnOfOddTail(MaterialEntries entries, Table table, List<int> rows, double[] h, double[] b)
    {
        int last = rows[^1], before = rows[Math.Max(rows.Count - 2, 0)];
        if (b[last] - Physics.Mu0 * h[last] > MostPolarisation)
        {
            entries.Warnings.Add(table.Where(last)
                .Prefix($"no known material reaches {b[last]:G4} T at {h[last]:G4} A/m. Check the columns and their units."));
        }
        else if (b[last] - b[before] < 0.8 * Physics.Mu0 * (h[last] - h[before]))
        {
            entries.Warnings.Add(table.Where(last)
                .Prefix("the B-H curve ends flatter than air's. If the column holds the polarisation J, head it j_t."));
        }
    }
}
