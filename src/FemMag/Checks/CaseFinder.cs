using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Checks;

/// <param name="Folder">The folder that was asked for; null for a case that was named itself.</param>
internal sealed record FoundCase(string Path, string? Folder);

/// <summary>Lists the cases that some files and folders stand for.</summary>
internal static class CaseFinder
{
    // No material file has any of these, and a case that mistypes one still has another.
    private static readonly string[] CaseKeys = ["regions", "windings", "expect", "depth", "mesh", "probes"];

    /// <summary>Each case once, in the order given. A folder is searched to any depth and listed by name.</summary>
    public static List<FoundCase> Find(IEnumerable<string> paths) =>
        [.. paths.SelectMany(path => Directory.Exists(path) ? InFolder(path) : [new(path, null)]).DistinctBy(Identity)];

    private static string Identity(FoundCase found) => found.Path == "" ? "" : Path.GetFullPath(found.Path);

    private static List<FoundCase> InFolder(string folder)
    {
        List<FoundCase> cases = [.. TomlFiles(folder).Where(IsCase).Select(file => new FoundCase(file, folder))];
        return cases.Count > 0
            ? cases
            : throw new InputException(new(folder), "this folder holds no case, so there is nothing to check.");
    }

    // Links to folders are not followed, since they may form a loop.
    private static IEnumerable<string> TomlFiles(string folder) => Directory.GetFileSystemEntries(folder)
        .Where(entry => !Path.GetFileName(entry).StartsWith('.'))
        .Order(StringComparer.Ordinal)
        .SelectMany(entry => Directory.Exists(entry)
            ? new DirectoryInfo(entry).LinkTarget is null ? TomlFiles(entry) : []
            : entry.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? [entry] : []);

    private static bool IsCase(string file)
    {
        try
        {
            return CaseKeys.Any(TomlDocument.Read(file).Entries.ContainsKey);
        }
        catch (InputException)
        {
            // A file that cannot be read may be a broken case: checking it reports the fault.
            return true;
        }
    }
}
