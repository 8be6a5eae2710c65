using System.CommandLine;
using FemMag.Foundation;

namespace FemMag.Cli;

/// <summary>The arguments that every command on a case shares.</summary>
internal sealed class CaseArguments
{
    public Argument<string> Case { get; } = new("CASE") { Description = "A .toml case or a FEMM .fem model." };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Replace a parameter or a dotted key, such as mesh.size. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public List<KeyValuePair<string, string>> Settings(ParseResult parsed) => Pairs(parsed, Set);

    /// <summary>Splits each value of an option at its first '='.</summary>
    public static List<KeyValuePair<string, string>> Pairs(ParseResult parsed, Option<string[]> option)
    {
        List<KeyValuePair<string, string>> pairs = [];
        foreach (string text in parsed.GetValue(option) ?? [])
        {
            pairs.Add(text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, { Length: > 0 } value]
                ? new(key, value)
                : throw new InputException($"{option.Name} takes {option.HelpName}, not '{text}'."));
        }

        return pairs;
    }
}
