using FemMag.Files;

namespace FemMag.MaterialFiles;

/// <summary>The built-in grades: material files, each named after its grade.</summary>
internal static class MaterialLibrary
{
    private const string Folder = "MaterialFiles/Resources/", Extension = ".toml";

    public static IReadOnlyList<string> Grades { get; } =
    [
        .. typeof(MaterialLibrary).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal)
                && name.EndsWith(Extension, StringComparison.Ordinal))
            .Select(name => name[Folder.Length..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The grade of this name, whatever its letter case, spaces and hyphens; or null.</summary>
    public static string? Find(string name) => Grades.FirstOrDefault(grade => Plain(grade) == Plain(name));

    public static string Text(string grade)
    {
        using var reader = new StreamReader(
            typeof(MaterialLibrary).Assembly.GetManifestResourceStream(Folder + grade + Extension)!);
        return reader.ReadToEnd();
    }

    public static TomlSection Open(string grade) => TomlSection.Parse(Text(grade), $"library grade {grade}");

    private static string Plain(string name) => string.Concat(name.Split(' ', '-', '_', '‑', '–')).ToUpperInvariant();
}
