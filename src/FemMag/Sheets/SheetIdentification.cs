using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>Identifies a sheet for one model, from all that its material gives.</summary>
internal static class SheetIdentification
{
    private const double PoorMisfit = 0.05;

    public static IdentifiedSheet Identify(Material material, SheetOptions options)
    {
        var data = new SheetData(material);
        IdentifiedSheet found = data.Rows.Length == 0 ? new(options, FromLoopsAlone(data)) : FromLosses(data, FittedAs(options));
        return found with { Options = options, Warnings = [.. Warnings(data, options, found)] };
    }

    // `diffusion` is the reference for the layered ladder, so both take the same steel, whatever the number of stages.
    // Circuit (a) takes the separation of circuit (b), and then replaces the excess term.
    private static SheetOptions FittedAs(SheetOptions options) => options.Model == SheetModelKind.Diffusion
        ? new(SheetModelKind.Cauer)
        : options with
        {
            Stages = options.Inductors == LadderInductors.Layers ? null : options.Stages,
            Excess = options.Excess == ExcessPlacement.A ? ExcessPlacement.B : options.Excess,
        };

    // An assumed curve sets the skin effect. Its permeability is halved, at most twice, while the rows clearly ask for that.
    private static IdentifiedSheet FromLosses(SheetData data, SheetOptions options)
    {
        (IdentifiedSheet Found, double Objective) best = new LossTableFit(data, options, hardness: 1).Run();
        for (int hardness = 2; hardness <= 4 && data.Material.CurveAssumed && data.RowsAreMeasured; hardness *= 2)
        {
            (IdentifiedSheet Found, double Objective) harder = new LossTableFit(data, options, hardness).Run();
            if (harder.Objective > best.Objective / 1.5)
            {
                break;
            }

            best = harder;
        }

        return best.Found;
    }

    private static Sheet FromLoopsAlone(SheetData data)
    {
        var conductivity = AmplitudeCurve.Constant(1 / data.Resistivity);
        return data.Loops.Length == 0
            ? new(data.Thickness, conductivity, data.Density, data.Curve, Hysteresis.None(data.Curve), null)
            : data.Build(data.Curve, conductivity, AreaOf(data.Loops), null);
    }

    // Through the measured areas, and below the smallest loop from its own shape.
    private static AmplitudeCurve AreaOf(MeasuredLoop[] loops)
    {
        double first = loops[0].Amplitude, least = Math.Min(0.2, first / 2);
        double[] inner = [.. Enumerable.Range(0, 20).Select(i => least + (first - least) * i / 20)];
        return new(
            [.. inner, .. loops.Select(loop => loop.Amplitude)],
            [.. inner.Select(b => Math.Log(loops[0].InnerArea(b))), .. loops.Select(loop => Math.Log(loop.Area))],
            PowerBelow: 2, PowerAbove: 1.6);
    }

    private static IEnumerable<string> Warnings(SheetData data, SheetOptions options, IdentifiedSheet found)
    {
        Material material = data.Material;
        string it = $"material '{material.Name}'";
        if (material.Density is null)
        {
            yield return $"{it} has no density, so {data.Density} kg/m³ is assumed.";
        }

        if (material.HasLossyLaw)
        {
            yield return $"the nu_xi and nu_yi of {it} play no part in a sheet model.";
        }

        if (material.CurveAssumed)
        {
            yield return $"the sheet models take a B-H curve that suits the losses of {it}. H is only a guide, "
                + "and so is the loss far above the frequencies of the data.";
        }

        if (data.Rows.Length == 0)
        {
            yield return data.Loops.Length == 0
                ? $"{it} has no loss data, so the sheet has eddy currents, but no hysteresis and no excess loss."
                : $"{it} has no loss table, so the sheet has no excess loss.";
        }

        if (found.Misfit > PoorMisfit)
        {
            yield return $"{options.Name} misses the losses that it is identified from by {100 * found.Misfit:F1}% on average. "
                + $"Check the thickness, the resistivity and the B-H curve of {it}.";
        }
    }
}
