using FemMag.Plotting;

namespace FemMag.Studies;

/// <summary>
/// Plots a study's headline figures against the key that has most values, with a curve for each combination of the others.
/// </summary>
internal sealed class StudyCharts
{
    private const int MostCurves = 8, MostMarkers = 40, MostPointsOfACurve = 2000;

    private readonly StudyPlan plan;
    private readonly string[] statuses;
    private readonly string[][] values;

    public StudyCharts(StudyDigest digest)
    {
        (plan, statuses) = (digest.Study.Plan, digest.Statuses);
        values = [.. Enumerable.Range(0, plan.Count).Select(plan.ValuesAt)];
        string[] speedKeys = digest.Study.SpeedVariation is { } variation ? plan.Variations[variation].Keys : [];
        int[] keys = [.. Enumerable.Range(0, plan.Keys.Length)
            .Where(k => Levels(k).Length > 1).DefaultIfEmpty(0)
            .OrderByDescending(k => (IsNumeric(k), speedKeys.Contains(plan.Keys[k]), Levels(k).Length))];
        Layout main = Arrange(keys[0], keys);
        List<Chart> charts = [];
        foreach (StudyFigure[] kin in digest.Figures.GroupBy(figure => figure.Quantity).Select(group => group.ToArray()))
        {
            if (charts.Count == 0 || kin[0].Quantity == StudyDigest.LossTerms
                || (kin.Any(figure => figure.Varies) && !Repeats(kin[0], main)))
            {
                charts.Add(Plot(kin, main));
            }
        }

        // The first figure, which is the core loss where there is one, is also shown against each other key.
        charts.AddRange(
            digest.Figures.Take(1).SelectMany(first => keys.Skip(1).Take(3).Select(k => Plot([first], Arrange(k, keys)))));
        All = charts;
    }

    public IReadOnlyList<Chart> All { get; }

    private string[] Levels(int key) => [.. values.Select(point => point[key]).Distinct()];

    private bool IsNumeric(int key) => values.All(point => Variation.Number(point[key]) is not null);

    // A figure that is the varied key itself, such as the voltage in a sweep of voltage, says nothing.
    private static bool Repeats(StudyFigure figure, Layout layout) =>
        layout.X.Zip(figure.Values).All(pair => !(Math.Abs(pair.First - pair.Second) > 1e-6 * Math.Abs(pair.First)));

    private Layout Arrange(int key, int[] varied)
    {
        string[]? names = IsNumeric(key) ? null : Levels(key);
        Dictionary<string, int>? places = names?.Index().ToDictionary(name => name.Item, name => name.Index);
        double[] x = [.. values.Select(point => places?[point[key]] ?? Variation.Number(point[key])!.Value)];
        int[] others = [.. varied.Where(other => other != key)];
        Curve[] curves = [.. Enumerable.Range(0, plan.Count).GroupBy(point => Name(point, others))
            .Select(group => new Curve(group.Key, [.. group.OrderBy(point => x[point])]))];
        bool scattered = others.Length > 0 && 2 * curves.Length > plan.Count;
        curves = [.. curves.Where(curve => curve.Points.Any(point => statuses[point] == PointOutcome.Ok))];
        var axis = new Axis(plan.Keys[key], Log: names is null && IsGeometric(x)) { Categories = names };

        // The rows of a table need not form curves.
        return scattered
            ? new(axis, x, [new("", [.. Enumerable.Range(0, plan.Count)])], CurveCount: 1, Scattered: true)
            : new(axis, x, Thinned(curves, MostCurves), curves.Length, Scattered: false);
    }

    // A legend has little room, so a lone dotted key gives only its last part, and a name stands alone.
    private string Name(int point, int[] keys) => string.Join(", ", keys.Select(k => Variation.Number(values[point][k]) is null
        ? values[point][k]
        : $"{(keys.Length > 1 ? plan.Keys[k] : plan.Keys[k].Split('.')[^1])} = {Variation.Shown(values[point][k])}"));

    // Values over a wide range that crowd toward its low end.
    private static bool IsGeometric(double[] x) => x.Distinct().Order().ToArray() is [> 0 and var least, _, .., var most] levels
        && most >= 20 * least && levels[levels.Length / 2] < 0.3 * most;

    private static T[] Thinned<T>(T[] items, int most) =>
        items.Length <= most
            ? items
            : [.. Enumerable.Range(0, most).Select(i => items[(int)((items.Length - 1L) * i / (most - 1))])];

    // With one curve, the windings or the loss terms share a panel. With more, the first winding stands for all, and the terms
    // are those of the first curve.
    private static Chart Plot(StudyFigure[] kin, Layout layout)
    {
        bool together = kin.Length > 1 && (layout.Curves.Length == 1 || kin[0].Quantity == StudyDigest.LossTerms);
        Series[] series = together
            ? [.. kin.Select(figure => Draw(figure.Owner, figure, layout.Curves[0], layout))]
            : [.. layout.Curves.Select(curve => Draw(curve.Name, kin[0], curve, layout))];
        string quantity = kin[0].Quantity, title = quantity[..quantity.LastIndexOf(" (", StringComparison.Ordinal)];
        string detail = together ? layout.Curves[0].Name : kin[0].Owner;
        string omitted = !together && layout.CurveCount > layout.Curves.Length
            ? $" ({layout.Curves.Length} of {layout.CurveCount:N0} curves)"
            : "";
        double[] known = [.. series.SelectMany(drawn => drawn.Y).Where(double.IsFinite).DefaultIfEmpty()];
        bool log = layout.Axis.Log && known.Min() > 0 && known.Max() > 20 * known.Min();
        return new($"{title}{(detail == "" ? "" : $": {detail}")}{omitted}", layout.Axis, new(quantity, log), series);
    }

    private static Series Draw(string name, StudyFigure figure, Curve curve, Layout layout)
    {
        int[] points = Thinned(curve.Points, MostPointsOfACurve);
        bool gapped = points.Any(point => double.IsNaN(figure.Values[point]));
        SeriesStyle style = layout.Scattered ? SeriesStyle.Markers
            : layout.Axis.Categories is not null ? SeriesStyle.Bars
            : points.Length <= MostMarkers || gapped ? SeriesStyle.LineAndMarkers
            : SeriesStyle.Line;
        return new(name, [.. points.Select(point => layout.X[point])], [.. points.Select(point => figure.Values[point])], style);
    }

    private sealed record Curve(string Name, int[] Points);

    /// <param name="X">Of every point.</param>
    /// <param name="CurveCount">How many there are, of which only <paramref name="Curves"/> are drawn.</param>
    private sealed record Layout(Axis Axis, double[] X, Curve[] Curves, int CurveCount, bool Scattered);
}
