using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>What a material tells of one sheet along its rolling direction.</summary>
internal sealed class SheetData
{
    public SheetData(Material material)
    {
        InputException Lacks(string what) =>
            new(material.Where, $"material '{material.Name}' has no {what}, which a sheet model needs.");

        Material = material;
        IMagnetisationLaw law = material.Magnetisation ?? throw Lacks("bh_curve or relative_permeability");
        Thickness = material.Thickness ?? throw Lacks("thickness_mm");
        Resistivity = material.Resistivity ?? throw Lacks("resistivity");
        Density = material.Density ?? TypicalSteel.Density;
        Curve = new(b => law.Evaluate(new(b, 0)).H.X);
        Loops = Distinct(
            [.. material.DcLoops.Select(path => new MeasuredLoop(path, material.Where)).OrderBy(loop => loop.Amplitude)]);
        Rows = RowsAreMeasured ? [.. material.LossTable] : [.. FormulaRows().Where(row => row.Loss > 0)];
    }

    public Material Material { get; }

    public double Thickness { get; }

    public double Resistivity { get; }

    public double Density { get; }

    public OddCurve Curve { get; }

    /// <summary>By rising amplitude.</summary>
    public MeasuredLoop[] Loops { get; }

    /// <summary>Losses under sinusoidal flux, at enough frequencies to separate them, or none.</summary>
    public LossPoint[] Rows { get; }

    /// <summary>Whether the loss table spans enough frequencies to tell hysteresis from the rest. 50 and 60 Hz do not.</summary>
    public bool RowsAreMeasured => Material.LossTable is { Count: > 0 } table
        && table.Max(row => row.Frequency) >= 1.5 * table.Min(row => row.Frequency);

    /// <summary>The sheet whose symmetric loops have these areas [J/m³].</summary>
    /// <param name="curve"><see cref="Curve"/>, or the one assumed in its place.</param>
    public Sheet Build(OddCurve curve, AmplitudeCurve conductivity, AmplitudeCurve area, AmplitudeCurve? excess)
    {
        Hysteresis hysteresis = new LoopFamily(curve, Loops).Identify(area);

        // The loops' own tips follow the curve as far as the losses and the measured loops allow.
        var tips = new InversePreisach(hysteresis);
        return new(Thickness, conductivity, Density, new(b => hysteresis.Reversible.At(b) + tips.Move(b)), hysteresis, excess);
    }

    // The formula stands in for a table, with its own assumptions on the shares of the loss. It is read up to power frequency,
    // where its skin effect is slight.
    private IEnumerable<LossPoint> FormulaRows()
    {
        double top = Material.LossTable.Count > 0 ? Material.LossTable.Min(row => row.Frequency) : 50;
        return from frequency in (double[])[top / 10, top / 3, top]
               from b in (double[])[0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2]
               select new LossPoint(frequency, b, Material.FormulaLoss(new(b, 0, 0), frequency).Total);
    }

    // Of loops that repeat an amplitude, the last is kept.
    private static MeasuredLoop[] Distinct(MeasuredLoop[] loops) =>
        [.. loops.Where((loop, i) => i == loops.Length - 1 || loops[i + 1].Amplitude > 1.02 * loop.Amplitude)];
}
