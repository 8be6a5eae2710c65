using System.IO.Enumeration;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;

namespace FemMag.Cases;

/// <summary>
/// Applies KEY=VALUE settings to a copy of a case's tree. The reader then checks them as it checks what was written.
/// </summary>
internal static class CaseSettings
{
    // Setting one of these takes the place of whichever other the file gives.
    private static readonly string[][] Rivals =
    [
        ["rms", "peak", "flux_density"], ["voltage", "current", "load"], ["neutral", "delta"], ["turns", "turns_per_region"],
        ["carrier_hz", "carrier_ratio"], ["rectangle", "polygon", "circle", "sector", "dxf"],
    ];

    public static TomlNode Apply(TomlNode root, string path, IReadOnlyList<KeyValuePair<string, string>> settings)
    {
        foreach ((string typed, string text) in settings)
        {
            // The place reads as a file beside the case, so that a path in the value is found there.
            string key = typed.Trim();
            var where = new SourceLocation($"{path} (setting {key.Replace('/', '_').Replace('\\', '_')})");
            string[] parts = Parts(root, key, where);
            root = Set(WithGradeTable(root, parts, where), "", parts, Value(text.Trim(), where));
        }

        return root;
    }

    /// <summary>Warnings of settings that change a parameter or a material that nothing in the changed case uses.</summary>
    public static IEnumerable<string> Idle(TomlNode changed, IReadOnlyList<KeyValuePair<string, string>> settings)
    {
        for (int i = 0; i < settings.Count; i++)
        {
            string key = settings[i].Key.Trim();
            bool idle = Parts(changed, key, changed.Where) switch
            {
                ["parameters", var name] when name != "*" => !changed.Descendants().Any(
                    node => node.Text.Contains(name, StringComparison.Ordinal) && Expression.Words(node.Text).Contains(name)),
                ["materials", var name, ..] => changed.Entries["materials"].Entries.ContainsKey(name) && !Mentions(changed, name),
                _ => false,
            };
            if (idle)
            {
                yield return $"setting '{key}' has no effect, since nothing in the case uses it.";
            }
        }
    }

    // A grade that regions name directly gets a table of its own, so that its keys can be set like any other material's.
    private static TomlNode WithGradeTable(TomlNode root, string[] parts, SourceLocation where)
    {
        TomlNode tables = root.Entries.GetValueOrDefault("materials") ?? new(TomlKind.Table, where);
        if (parts is not ["materials", var name, _, ..] || tables.Entries.ContainsKey(name)
            || !Mentions(root, name) || MaterialLibrary.Find(name) is null)
        {
            return root;
        }

        TomlNode table = new TomlNode(TomlKind.Table, where).With("grade", new(TomlKind.Text, where) { Text = name });
        return root.With("materials", tables.With(name, table));
    }

    private static bool Mentions(TomlNode root, string name) => root.Descendants().Any(node => node.Text == name);

    private static TomlNode Value(string text, SourceLocation where)
    {
        TomlNode value = TomlDocument.ParseValue(text, where) ?? new(TomlKind.Text, where) { Text = text };
        bool inWorkingFolder = Path.HasExtension(value.Text) && File.Exists(value.Text)
            && !File.Exists(TextFile.Resolve(value.Text, where));
        return inWorkingFolder ? value with { Text = Path.GetFullPath(value.Text) } : value;
    }

    private static string[] Parts(TomlNode root, string key, SourceLocation where)
    {
        IEnumerable<string> parameters = TomlSection.Root(root).Parameters.Names;
        if (parameters.Contains(key))
        {
            return ["parameters", key];
        }

        string[] parts = [.. key.Split('.').Select(part => part.Trim('"', '\''))];
        if (parts.Length > TomlDocument.MaxKeyParts || !DeviceReader.Keys.Contains(parts[0]))
        {
            IEnumerable<string> known = parts.Length > 1
                ? DeviceReader.Keys.Select(first => string.Join('.', parts.Skip(1).Prepend(first)))
                : parameters.Concat(DeviceReader.Keys);
            throw new InputException(
                where, $"'{key}' is neither a parameter nor a key of the case.{Spelling.Suggestion(key, known)}");
        }

        return parts;
    }

    /// <param name="name">
    /// The key of <paramref name="node"/> at the top of the file; empty for the top itself, null further down.
    /// </param>
    private static TomlNode Set(TomlNode node, string? name, string[] parts, TomlNode value)
    {
        if (parts.Length == 0)
        {
            return value;
        }

        if (node.Kind == TomlKind.List && node.Items.Any(item => NameOf(item) is not null))
        {
            (HashSet<string> chosen, string[] rest) =
                Choose([.. node.Items.Select(NameOf).OfType<string>()], name, parts, value.Where);
            return Replace(node, rest, value, parts[0].Contains('*'), item => chosen.Contains(NameOf(item) ?? ""));
        }

        if (node.Kind != TomlKind.Table)
        {
            throw new InputException(
                value.Where, $"there is no '{parts[0]}' to set in {node.ToString()[..Math.Min(node.ToString().Length, 40)]}.");
        }

        if (name is "materials" or "parameters" or "probes" or "regions" or "windings" or "boundaries" && !AddsEntry(name, parts))
        {
            (HashSet<string> chosen, string[] rest) = Choose([.. node.Entries.Keys], name, parts, value.Where);
            return chosen.Aggregate(node, (table, key) => table.With(key, Set(table.Entries[key], null, rest, value)));
        }

        TomlNode child = node.Entries.GetValueOrDefault(parts[0]) ?? new(TomlKind.Table, value.Where);
        TomlNode changed = node.With(parts[0], Set(child, name == "" ? parts[0] : null, parts[1..], value));
        foreach (string rival in Rivals.FirstOrDefault(group => group.Contains(parts[0]))?.Where(key => key != parts[0]) ?? [])
        {
            changed.Entries.Remove(rival);
        }

        if (parts is ["rms" or "peak"])
        {
            changed.Entries.Remove("limb");
            changed.Entries.Remove("width");
        }

        return changed;
    }

    private static bool AddsEntry(string name, string[] parts) => name is "materials" or "probes" && parts.Length == 1;

    private static string? NameOf(TomlNode item) =>
        item.Kind == TomlKind.Table ? item.Entries.GetValueOrDefault("name")?.Text : null;

    // A name may hold dots, so the longest run of parts that names something is taken.
    private static (HashSet<string> Names, string[] Remainder) Choose(
        string[] names, string? owner, string[] parts, SourceLocation where)
    {
        for (int count = parts.Length; count > 0; count--)
        {
            string pattern = string.Join('.', parts[..count]);
            HashSet<string> chosen = [.. names.Where(name => name == pattern
                || (count == 1 && pattern.Contains('*')
                    && FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false)))];
            if (chosen.Count > 0)
            {
                return (chosen, parts[count..]);
            }
        }

        throw new InputException(
            where, $"there is no '{parts[0]}' among the {owner ?? "entries"}.{Spelling.Suggestion(parts[0], names)}");
    }

    private static TomlNode Replace(TomlNode list, string[] rest, TomlNode value, bool wildcard, Func<TomlNode, bool> named)
    {
        // A wildcard changes the steel, not air or magnets; it changes sources without connecting open windings; it skips holes.
        bool Chosen(TomlNode item) => named(item) && (!wildcard || rest switch
        {
            ["material"] => item.Entries.ContainsKey("material")
                && !item.Entries.Keys.Any(key => key is "magnetisation_direction" or "open_space"),
            [var table, _, ..] => item.Entries.ContainsKey(table),
            _ => !item.Entries.ContainsKey("hole"),
        });

        return list.Items.Any(Chosen)
            ? list with { Items = [.. list.Items.Select(item => Chosen(item) ? Set(item, null, rest, value) : item)] }
            : throw new InputException(value.Where, $"nothing that the '*' matches has '{rest[0]}'."
                + Spelling.Suggestion(rest[0], list.Items.Where(named).SelectMany(item => item.Entries.Keys)));
    }
}
