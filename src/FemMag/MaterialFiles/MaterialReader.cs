using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.MaterialFiles;

/// <summary>
/// Reads a material from a table of a case, a material file or the library. <see cref="ReadLog"/> sees every file read.
/// </summary>
internal static class MaterialReader
{
    public static IReadOnlyList<MaterialKey> Keys => MaterialKeys.All;

    /// <summary>Reads a [materials.NAME] table.</summary>
    /// <param name="temperature">The case's [°C], for a material that gives none; null to take the figures as they stand.</param>
    public static Material Read(TomlSection section, string name, double? temperature = null) =>
        Build(new(section, name, isFile: section.Name == "" && section.Has("format")), temperature);

    /// <summary>
    /// Reads a material file, whose path is relative to the file of <paramref name="usedAt"/>, or a library grade.
    /// </summary>
    /// <param name="highestFrequency">
    /// Leaves out the loss table's rows above it [Hz], to see how well the others predict them.
    /// </param>
    public static Material Resolve(
        string fileOrGrade, SourceLocation usedAt = default, double? temperature = null,
        double highestFrequency = double.PositiveInfinity)
    {
        (TomlSection section, string name) = Locate(fileOrGrade, usedAt);
        return Build(new(section, name, isFile: true) { HighestFrequency = highestFrequency }, temperature);
    }

    public static (TomlSection Section, string Name) Locate(string fileOrGrade, SourceLocation usedAt)
    {
        if (MaterialLibrary.Find(fileOrGrade) is { } grade)
        {
            return (MaterialLibrary.Open(grade), grade);
        }

        string path = TextFile.Resolve(fileOrGrade, usedAt);
        return File.Exists(path) || fileOrGrade.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
            || fileOrGrade.AsSpan().ContainsAny('/', '\\')
            ? (TomlSection.Read(path, usedAt), Path.GetFileNameWithoutExtension(path))
            : throw new InputException(usedAt, $"'{fileOrGrade}' is neither a material file nor a grade of the library."
                + $"{Spelling.Suggestion(fileOrGrade, MaterialLibrary.Grades)} See 'femmag material list'.");
    }

    private static Material Build(MaterialEntries entries, double? temperature)
    {
        var material = new Material
        {
            Name = entries.Name,
            Where = entries.Where,
            Description = entries["description"]?.Text(),
            Density = Plausible(entries["density"], 100, 30000, "kg/m³"),
            Thickness = Plausible(entries["thickness_mm"], 0.002, 1000, "mm") / 1000,
            Resistivity = entries["resistivity"]?.Positive(),
            StackingFactor = entries["stacking_factor"]?.Between(0.01, 1) ?? 1,
            DcLoops = entries["dc_loops"] is { } loops ? CurveTables.Loops(entries, loops) : [],
        };
        if (material.Resistivity is < 1e-8 or > 1e-4 && material.Density > 6000
            && (entries["loss_table"] ?? entries["k_h"]) is not null)
        {
            entries.Warnings.Add(entries["resistivity"]!.Where.Prefix(
                $"a resistivity of {material.Resistivity:G4} Ω·m is no metal's. 48 µΩ·cm is 4.8e-7 Ω·m."));
        }

        material = LossReader.AddLoss(entries, LawReader.AddLaw(entries, material));
        material = AtTemperature(entries, material, entries["temperature"]?.Between(-273, 700) ?? temperature);
        return material with { Provenance = entries.Provenance, Warnings = [.. entries.Warnings.Distinct()] };
    }

    // Catches a figure in the wrong unit, such as a density in g/cm³ or a thickness in metres.
    private static double? Plausible(TomlValue? value, double least, double most, string unit) =>
        value?.Positive() is not { } number ? null
        : number >= least && number <= most ? number
        : throw value.Error($"'{value.Name}' is in {unit}, and must be from {least:G6} to {most:G6}, not {number:G6}.");

    private static Material AtTemperature(MaterialEntries entries, Material material, double? temperature)
    {
        double reference = entries["reference_temperature"]?.Between(-273, 700) ?? 23;
        double? given = entries["temperature_coefficient"]?.Between(-0.02, 0.02);
        if (temperature is not { } celsius || celsius == reference)
        {
            return material;
        }

        if (material.HasLossyLaw)
        {
            entries.Warn($"its nu_xi and nu_yi, and so its core loss, are not corrected to {celsius:G4} °C.");
        }

        if (material.Resistivity is not { } resistivity)
        {
            return material;
        }

        double coefficient = given ?? TemperatureCorrection.Coefficient(resistivity);
        double ratio = 1 + coefficient * (celsius - reference);
        entries.Provenance.Add(
            $"At {celsius:G4} °C the resistivity is {ratio:F3} times that at {reference:G4} °C ({coefficient:G3} per K"
            + $"{(given is null ? ", assumed" : "")}). The eddy and excess losses follow it; hysteresis, "
            + "the B-H curve and remanence do not.");
        return ratio > 0.05
            ? TemperatureCorrection.Apply(material, ratio)
            : throw entries.Error(
                $"has no resistivity left at {celsius:G4} °C, with a temperature_coefficient of {coefficient:G3} per K.");
    }
}
