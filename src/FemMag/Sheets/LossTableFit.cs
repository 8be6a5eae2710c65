using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// Fits a sheet to a loss table for one model. The model itself is run on each row, so that skin effect and saturation in the
/// rows are not mistaken for hysteresis or excess loss. The steps are Levenberg and Marquardt's.
/// </summary>
internal sealed class LossTableFit
{
    private const int MostRounds = 10, Steps = 64;

    // The relative change by which derivatives are found: well above the scatter of a run.
    private const double Nudge = 0.15;

    private readonly SheetData data;
    private readonly SheetOptions options;
    private readonly LossPoint[] rows;
    private readonly LossSeparation separation;
    private readonly OddCurve curve;

    /// <param name="hardness">For a material with no curve of its own: see <see cref="TypicalCurve.For"/>.</param>
    public LossTableFit(SheetData data, SheetOptions options, double hardness)
    {
        (this.data, this.options) = (data, options);
        rows = options.Model == SheetModelKind.Classical ? RowsWithoutSkinEffect() : data.Rows;
        separation = new(data, rows);
        separation.Improve([.. rows.Select(InClosedForm)], AtItsAmplitude, reach: 10);
        curve = data.Material.CurveAssumed ? TypicalCurve.For(separation.Area, hardness) : data.Curve;
    }

    /// <summary>The sheet, and the sum of squares that is left.</summary>
    public (IdentifiedSheet Found, double Objective) Run()
    {
        Sheet sheet = Present();
        RowResponse[] responses = WithSlopes(sheet, Simulate(sheet, rows));
        double objective = separation.Objective(responses), reach = 1;
        for (int round = 0; round < MostRounds; round++)
        {
            double[] saved = separation.Save();
            bool segmented = options.Model == SheetModelKind.Segmented;
            if (separation.Improve(responses, segmented ? SegmentsCrossed : AtItsAmplitude, reach) < 1e-3)
            {
                break;
            }

            Sheet trial = Present();
            RowResponse[] tried = Simulate(trial, rows);
            double reached = separation.Objective(tried);
            if (reached > objective)
            {
                separation.Restore(saved);
                reach /= 5;
                continue;
            }

            bool settled = reached > 0.98 * objective;

            // The derivatives cost three more runs, so they are kept unless the step was a long one.
            responses = reached < objective / 2
                ? WithSlopes(trial, tried)
                : [.. tried.Zip(responses, (now, was) => now with { Slopes = now.Loss / was.Loss * was.Slopes })];
            (sheet, objective) = (trial, reached);
            if (settled)
            {
                break;
            }
        }

        double misfit = rows.Select((row, i) => Math.Abs(responses[i].Loss / row.Loss - 1)).Average();
        return (new(options, sheet, rows.Min(row => row.Frequency)) { Misfit = misfit }, objective);
    }

    private Sheet Present() => data.Build(curve, separation.Conductivity, separation.Area, separation.Excess);

    // Without skin effect each term is proportional to its own unknown, and so is its own derivative.
    private RowResponse[] Simulate(Sheet sheet, LossPoint[] points)
    {
        var responses = new RowResponse[points.Length];
        Workers.ForRanges(points.Length, 32, (from, to) =>
        {
            (ISheetModel model, FluxSteps flux) = (new IdentifiedSheet(options, sheet).Create(Resolution.Map), new());
            for (int i = from; i < to; i++)
            {
                LossTerms loss = model.Run(flux.Sinusoid(points[i].BPeak, Steps), points[i].Frequency, []);
                responses[i] = new(loss.Total, loss);
            }
        });
        return responses;
    }

    // With skin effect the terms act on each other, and the derivatives are found by running the row again.
    private RowResponse[] WithSlopes(Sheet sheet, RowResponse[] responses)
    {
        int[] coupled =
            [.. Enumerable.Range(0, rows.Length).Where(i => sheet.SkinDepths(rows[i].Frequency, rows[i].BPeak) > 1.5)];
        if (coupled.Length == 0 || options.Model == SheetModelKind.Classical)
        {
            return responses;
        }

        LossPoint[] points = [.. coupled.Select(i => rows[i])];
        RowResponse[] area =
            Simulate(data.Build(curve, sheet.Conductivity, separation.Area.Times(1 + Nudge), sheet.Excess), points);
        RowResponse[] eddy = Simulate(sheet with { Conductivity = sheet.Conductivity.Times(1 + Nudge) }, points);
        RowResponse[] excess = Simulate(sheet with { Excess = sheet.Excess!.Times(1 + Nudge) }, points);
        for (int k = 0; k < coupled.Length; k++)
        {
            double loss = responses[coupled[k]].Loss;
            responses[coupled[k]] =
                new(loss, 1 / Nudge * new LossTerms(area[k].Loss - loss, eddy[k].Loss - loss, excess[k].Loss - loss));
        }

        return responses;
    }

    // The classical model has no skin effect, and rows that do would bend its other terms. Two frequencies always stay.
    private LossPoint[] RowsWithoutSkinEffect()
    {
        double lowest = data.Rows.Min(row => row.Frequency), conductivity = 1 / data.Resistivity;
        double second = data.Rows.Select(row => row.Frequency).Where(f => f >= 1.5 * lowest).DefaultIfEmpty(double.MaxValue)
            .Min();
        double limit = data.Rows.Where(row => SkinDepths(conductivity, row) > 2).Select(row => row.Frequency)
            .DefaultIfEmpty(double.MaxValue).Min();
        return [.. data.Rows.Where(row => row.Frequency <= second || row.Frequency < limit)];
    }

    private double SkinDepths(double conductivity, LossPoint row) =>
        data.Thickness * Math.Sqrt(Math.PI * row.Frequency * conductivity * row.BPeak / data.Curve.At(row.BPeak));

    private RowResponse InClosedForm(LossPoint row)
    {
        double rate = row.Frequency * row.BPeak, conductivity = separation.Conductivity.At(row.BPeak);
        double skin = Math.Min(1, 3 / SkinDepths(conductivity, row));
        LossTerms loss = 1 / data.Density * new LossTerms(
            separation.Area.At(row.BPeak) * row.Frequency,
            skin * Math.PI * Math.PI / 6 * conductivity * data.Thickness * data.Thickness * rate * rate,
            Sheet.SinusoidExcess * separation.Excess.At(row.BPeak) * rate * Math.Sqrt(rate));
        return new(loss.Total, loss);
    }

    private static IEnumerable<(double B, double Share)> AtItsAmplitude(double amplitude) => [(amplitude, 1)];

    // The segments that a sinusoid passes through, each with its share of ∫|dB/dt|^1.5 dt.
    private static IEnumerable<(double B, double Share)> SegmentsCrossed(double amplitude)
    {
        double[] phases = [.. Enumerable.Range(0, 32).Select(i => (i + 0.5) * Math.PI / 64)];
        double total = phases.Sum(phase => Math.Pow(Math.Cos(phase), 1.5));
        return phases.Select(
            phase => (Segments.Centre(Segments.Of(amplitude * Math.Sin(phase))), Math.Pow(Math.Cos(phase), 1.5) / total));
    }
}
