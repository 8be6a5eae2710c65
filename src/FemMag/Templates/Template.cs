using FemMag.Cases;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Templates;

/// <summary>A case to start from: an embedded file whose first line says what it is.</summary>
internal sealed record Template(string Name, string Text)
{
    private const string Folder = "Templates/Resources/", Extension = ".toml";

    public string Description => Text[..Text.IndexOf('\n', StringComparison.Ordinal)].TrimStart('#', ' ');

    public static IReadOnlyList<Template> All() =>
    [
        .. typeof(Template).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
            .Select(Read)
            .OrderBy(template => template.Name, StringComparer.Ordinal),
    ];

    public static Template Find(string name)
    {
        IReadOnlyList<Template> all = All();
        return all.FirstOrDefault(template => template.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"there is no template '{name}'.{Spelling.Suggestion(name, all.Select(t => t.Name))} 'femmag new' lists them.");
    }

    /// <summary>
    /// The text with other values for some parameters or top-level keys, checked as the case at <paramref name="path"/>.
    /// </summary>
    public string With(IReadOnlyList<KeyValuePair<string, string>> settings, string path)
    {
        string[] lines = Text.Split('\n');
        Dictionary<string, int> lineOf = SettableLines();
        foreach ((string key, string typed) in settings)
        {
            int line = lineOf.TryGetValue(key, out int found) ? found : throw new InputException(
                $"the template '{Name}' has no parameter '{key}'.{Spelling.Suggestion(key, lineOf.Keys)}");
            string value = TomlDocument.ParseValue(typed, default) is null ? TomlText.Quote(typed) : typed;
            lines[line] = KeepingComment(Text.Split('\n')[line], $"{key} = {value}");
        }

        string text = string.Join('\n', lines);
        if (settings.Count > 0)
        {
            new CaseFile(path, TomlDocument.Parse(text, path)).Load();
        }

        return text;
    }

    private static Template Read(string resource)
    {
        using var reader = new StreamReader(typeof(Template).Assembly.GetManifestResourceStream(resource)!);
        return new(resource[Folder.Length..^Extension.Length], reader.ReadToEnd().ReplaceLineEndings("\n"));
    }

    private static string KeepingComment(string line, string assignment) =>
        line.IndexOf(" #", StringComparison.Ordinal) is >= 0 and var comment
            ? assignment.PadRight(comment) + line[comment..]
            : assignment;

    // A parameter hides a top-level key of its name, as it does for --set.
    private Dictionary<string, int> SettableLines()
    {
        TomlNode root = TomlDocument.Parse(Text, Name);
        Dictionary<string, int> lines = [];
        foreach ((string key, TomlNode value) in root.Entries.Concat(root.Entries.GetValueOrDefault("parameters")?.Entries ?? []))
        {
            if (value.Kind is not (TomlKind.Table or TomlKind.List))
            {
                lines[key] = value.Where.Line - 1;
            }
        }

        return lines;
    }
}
