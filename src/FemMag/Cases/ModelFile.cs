using FemMag.Femm;
using FemMag.Files;

namespace FemMag.Cases;

/// <summary>Opens whatever the user can solve: a case, or a FEMM model.</summary>
internal static class ModelFile
{
    public static bool IsFemm(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".fem" or ".ans" or ".fee" or ".feh" or ".fec";

    public static CaseFile Open(string path)
    {
        if (!IsFemm(path))
        {
            return CaseFile.Open(path);
        }

        // A FEMM circuit's amps are DC or a peak as the frequency decides, and a setting may change the frequency.
        var model = FemmFile.Read(path);
        Lazy<TomlNode> asSaved = new(() => FemmImport.Translate(model));
        Lazy<TomlNode> direct = new(() => FemmImport.Translate(model, alternating: false));
        Lazy<TomlNode> alternating = new(() => FemmImport.Translate(model, alternating: true));
        return new(path, settings => settings.LastOrDefault(setting => setting.Key.Trim() == "frequency").Value is { } frequency
            ? (Expression.Evaluate(frequency, new($"{path} (setting frequency)")) == 0 ? direct : alternating).Value
            : asSaved.Value);
    }

    public static LoadedCase Load(string path, IReadOnlyList<KeyValuePair<string, string>>? settings = null) =>
        Open(path).Load(settings);
}
