using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>The sheet models by name.</summary>
internal static class SheetModels
{
    /// <summary>The models that trace a loop. The formula, `bertotti`, is <see cref="Material.Loss"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["classical", "cauer", "segmented", "diffusion"];

    /// <summary>Identifies a model from the material once. Each call of the result gives a workspace for one thread.</summary>
    public static Func<ILocusLoss> ForLocus(string name, Material material) =>
        throw new InputException(material.Where, $"the sheet model '{name}' is not available for loss maps.");
}
