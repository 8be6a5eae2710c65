using FemMag.Femm;

namespace FemMag.Cases;

/// <summary>Opens whatever the user can solve: a case, or a FEMM model.</summary>
internal static class ModelFile
{
    public static bool IsFemm(string path) => Path.GetExtension(path).ToLowerInvariant() is ".fem" or ".ans" or ".fee" or ".feh" or ".fec";

    public static CaseFile Open(string path) => IsFemm(path) ? new(FemmImport.Read(path), path) : CaseFile.Open(path);

    public static LoadedCase Load(string path, IReadOnlyList<KeyValuePair<string, string>>? settings = null) => Open(path).Load(settings);
}
