using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

/// <summary>The keys that give the loss formula: `bertotti` and `loss_table`.</summary>
internal static class LossReader
{
    public static TableColumn[] Columns { get; } =
        [TableColumn.Frequency, TableColumn.PeakFluxDensity, TableColumn.Loss with { Gaps = TableGaps.SkipRow },
            CurveTables.Angle];

    public static Material AddLoss(MaterialEntries entries, Material material)
    {
        bool outright = entries["k_h"] is not null;
        if (!outright && (entries["k_ex"] ?? entries["exponent"] ?? entries["skin_permeability"]) is { } stray)
        {
            throw stray.Error($"'{stray.Name}' needs k_h beside it. With loss_table alone, all of these are fitted.");
        }

        if (entries["loss_table"] is not { } value)
        {
            return outright ? material with { Loss = Outright(entries, material) }
                : entries["bertotti"] is { } empty ? throw empty.Error("'bertotti' needs k_h, or a loss_table beside it.")
                : material;
        }

        material = WithAssumedSheet(entries, material);
        Table table = entries.Table(value, Columns, material.Density);
        List<Row> rows = Rows(table, material);
        if (rows.RemoveAll(row => row.Point.Frequency > entries.HighestFrequency) > 0 && rows.Count == 0)
        {
            throw value.Error($"the loss table has no rows at or below {entries.HighestFrequency:G6} Hz.");
        }

        List<LossPoint> all = rows.ConvertAll(row => row.Point), along = all.FindAll(point => point.Angle == 0);
        if (along.Count == 0)
        {
            throw value.Error("the loss table has no loss along the rolling direction.");
        }

        double[] angles = Values.Distinct(Values.Of(all, point => point.Angle));
        material = material with
        {
            Loss = outright ? Outright(entries, material) : Fitted(entries, material, all, angles),
            LossTable = along,
            LossRows = all,
            Ranges = [.. material.Ranges, Range(along).ByDirection(angles, Reach(all, angles, point => point.Angle))],
        };
        if (outright)
        {
            entries.Provenance.Add("The loss follows the bertotti coefficients. The loss table only sets their valid range.");
        }
        else
        {
            WarnOfWeakFit(entries, material, rows);
        }

        if (!material.HasLossyLaw)
        {
            entries.Provenance.Add("The E&S coefficients are synthesised from the B-H curve and the loss formula, not measured.");
        }

        return material;
    }

    public static Lamination Sheet(Material material) =>
        new(material.Thickness!.Value, material.Density!.Value, material.Resistivity!.Value);

    private static Lamination Sheet(MaterialEntries entries, Material material)
    {
        string[] absent = Array.FindAll(["thickness_mm", "density", "resistivity"], key => entries[key] is null);
        return material is { Thickness: not null, Density: not null, Resistivity: not null }
            ? Sheet(material)
            : throw entries.Error($"needs {string.Join(" and ", absent)} for the eddy term of 'bertotti'.");
    }

    private static ILossModel Outright(MaterialEntries entries, Material material)
    {
        var model = new BertottiLoss(entries["k_h"]!.NonNegative(), entries["k_ex"]?.NonNegative() ?? 0, Sheet(entries, material))
        {
            Exponent = entries["exponent"]?.Between(1, 6) ?? 2,
            Rotation = Rotation(entries),
            SkinPermeability = entries["skin_permeability"]?.NonNegative() * Physics.Mu0,
        };
        return entries["grain_oriented"]?.Boolean() is true ? Oriented(entries, [new(0, model)], model.Rotation) : model;
    }

    private static ILossModel Fitted(MaterialEntries entries, Material material, List<LossPoint> points, double[] angles)
    {
        bool oriented = entries["grain_oriented"]?.Boolean() ?? DirectionalLaw.LooksOriented(material.Curves);
        RotationalFactor rotation = Rotation(entries);
        List<DirectionModel> directions = [];
        foreach (double angle in angles)
        {
            FittedLoss model = SmoothLossFit.Fit(points.FindAll(p => p.Angle == angle), Sheet(material), oriented && angle == 0);
            directions.Add(new(angle, model with { Rotation = rotation }));
        }

        return oriented ? Oriented(entries, directions, rotation)
            : directions.Count > 1 ? new DirectionalLoss([.. directions], rotation)
            : directions[0].Model;
    }

    // Fills in the hard and transverse directions where the table lacks them.
    private static DirectionalLoss Oriented(MaterialEntries entries, List<DirectionModel> directions, RotationalFactor rotation)
    {
        ILossModel rolling = directions[0].Model;
        bool hasAcross = directions[^1].Angle > 70;
        List<DirectionModel> assumed = hasAcross ? [] : [new(90, TypicalSteel.OrientedLoss(rolling, across: true))];
        if (!directions.Exists(direction => direction.Angle is >= 40 and <= 70))
        {
            ILossModel hard = hasAcross ? directions[^1].Model : TypicalSteel.OrientedLoss(rolling, across: false);
            assumed.Insert(0, new(TypicalSteel.HardAngle, hard));
        }

        double Ratio(ILossModel model) => model.Loss(new(1.5, 0, 0), 50, 0).Total / rolling.Loss(new(1.5, 0, 0), 50, 0).Total;
        entries.Provenance.AddRange(assumed.Count == 0 ? [] : ["Assumed: the loss at 1.5 T and 50 Hz is "
            + $"{string.Join(" and ", assumed.Select(one => $"{Ratio(one.Model):F1} times at {one.Angle:F0}°"))} that along the "
            + "rolling direction, not a maker's figure"]);
        directions.AddRange(assumed);
        directions.Sort((a, b) => a.Angle.CompareTo(b.Angle));
        return new([.. directions], rotation);
    }

    private static RotationalFactor Rotation(MaterialEntries entries)
    {
        if (entries["rotational_factor"] is not { } value)
        {
            return RotationalFactor.Default;
        }

        // Text is a table when it is one, or names a file; otherwise it is an expression.
        bool isTable = value.IsList || (value.IsText
            && (value.Node.Text.Contains('\n', StringComparison.Ordinal) || TableSheet.IsTableName(value.Node.Text)));
        if (!isTable)
        {
            return new(value.NonNegative());
        }

        var ratio = new TableColumn("ratio", TableQuantity.Number, "r ratio factor rotational to alternating");
        Table table = entries.Table(value, [TableColumn.PeakFluxDensity, ratio]);
        double[] b = table.Numbers(TableColumn.PeakFluxDensity), r = table.Numbers(ratio);
        int[] order = [.. Enumerable.Range(0, b.Length).OrderBy(i => b[i])];
        for (int k = 0; k < order.Length; k++)
        {
            if (b[order[k]] < 0 || r[order[k]] < 0 || (k > 0 && b[order[k]] == b[order[k - 1]]))
            {
                throw new InputException(
                    table.Where(order[k]), "the rotational factor needs each flux density once, and no negative figure.");
            }
        }

        return new(Array.ConvertAll(order, i => b[i]), Array.ConvertAll(order, i => r[i]));
    }

    private static Material WithAssumedSheet(MaterialEntries entries, Material material)
    {
        double Assume(double value, string what)
        {
            entries.Warn(what);
            return value;
        }

        const string Shares = "is assumed. The fit makes up for it, but the eddy share is less sure.";
        return material with
        {
            Density = material.Density
                ?? Assume(TypicalSteel.Density, $"no density is given, so {TypicalSteel.Density} kg/m³ is assumed."),
            Thickness = material.Thickness
                ?? Assume(TypicalSteel.Thickness, $"no thickness is given, so {TypicalSteel.Thickness * 1000:G3} mm {Shares}"),
            ResistivityAssumed = material.Resistivity is null,
            Resistivity = material.Resistivity
                ?? Assume(TypicalSteel.Resistivity, $"no resistivity is given, so {TypicalSteel.Resistivity:0.#e0} Ω·m {Shares}"),
        };
    }

    private static List<Row> Rows(Table table, Material material)
    {
        double[] f = table.Numbers(TableColumn.Frequency), b = table.Numbers(TableColumn.PeakFluxDensity);
        double[] loss = table.Numbers(TableColumn.Loss);
        double[] angles = CurveTables.Angles(table);
        List<Row> rows = [];
        for (int i = 0; i < table.Count; i++)
        {
            // Datasheets list the origin, and print a very small loss as 0.00.
            if (loss[i] == 0 && b[i] is >= 0 and <= 0.2 && f[i] > 0)
            {
                continue;
            }

            string? cause = f[i] is < 1e-6 or > 1e9 ? $"the frequency must be above zero and below 1 GHz, not {f[i]:G6} Hz."
                : b[i] is < 1e-6 or > 5 ? $"the flux density must be above zero and below 5 T, not {b[i]:G6} T. Check its unit."
                : loss[i] < 1e-20 ? $"the loss must be above zero, not {loss[i]:G6} W/kg."
                : null;
            if (cause is not null)
            {
                throw new InputException(table.Where(i), cause);
            }

            double peak = table.IsPolarisation(TableColumn.PeakFluxDensity) ? FluxDensity(material, b[i], angles[i]) : b[i];
            rows.Add(new(new(f[i], peak, loss[i], angles[i]), table.Where(i)));
        }

        // In one order, so that the fit does not depend on the table's layout.
        rows.Sort((p, q) => p.Point.Angle != q.Point.Angle ? p.Point.Angle.CompareTo(q.Point.Angle)
            : p.Point.Frequency != q.Point.Frequency ? p.Point.Frequency.CompareTo(q.Point.Frequency)
            : p.Point.BPeak.CompareTo(q.Point.BPeak));
        RefuseConflicts(rows);
        return rows.Count > 0 ? rows : throw new InputException(table.Where(0), "the loss table has no loss above zero.");
    }

    // By the curve of the nearest direction. Without one, J stands for B.
    private static double FluxDensity(Material material, double j, double angle) => material.Curves.Count == 0
        ? j
        : material.Curves[Values.IndexOfLargest(Values.Of(material.Curves, one => -Math.Abs(one.Angle - angle)))].Curve
            .FluxDensityAt(j);

    // Repeated measurements agree to a few percent. More than that is two grades, directions or temperatures in one table.
    private static void RefuseConflicts(List<Row> sorted)
    {
        for (int i = 1; i < sorted.Count; i++)
        {
            (LossPoint point, LossPoint before) = (sorted[i].Point, sorted[i - 1].Point);
            if (point with { Loss = before.Loss } == before && Math.Abs(Math.Log(point.Loss / before.Loss)) > 0.1)
            {
                throw new InputException(sorted[i].Where, $"the loss at {point.BPeak:G4} T and {point.Frequency:G6} Hz is "
                    + $"{point.Loss:G4} W/kg here, but {before.Loss:G4} W/kg on line {sorted[i - 1].Where.Line}. "
                    + "A table holds one material, and tells directions apart by angle_deg.");
            }
        }
    }

    private static DataRange Range(List<LossPoint> points)
    {
        double[] frequencies = Values.Distinct(Values.Of(points, point => point.Frequency));
        return DataRange.Over("loss table", frequencies, Reach(points, frequencies, point => point.Frequency)) with
        {
            MinB = -Values.Largest(Values.Of(points, point => -point.BPeak)),
        };
    }

    // The highest B at each of some frequencies or angles.
    private static double[] Reach(List<LossPoint> points, double[] lines, Func<LossPoint, double> line) =>
        Array.ConvertAll(lines, at => Values.Largest(Values.Of(points, point => line(point) == at ? point.BPeak : 0)));

    private static void WarnOfWeakFit(MaterialEntries entries, Material material, List<Row> rows)
    {
        DataRange range = material.Ranges[^1];
        if (range.MaxFrequency == range.MinFrequency)
        {
            entries.Warn($"its losses are given only at {range.MinFrequency:G6} Hz, so the shares of hysteresis "
                + "and excess loss are assumed. Other frequencies and harmonics are estimates.");
        }
        else if (range.MaxFrequency < 1.5 * range.MinFrequency)
        {
            entries.Provenance.Add($"Assumed: the shares of hysteresis and excess loss, which {range.MinFrequency:G6} to "
                + $"{range.MaxFrequency:G6} Hz cannot show");
        }

        // Low flux densities are printed with too few digits to judge.
        double Miss(LossPoint p) =>
            p.BPeak < 0.15 * range.MaxB ? 0 : Math.Abs(material.FormulaLoss(p.Locus, p.Frequency).Total / p.Loss - 1);
        double[] misses = Values.Of(rows, row => Miss(row.Point));
        (LossPoint worst, SourceLocation where) = rows[Values.IndexOfLargest(misses)];
        if (Miss(worst) > 0.2)
        {
            entries.Warnings.Add(where.Prefix(
                $"the fit misses {worst.Loss:G4} W/kg at {worst.BPeak:G3} T and {worst.Frequency:G6} Hz by {Miss(worst):0%}, "
                + $"and {misses.Count(miss => miss > 0.2)} of {rows.Count} rows by over 20%. "
                + "Check these rows, the units and the thickness."));
        }
    }

    private sealed record Row(LossPoint Point, SourceLocation Where);
}
