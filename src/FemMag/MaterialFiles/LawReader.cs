using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

/// <summary>The keys that say how H follows from B.</summary>
internal static class LawReader
{
    public static Material AddLaw(MaterialEntries entries, Material material)
    {
        material = entries["es_table"] is { } table
            ? WithTable(entries, material, table)
            : WithViscosity(entries, WithMagnetisation(entries, material));
        return material with { Coercivity = Coercivity(entries, material) };
    }

    private static Material WithTable(MaterialEntries entries, Material material, TomlValue value)
    {
        if ((entries["nu_xi"] ?? entries["nu_yi"]) is { } extra)
        {
            throw extra.Error($"'{extra.Name}' cannot stand beside es_table, which has its own.");
        }

        EsTable table = EsTableFile.Read(entries, value);
        entries.Warnings.AddRange(table.Warnings);
        return material with { PhasorLaw = table.At, Ranges = [table.Range], LossGrowsAsFrequencySquared = !table.HasFrequency };
    }

    private static Material WithViscosity(MaterialEntries entries, Material material)
    {
        var viscosity = new Vec2(entries["nu_xi"]?.NonNegative() ?? 0, entries["nu_yi"]?.NonNegative() ?? 0);
        if (viscosity.LengthSquared > 0 && (entries["nu_xi"] is null || entries["nu_yi"] is null))
        {
            entries.Warn("only one of nu_xi and nu_yi is given, so flux along the other axis has no loss.");
        }

        return viscosity.LengthSquared > 0
            ? material with { Viscosity = viscosity, LossGrowsAsFrequencySquared = true }
            : material;
    }

    private static Material WithMagnetisation(MaterialEntries entries, Material material)
    {
        if (entries["relative_permeability"] is { } relative)
        {
            double nu = Physics.Nu0 / (relative.Positive() is >= 1e-6 and <= 1e12 and var mu ? mu : relative.Between(1e-6, 1e12));
            return material with { Magnetisation = new LinearLaw(nu, nu) };
        }

        if ((entries["nu_xr"] ?? entries["nu_yr"]) is not null)
        {
            double Reluctivity(string key) => entries[key]?.Positive() ?? throw entries.Error($"needs '{key}' too.");
            return material with { Magnetisation = new LinearLaw(Reluctivity("nu_xr"), Reluctivity("nu_yr")) };
        }

        return WithCurves(entries, material);
    }

    private static Material WithCurves(MaterialEntries entries, Material material)
    {
        bool? stated = entries["grain_oriented"]?.Boolean();
        TomlValue? value = entries["bh_curve"];
        List<DirectionalCurve> curves = value is null
            ? [new(0, StandInCurve(entries, material, stated ?? false))]
            : CurveTables.Curves(entries, value);
        var law = DirectionalLaw.Of(curves, stated ?? DirectionalLaw.LooksOriented(curves));
        entries.Provenance.AddRange(law.Assumption is null ? [] : [$"Assumed: {law.Assumption}"]);
        foreach (DirectionalCurve curve in curves.Count > 1 ? curves : [])
        {
            if (law.Miss(curve) is > 0.05 and var miss)
            {
                entries.Warn($"its B-H curve at {curve.Angle:G4}° is missed by up to {miss:0%}: the model found no stable steel "
                    + "that has all the given curves.");
            }
        }

        return material with
        {
            Magnetisation = law.Law,
            Curves = curves,
            CurveAssumed = value is null && material.DcLoops.Count == 0,
            Ranges =
            [
                new DataRange("B-H curve", curves[0].Curve.MaxB)
                    .ByDirection(Values.Of(curves, one => one.Angle), Values.Of(curves, one => one.Curve.MaxB)),
            ],
        };
    }

    // A material file may hold losses alone, for the sheet models or because the catalogue gives no more.
    private static BhCurve StandInCurve(MaterialEntries entries, Material material, bool oriented)
    {
        if (material.DcLoops.Count > 0)
        {
            entries.Provenance.Add("The B-H curve is synthesised: it runs midway between the branches of the largest loop.");
            return LoopMidline.Of(material.DcLoops.MaxBy(loop => loop.Max(point => point.B))!)
                ?? throw entries.Error("has dc_loops that do not rise with H.");
        }

        if (!entries.IsFile || (entries["loss_table"] ?? entries["k_h"]) is null)
        {
            throw entries.Error("needs one of relative_permeability, nu_xr with nu_yr, bh_curve, es_table or grade.");
        }

        entries.Warn($"it has no bh_curve, so that of a typical {(oriented ? "grain" : "non")}-oriented steel is assumed. "
            + "Do not rely on its magnetising current.");
        return oriented ? TypicalSteel.OrientedCurve : TypicalSteel.NonOrientedCurve;
    }

    private static double Coercivity(MaterialEntries entries, Material material)
    {
        if (entries["remanence"] is { } remanence)
        {
            return material.Magnetisation is LinearLaw linear
                ? linear.NuX * remanence.Between(0, 10)
                : throw remanence.Error(
                    "'remanence' needs relative_permeability beside it. For a magnet with a bh_curve, give its coercivity.");
        }

        return entries["coercivity"] is not { } coercivity ? 0
            : material.Magnetisation is null ? throw coercivity.Error("a magnet cannot have an es_table.")
            : coercivity.NonNegative();
    }
}
