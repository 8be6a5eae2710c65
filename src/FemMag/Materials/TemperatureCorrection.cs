namespace FemMag.Materials;

/// <summary>A warmer sheet conducts less. The eddy loss follows the conductivity, and the excess loss its square root.</summary>
internal static class TemperatureCorrection
{
    // Alloying adds a resistivity that hardly depends on temperature, so silicon steel keeps about the slope of pure iron
    // [Ω·m/K].
    private const double IronSlope = 5.5e-10, IronCoefficient = 5.5e-3;

    /// <summary>The relative rise of an iron alloy's resistivity, per kelvin.</summary>
    public static double Coefficient(double resistivity) => Math.Min(IronSlope / resistivity, IronCoefficient);

    /// <summary>The material with <paramref name="ratio"/> times its resistivity.</summary>
    public static Material Apply(Material material, double ratio)
    {
        Material warm = material with
        {
            Resistivity = ratio * material.Resistivity,
            Loss = material.Loss is { } loss ? Apply(loss, ratio) : null,
        };
        LossPoint Corrected(LossPoint p) =>
            p with
            {
                Loss = p.Loss * warm.FormulaLoss(p.Locus, p.Frequency).Total / material.FormulaLoss(p.Locus, p.Frequency).Total,
            };
        return warm with
        {
            LossTable = [.. material.LossTable.Select(Corrected)],
            LossRows = [.. material.LossRows.Select(Corrected)],
        };
    }

    private static ILossModel Apply(ILossModel model, double ratio) => model switch
    {
        BertottiLoss loss =>
            loss with { Kex = loss.Kex / Math.Sqrt(ratio), Sheet = loss.Sheet is { } sheet ? Apply(sheet, ratio) : null },
        FittedLoss loss => loss with { ExcessScale = loss.ExcessScale / Math.Sqrt(ratio), Sheet = Apply(loss.Sheet, ratio) },
        RaisedLoss loss => loss with { ExcessScale = loss.ExcessScale / Math.Sqrt(ratio), Rolling = Apply(loss.Rolling, ratio) },
        DirectionalLoss loss =>
            loss with { Directions = Array.ConvertAll(loss.Directions, one => one with { Model = Apply(one.Model, ratio) }) },
        _ => throw new ArgumentException($"the loss model '{model.Name}' has no temperature correction.", nameof(model)),
    };

    private static Lamination Apply(Lamination sheet, double ratio) => sheet with { Resistivity = ratio * sheet.Resistivity };
}
