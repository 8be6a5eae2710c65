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
    public static Func<ILocusLoss> ForLocus(string name, Material material, List<string>? warnings = null)
    {
        IdentifiedSheet identified = SheetIdentification.Identify(material, Named(name));
        warnings?.AddRange(identified.Warnings);
        return () => new LocusLoss(identified, material.Loss);
    }
}
