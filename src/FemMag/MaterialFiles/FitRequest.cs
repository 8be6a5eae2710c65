using System.Globalization;
using System.Text;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

internal enum FitModel
{
    Smooth,
    Constant,
    TwoPoint,
}

/// <summary>A fitted material, and the text of a material file that gives it again.</summary>
/// <param name="Constant">The coefficients, unless the fit is the smooth one.</param>
internal sealed record FitOutcome(Material Material, BertottiLoss? Constant, string FileText);

/// <summary>What `material fit` is asked for.</summary>
/// <param name="Keys">The data as lines of a material file.</param>
/// <param name="Origin">Where the data come from, for the file's `source`.</param>
internal sealed record FitRequest(string Name, string Keys, string Origin, FitModel Model)
{
    /// <summary>The first line of every file written, by which a later fit knows that it may replace it.</summary>
    public const string Signature = "# Written by femmag material fit.";

    public double? Exponent { get; init; }
    public bool WithoutSkinEffect { get; init; }

    public FitOutcome Run()
    {
        // The keys come from options, so a message has no file or line to name.
        TomlSection given = TomlSection.Root(Unplaced(TomlDocument.Parse($"format = 1\n{Keys}", "options")));
        Material material = MaterialReader.Read(given, Name);
        if (material.LossTable.Count == 0)
        {
            throw new InputException($"the material '{Name}' has no loss table to fit.");
        }

        List<string> warnings = [];
        BertottiLoss? constant = Model == FitModel.Smooth ? null : FitConstant(material, warnings);
        string text = FileText(given, material, constant);

        // What is reported is what the file gives.
        Material written = MaterialReader.Read(TomlSection.Parse(text, $"{Name}.toml"), Name);
        return new(written with { Warnings = [.. material.Warnings, .. warnings] }, constant is null ? null : Rounded(constant),
            text);
    }

    private static TomlNode Unplaced(TomlNode node) => node with
    {
        Where = default,
        Items = node.Items.ConvertAll(Unplaced),
        Entries = new(node.Entries.Select(entry => KeyValuePair.Create(entry.Key, Unplaced(entry.Value)))),
    };

    private static string Number(double value) => value.ToString("G7", CultureInfo.InvariantCulture).Replace('E', 'e');

    private static BertottiLoss Rounded(BertottiLoss model)
    {
        static double Round(double value) => double.Parse(Number(value), CultureInfo.InvariantCulture);
        return model with { Kh = Round(model.Kh), Kex = Round(model.Kex), Exponent = Round(model.Exponent) };
    }

    private static LossPoint[] CataloguePoints(IReadOnlyList<LossPoint> table)
    {
        LossPoint[] usual =
            [.. table.Where(p => p.Frequency == 50 && Math.Min(Math.Abs(p.BPeak - 1), Math.Abs(p.BPeak - 1.5)) < 0.02)];
        return table.Count == 2 ? [.. table] : usual.Length == 2 ? usual : throw new InputException(
            "the two-point fit takes a table of two rows, or the losses at 1.0 T and 1.5 T, 50 Hz. "
                + "Give two others with --point.");
    }

    private BertottiLoss FitConstant(Material material, List<string> warnings)
    {
        IReadOnlyList<LossPoint> points = Model == FitModel.TwoPoint ? CataloguePoints(material.LossTable) : material.LossTable;
        var fit = ConstantLossFit.Fit(points, LossReader.Sheet(material), Exponent, WithoutSkinEffect ? 0 : null);
        warnings.AddRange(
            fit.Constrained is null ? [] : [$"these losses give no {fit.Constrained} above zero, so it is held at zero."]);
        warnings.AddRange(material.LossRows.Count == material.LossTable.Count
            ? [] : ["constant coefficients are fitted along the rolling direction only."]);
        return fit.Model;
    }

    private string FileText(TomlSection given, Material material, BertottiLoss? constant)
    {
        var text = new StringBuilder($"{Signature}\nformat = 1\n");
        text.Append(given.Has("grade") ? "" : $"source = {TomlText.Quote(Origin)}\n");
        foreach (string key in given.Keys.Where(key => key is not ("format" or "loss_table" or "bh_curve")))
        {
            text.Append(CultureInfo.InvariantCulture, $"{key} = {given[key].Node}\n");
        }

        if (constant is not null)
        {
            AppendCoefficients(text, given, material, constant);
        }

        if (given.Has("bh_curve"))
        {
            AppendTable(text, "bh_curve", "h_a_per_m,b_t", material.Curves.Count > 1, material.Curves.SelectMany(
                one => one.Curve.PointsH.Zip(one.Curve.PointsB, (h, b) => (double[])[h, b, one.Angle])));
        }

        if (given.Has("loss_table"))
        {
            AppendTable(
                text, "loss_table", "frequency_hz,b_peak_t,loss_w_per_kg", material.LossRows.Count > material.LossTable.Count,
                material.LossRows.Select(p => (double[])[p.Frequency, p.BPeak, p.Loss, p.Angle]));
        }

        return text.ToString();
    }

    // The coefficients hold only with the sheet that they were fitted with, so its assumed figures are written too.
    private static void AppendCoefficients(StringBuilder text, TomlSection given, Material material, BertottiLoss model)
    {
        (string Key, double? Value)[] sheet =
            [("thickness_mm", 1000 * material.Thickness), ("density", material.Density), ("resistivity", material.Resistivity)];
        sheet = Array.FindAll(sheet, figure => !given.Has(figure.Key));
        text.AppendJoin("", sheet.Select(figure => $"{figure.Key} = {Number(figure.Value!.Value)}\n"));
        text.Append(sheet.Length == 0 || given.Has("grade")
            ? "" : $"assumed = \"{string.Join(", ", sheet.Select(figure => figure.Key))}, typical of silicon steel\"\n");
        text.Append(CultureInfo.InvariantCulture, $"bertotti = {{ k_h = {Number(model.Kh)}, k_ex = {Number(model.Kex)}, ");
        text.Append(CultureInfo.InvariantCulture, $"exponent = {Number(model.Exponent)}, "
            + $"skin_permeability = {Number(model.SkinPermeability!.Value / Physics.Mu0)} }}\n");
    }

    private static void AppendTable(StringBuilder text, string key, string header, bool byAngle, IEnumerable<double[]> rows)
    {
        text.Append(CultureInfo.InvariantCulture, $"\n{key} = \"\"\"\n{header}{(byAngle ? ",angle_deg" : "")}\n");
        text.AppendJoin("", rows.Select(row => string.Join(
            ',', row.SkipLast(byAngle ? 0 : 1).Select(value => value.ToString("G12", CultureInfo.InvariantCulture))) + "\n"));
        text.Append("\"\"\"\n");
    }
}
