using System.Text;

namespace FemMag.Files;

/// <summary>Writes a tree as a TOML file for people to read and edit.</summary>
internal static class TomlWriter
{
    private const int Width = 110;

    /// <param name="comments">What to say above a top-level key.</param>
    public static string Write(TomlNode root, IReadOnlyDictionary<string, string> comments)
    {
        var text = new StringBuilder();
        foreach ((string key, TomlNode value) in root.Entries.OrderBy(entry => HasHeader(entry.Value)))
        {
            if (comments.TryGetValue(key, out string? comment))
            {
                text.Append(HasHeader(value) ? "\n" : "").AppendJoin('\n', comment.Split('\n').Select(line => $"# {line}"));
                text.Append(HasHeader(value) ? "" : "\n");
            }

            if (HasHeader(value))
            {
                Headed(text, TomlText.Key(key), value);
            }
            else
            {
                Pair(text, key, value);
            }
        }

        return text.ToString();
    }

    private static bool HasHeader(TomlNode value) =>
        value.Kind == TomlKind.Table || value is { Kind: TomlKind.List, Items: [{ Kind: TomlKind.Table }, ..] };

    private static void Headed(StringBuilder text, string path, TomlNode value)
    {
        if (value.Kind == TomlKind.Table && value.Entries.Values.All(child => child.Kind == TomlKind.Table))
        {
            foreach ((string key, TomlNode child) in value.Entries)
            {
                Headed(text, $"{path}.{TomlText.Key(key)}", child);
            }

            return;
        }

        foreach (TomlNode table in value.Kind == TomlKind.List ? value.Items : [value])
        {
            text.Append(value.Kind == TomlKind.List ? $"\n[[{path}]]\n" : $"\n[{path}]\n");
            foreach ((string key, TomlNode child) in table.Entries)
            {
                Pair(text, key, child);
            }
        }
    }

    private static void Pair(StringBuilder text, string key, TomlNode value)
    {
        string line = $"{TomlText.Key(key)} = {value}\n";
        text.Append(line.Length <= Width || value.Kind != TomlKind.List
            ? line
            : $"{TomlText.Key(key)} = [\n{string.Concat(value.Items.Select(item => $"  {item},\n"))}]\n");
    }
}
