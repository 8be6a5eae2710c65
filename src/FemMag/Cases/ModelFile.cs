namespace FemMag.Cases;

/// <summary>Opens whatever the user can solve.</summary>
internal static class ModelFile
{
    public static CaseFile Open(string path) => CaseFile.Open(path);

    public static LoadedCase Load(string path, IReadOnlyList<KeyValuePair<string, string>>? settings = null) => Open(path).Load(settings);
}
