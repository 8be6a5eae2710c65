using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Output;

/// <summary>
/// A material as `material show` and `material fit` describe it: its figures, its range, and how its model meets its table.
/// </summary>
internal sealed class MaterialReport
{
    // Below this flux density [T], steel makers print too few digits to judge a fit.
    private const double Judged = 0.295;

    private readonly Material material;
    private readonly (LossPoint Given, LossTerms Model)[] rows;
    private readonly double floor;

    public MaterialReport(Material material)
    {
        this.material = material;
        rows = [.. material.LossRows.Select(point => (point, material.FormulaLoss(point.Locus, point.Frequency)))];
        floor = rows.Any(row => row.Given.BPeak > 3 * Judged) ? Judged : 0;
    }

    /// <summary>Constant coefficients to report, if the loss model has them.</summary>
    public BertottiLoss? Coefficients { get => field ?? material.Loss as BertottiLoss; init; }

    private DataRange? LossRange => material.Ranges.FirstOrDefault(range => range.AcOnly);

    public static void WriteList(IEnumerable<Material> grades, TextWriter output) => ConsoleSummary.WriteRows(
        [
            ["grade", "kind", "losses given for", "W/kg at 1.5 T, 50 Hz"],
            .. grades.Select(grade => (string[])
                [grade.Name, grade.Description
                    ?? "", new MaterialReport(grade).LossRangeText(), Figures.Of(CatalogueLoss(grade), 3)]),
        ], textColumns: 3, output);

    /// <summary>Sentences and then warnings, a line each, without any control characters that a file put into them.</summary>
    public static void WriteLines(IEnumerable<string> lines, IEnumerable<string> warnings, TextWriter output) =>
        ConsoleSummary.WriteRows(
        [.. lines.Concat(warnings.Select(warning => $"warning: {warning}")).Select(line => (string[])[line])], textColumns: 1,
        output);

    public JsonTable Summary() => new()
    {
        ["name"] = material.Name,
        ["description"] = material.Description,
        ["thickness_mm"] = material.Thickness is { } metres ? Math.Round(1000 * metres, 9) : null,
        ["density"] = material.Density,
        ["resistivity"] = material.Resistivity,
        ["stacking_factor"] = material.StackingFactor,
        ["loss_model"] = material.HasLossyLaw ? "field" : material.Loss?.Name,
        ["loss_w_per_kg_at_1_5_t_50_hz"] = CatalogueLoss(material),
        ["ranges"] = material.Ranges.Select(range => new JsonTable
        {
            ["data"] = range.Data,
            ["min_b_t"] = range.MinB,
            ["max_b_t"] = range.MaxB,
            ["min_frequency_hz"] = range.MinFrequency,
            ["max_frequency_hz"] = range.MaxFrequency,
        }),
        ["provenance"] = material.Provenance,
        ["warnings"] = material.Warnings,
    };

    public JsonTable Document()
    {
        JsonTable document = Summary();
        document.Insert(0, "format", 1);
        document["bertotti"] = Coefficients is not { } model ? null : new JsonTable
        {
            ["k_h"] = model.Kh,
            ["exponent"] = model.Exponent,
            ["k_eddy"] = model.Sheet?.EddyCoefficient,
            ["k_ex"] = model.Kex,
            ["skin_permeability"] = model.SkinPermeability / Physics.Mu0,
        };
        document["error"] = rows.Length == 0
            ? null
            : new JsonTable
            {
                ["from_b_t"] = Math.Round(floor + 0.001, 1),
                ["mean"] = Errors(rows).Average(),
                ["worst"] = Errors(rows).Max()
            };
        document["points"] = rows.Select(row => new JsonTable
        {
            ["frequency_hz"] = row.Given.Frequency,
            ["b_peak_t"] = row.Given.BPeak,
            ["angle_deg"] = row.Given.Angle,
            ["given_w_per_kg"] = row.Given.Loss,
            ["loss_w_per_kg"] = row.Model.Total,
            ["error"] = Error(row),
            ["hysteresis_w_per_kg"] = row.Model.Hysteresis,
            ["eddy_w_per_kg"] = row.Model.Eddy,
            ["excess_w_per_kg"] = row.Model.Excess,
        });
        document["curves"] = material.Curves.Select(
            one => new JsonTable { ["angle_deg"] = one.Angle, ["h_a_per_m"] = one.Curve.PointsH, ["b_t"] = one.Curve.PointsB });
        return document;
    }

    public void WriteText(TextWriter output)
    {
        WriteLines([material.Description is null ? material.Name : $"{material.Name}: {material.Description}"], [], output);
        ConsoleSummary.WriteRows([.. Facts().Where(fact => fact[1] != "")], textColumns: 2, output);
        if (rows.Length > 0)
        {
            output.WriteLine($"\nThe model against the table{(floor > 0 ? ", from 0.3 T" : "")}, and its shares of the loss:");
            ConsoleSummary.WriteRows(
            [
                ["Hz", "angle", "B up to [T]", "mean error", "worst error", "hysteresis", "eddy", "excess", "at B [T]"],
                .. rows.GroupBy(row => (row.Given.Angle, row.Given.Frequency)).Select(group => FrequencyRow([.. group])),
                ["all", "", "", Percent(Errors(rows).Average(), 1), Percent(Errors(rows).Max(), 1), "", "", "", ""],
            ], textColumns: 0, output);
        }

        output.Write(material.Provenance.Count + material.Warnings.Count > 0 ? "\n" : "");
        WriteLines(material.Provenance, material.Warnings, output);
    }

    private static double? CatalogueLoss(Material material) =>
        material.HasLossyLaw || material.Loss is not null ? material.CoreLoss(new(1.5, 0, 0), 50) : null;

    private static double Error((LossPoint Given, LossTerms Model) row) => row.Model.Total / row.Given.Loss - 1;

    private static string Percent(double ratio, int decimals) => $"{Figures.Fixed(100 * ratio, decimals)}%";

    private static string Hertz(DataRange range) =>
        range.MinFrequency == range.MaxFrequency
            ? $"{range.MinFrequency:G6} Hz"
            : $"{range.MinFrequency:G6} to {range.MaxFrequency:G6} Hz";

    private IEnumerable<double> Errors((LossPoint Given, LossTerms Model)[] some) =>
        (some.Any(row => row.Given.BPeak >= floor) ? some.Where(row => row.Given.BPeak >= floor) : some)
            .Select(row => Math.Abs(Error(row)));

    private string LossRangeText() =>
        LossRange is { } range ? $"{Hertz(range)}, {range.MinB:0.0#} to {range.MaxB:0.0#} T" : "";

    private IEnumerable<string[]> Facts()
    {
        yield return ["thickness", material.Thickness is { } metres ? $"{1000 * metres:G4} mm" : ""];
        yield return ["density", material.Density is { } density ? $"{density:G5} kg/m³" : ""];
        yield return ["resistivity", material.Resistivity is { } resistivity ? $"{resistivity:0.##e0} Ω·m" : ""];
        yield return ["stacking factor", material.StackingFactor < 1 ? $"{material.StackingFactor:G4}" : ""];
        foreach (DataRange range in material.Ranges.Where(range => !range.AcOnly && !material.CurveAssumed))
        {
            yield return [range.Data, $"up to {range.MaxB:0.0#} T{(range.MinFrequency > 0 ? $", {Hertz(range)}" : "")}"];
        }

        yield return ["losses valid for", LossRangeText()];
        yield return ["loss at 1.5 T, 50 Hz", CatalogueLoss(material) is { } loss
            && double.IsFinite(loss) ? $"{Figures.Of(loss, 3)} W/kg" : ""];
        if (Coefficients is { } model)
        {
            string skin = model.SkinPermeability is { } mu ? mu > 0
                ? $"F(ξ) with a relative permeability of {mu / Physics.Mu0:F0}" : "none: F = 1"
                : "F(ξ) with the local permeability";
            yield return ["W/kg", $"{model.Kh:G5}·B^{model.Exponent:G4}·f + {model.Sheet?.EddyCoefficient:0.####e0}·F·(B·f)² + "
                + $"{(model.Kex > 0 ? $"{model.Kex:0.####e0}" : "0")}·(B·f)^1.5"];
            yield return ["skin effect", skin];
        }
    }

    private string[] FrequencyRow((LossPoint Given, LossTerms Model)[] group)
    {
        (LossPoint given, LossTerms model) = group.MinBy(row => Math.Abs(row.Given.BPeak - 1));
        return
        [
            $"{given.Frequency:G6}", $"{given.Angle:G4}°", Figures.Fixed(group.Max(row => row.Given.BPeak), 2),
            Percent(Errors(group).Average(), 1), Percent(Errors(group).Max(), 1),
            Percent(model.Hysteresis / model.Total, 0), Percent(model.Eddy / model.Total, 0),
            Percent(model.Excess / model.Total, 0),
            Figures.Fixed(given.BPeak, 2),
        ];
    }
}
