using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>The sheet models by name.</summary>
internal static class SheetModels
{
    /// <summary>
    /// The models that trace a loop, in the order of <see cref="SheetModelKind"/>. The formula, `bertotti`, is not one.
    /// </summary>
    public static IReadOnlyList<string> Names { get; } = ["classical", "cauer", "segmented", "diffusion"];

    /// <summary>A model at its defaults.</summary>
    public static SheetOptions Named(string name) => Names.ToList().IndexOf(name) is >= 0 and var index
        ? new((SheetModelKind)index)
        : throw new InputException($"'{name}' is not a sheet model.{Spelling.Suggestion(name, Names)}");

    /// <summary>Identifies a model from the material once. Each call of the result gives a workspace for one thread.</summary>
    /// <param name="warnings">Receives what was assumed, and what fits badly.</param>
    /// <param name="frequency">That of the fundamental, for the warnings.</param>
    public static Func<ILocusLoss> ForLocus(string name, Material material, List<string>? warnings = null, double frequency = 0)
    {
        IdentifiedSheet identified = SheetIdentification.Identify(material, Named(name));
        warnings?.AddRange(identified.Warnings);
        if (identified.Options.Model == SheetModelKind.Segmented && frequency > 0
            && SurfaceSaturatesFrom(identified.Sheet, frequency) is > 0 and double b)
        {
            warnings?.Add($"From about {b:F1} T the skin effect saturates the surface of '{material.Name}', "
                + "and segmented can be 40% low there. Prefer cauer.");
        }

        return () => new LocusLoss(identified, material.Loss);
    }

    // The lowest working flux density [T] at which it does, or 0.
    private static double SurfaceSaturatesFrom(Sheet sheet, double frequency)
    {
        var segments = new Segments(sheet);
        return Enumerable.Range(1, 17).Select(tenths => tenths / 10.0)
            .FirstOrDefault(b => segments.SurfaceSaturates(b, sheet.SkinDepths(frequency, b)));
    }
}
