using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Plotting;

namespace FemMag.Output;

/// <summary>Pictures of a material: lines are its model, and markers the figures that it was given.</summary>
internal static class MaterialCharts
{
    private const int MostLines = 10;

    private static readonly Axis FluxAxis = new("peak B [T]", Min: 0);

    public static List<Chart> Of(Material material)
    {
        List<Chart> charts = material.LossRows.Count > 0 ? [Losses(material), Errors(material), Shares(material)] : [];
        double frequency = material.Ranges.Select(range => range.MinFrequency).FirstOrDefault(f => f > 0, 50);
        double end = Math.Min(material.Ranges.FirstOrDefault(range => !range.AcOnly)?.MaxB ?? 2, 2.5);
        bool directional = material.Magnetisation is not IsotropicLaw || material.Loss is DirectionalLoss;
        charts.Add(Curves(material, end, frequency, directional));
        if (material.HasLossyLaw || (material.Loss is not null && (directional || charts.Count == 1)))
        {
            charts.Add(LossByLocus(material, end, frequency));
        }

        if (directional)
        {
            charts.Add(FieldByAngle(material, end, frequency));
        }

        return charts;
    }

    /// <summary>Where a tester's records lie, and the table made of them.</summary>
    public static List<Chart> Of(IdentifiedTable table, EsTable law)
    {
        EsRow[] loci = [.. table.Loci.Select(locus => locus.Row)], gaps = [.. table.Uncovered];
        Series Dots(string name, EsRow[] rows, Func<EsRow, double> x, Func<EsRow, double> y) =>
            new(name, [.. rows.Select(x)], [.. rows.Select(y)], SeriesStyle.Markers);
        Chart Coverage(Axis axis, Func<EsRow, double> y) =>
            new($"Records at {table.Frequency:G6} Hz", new("θ [°]", Min: 0, Max: 180), axis,
            [Dots("records", loci, row => row.Theta, y),
                .. gaps.Length > 0 ? [Dots("rows with no record", gaps, row => row.Theta, y)] : Array.Empty<Series>()]);
        var material = new Material { Name = "table", PhasorLaw = law.At };
        double end = table.Grid.Levels![^1];
        return
        [
            Coverage(new("B_max [T]", Min: 0), row => row.BMax), Coverage(new("α", Min: -1, Max: 1), row => row.Alpha),
            Curves(material, end, table.Frequency, directional: true), LossByLocus(material, end, table.Frequency),
        ];
    }

    private static double[] Steps(double from, double to) =>
        [.. Enumerable.Range(0, 121).Select(i => from + (to - from) * i / 120)];

    private static FluxEllipse Alternating(double b, double angle) => new(b, double.DegreesToRadians(angle), 0);

    private static List<(string Name, LossPoint[] Points)> Groups(Material material)
    {
        bool byAngle = material.LossRows.Count > material.LossTable.Count;
        List<(string, LossPoint[])> groups = [.. material.LossRows.GroupBy(point => (point.Angle, point.Frequency))
            .Select(group => ($"{group.Key.Frequency:G6} Hz{(byAngle ? $", {group.Key.Angle:G4}°" : "")}", group.ToArray()))];
        return [.. groups.Where((_, i) => i % ((groups.Count + MostLines - 1) / MostLines) == 0)];
    }

    private static Chart Losses(Material material)
    {
        double[] b = Steps(0.05 * material.LossRows.Max(point => point.BPeak), 1.1 * material.LossRows.Max(point => point.BPeak));
        IEnumerable<Series> Pair((string Name, LossPoint[] Points) group, int colour) =>
        [
            new(group.Name, b, Array.ConvertAll(b, at =>
                material.FormulaLoss(Alternating(at, group.Points[0].Angle), group.Points[0].Frequency).Total), Colour: colour),
            new("", [.. group.Points.Select(point => point.BPeak)], [.. group.Points.Select(point => point.Loss)],
                SeriesStyle.Markers, colour),
        ];
        return new($"{material.Name}: the model over its table", FluxAxis, new("loss [W/kg]", Log: true),
            [.. Groups(material).SelectMany(Pair)]);
    }

    private static Chart Errors(Material material) => new("Error of the model", FluxAxis, new("model over table, less 1 [%]"),
    [
        .. Groups(material).Select(group => new Series(group.Name, [.. group.Points.Select(point => point.BPeak)],
            [.. group.Points.Select(point => 100 * (material.FormulaLoss(point.Locus, point.Frequency).Total / point.Loss - 1))],
            SeriesStyle.LineAndMarkers)),
    ]);

    private static Chart Shares(Material material)
    {
        double b = material.LossTable.MinBy(point => Math.Abs(point.BPeak - 1)).BPeak;
        double[] f = Array.ConvertAll(
            Steps(Math.Log(material.LossTable[0].Frequency / 2), Math.Log(2 * material.LossTable[^1].Frequency)), Math.Exp);
        LossTerms[] terms = Array.ConvertAll(f, at => material.FormulaLoss(Alternating(b, 0), at));
        Series Share(string name, Func<LossTerms, double> part) =>
            new(name, f, Array.ConvertAll(terms, loss => 100 * part(loss) / loss.Total));
        return new($"Shares of the loss at {b:0.0#} T", new("frequency [Hz]", Log: true), new("share [%]", Min: 0, Max: 100),
            [Share("hysteresis", loss => loss.Hysteresis), Share("eddy", loss => loss.Eddy),
                Share("excess", loss => loss.Excess)]);
    }

    // A table knows only the fundamental of H.
    private static double FieldAlong(Material material, double b, double angle, double frequency)
    {
        Vec2 direction = Vec2.FromAngle(double.DegreesToRadians(angle));
        return material.Magnetisation?.Evaluate(b * direction).H.Dot(direction)
            ?? material.Field(Alternating(b, angle), frequency).Re.Dot(direction);
    }

    private static Chart Curves(Material material, double end, double frequency, bool directional)
    {
        double[] b = Steps(0.03 * end, 1.03 * end);
        double[] angles = Values.Distinct([.. material.Curves.Select(one => one.Angle).Concat(directional ? [0, 55, 90] : [0])]);
        IEnumerable<Series> Pair(double angle, int colour)
        {
            BhCurve? given = material.CurveAssumed ? null : material.Curves.FirstOrDefault(one => one.Angle == angle)?.Curve;
            string name = $"{angle:G4}°{(given is null && material.Curves.Count > 0 ? ", assumed" : "")}";
            yield return new(directional || given is null ? name : "",
                Array.ConvertAll(b, at => FieldAlong(material, at, angle, frequency)), b, Colour: colour);
            yield return new("", given?.PointsH ?? [], given?.PointsB ?? [], SeriesStyle.Markers, colour);
        }

        string field = material.Magnetisation is null ? "fundamental of H" : "H";
        return new("Magnetisation", new($"{field} along B [A/m]", Log: true), new("B [T]", Min: 0), [.. angles.SelectMany(Pair)]);
    }

    private static Chart LossByLocus(Material material, double end, double frequency)
    {
        double[] b = Steps(0.03 * end, end);
        Material weighed = material with { Density = material.Density ?? 1000 };
        Series Line(string name, double angle, double alpha) =>
            new(name, b, Array.ConvertAll(b, at => weighed.CoreLoss(Alternating(at, angle) with { Alpha = alpha }, frequency)));
        return new($"Loss at {frequency:G6} Hz by direction, from the model", FluxAxis,
            new(material.Density is null ? "loss [kW/m³]" : "loss [W/kg]", Min: 0),
            [Line("0°", 0, 0), Line("55°", 55, 0), Line("90°", 90, 0), Line("circular", 0, 1)]);
    }

    private static Chart FieldByAngle(Material material, double end, double frequency)
    {
        double[] angles = Steps(0, 90);
        return new("Field against direction, from the model", new("angle of B from the rolling direction [°]", Min: 0, Max: 90),
            new("H along B [A/m]", Log: true),
        [
            .. ((double[])[0.25, 0.5, 0.65, 0.75, 0.85]).Select(share => Math.Round(share * end, end > 1 ? 1 : 3))
                .Select(b => new Series(
                    $"{b:G3} T", angles, Array.ConvertAll(angles, angle => FieldAlong(material, b, angle, frequency)))),
        ]);
    }
}
