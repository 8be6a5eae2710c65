using FemMag.Devices;
using FemMag.Files;

namespace FemMag.Cases;

/// <summary>
/// A parsed case. It may be loaded many times with different settings, from several threads, and reads and fits each
/// material only once.
/// </summary>
/// <param name="rootFor">The tree that given settings are applied to.</param>
internal sealed class CaseFile(string path, Func<IReadOnlyList<KeyValuePair<string, string>>, TomlNode> rootFor)
{
    private readonly LoadCache cache = new();

    public CaseFile(string path, TomlNode root) : this(path, _ => root)
    {
    }

    public static CaseFile Open(string path) => new(path, TomlDocument.Read(path));

    public static LoadedCase Load(string path, IReadOnlyList<KeyValuePair<string, string>>? settings = null) =>
        Open(path).Load(settings);

    /// <param name="settings">Parameters or dotted keys, with their values as typed.</param>
    public LoadedCase Load(IReadOnlyList<KeyValuePair<string, string>>? settings = null)
    {
        settings ??= [];
        using var log = new ReadLog();
        ReadLog.Add(path);
        TomlNode root = rootFor(settings);
        TomlSection file = TomlSection.Root(CaseSettings.Apply(root, path, settings));
        Device device = DeviceReader.Read(file, cache);
        CheckParameters(file, root);
        device = device with { Warnings = [.. CaseSettings.Idle(file.Node, settings), .. device.Warnings] };
        return new(device, ExpectationReader.Read(file), log.Files);
    }

    // A parameter that nothing uses must still make sense, unless it is text.
    private static void CheckParameters(TomlSection file, TomlNode root)
    {
        if (file.Find("parameters")?.Section() is not { } parameters)
        {
            return;
        }

        HashSet<string> texts = [.. root.Descendants().Concat(file.Node.Descendants()).Select(node => node.Text)];
        foreach (string name in parameters.Keys)
        {
            if (!Expression.IsName(name))
            {
                throw parameters[name]
                    .Error($"'{name}' cannot name a parameter. Use letters, digits and '_', and start with a letter.");
            }

            if (!texts.Contains("$" + name))
            {
                file.Parameters.Number(name, depth: 1);
            }
        }
    }
}
