using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// The [parameters] of a file. Each is evaluated on first use, so they may use one another in any order. For one thread.
/// </summary>
internal sealed class ExpressionParameters(TomlNode? table)
{
    private readonly Dictionary<string, double> values = [];
    private readonly List<string> underWay = [];

    public static ExpressionParameters None { get; } = new(null);

    public IEnumerable<string> Names => table?.Entries.Keys ?? Enumerable.Empty<string>();

    public bool Has(string name) => table is not null && table.Entries.ContainsKey(name);

    public double Number(string name, int depth = 0)
    {
        if (values.TryGetValue(name, out double known))
        {
            return known;
        }

        TomlNode node = table!.Entries[name];
        if (underWay.IndexOf(name) is >= 0 and var start)
        {
            throw new InputException(
                node.Where, $"the parameter '{name}' depends on itself: {string.Join(" -> ", underWay[start..])} -> {name}.");
        }

        underWay.Add(name);
        try
        {
            return values[name] = new TomlValue(node, name, this).Number(depth);
        }
        finally
        {
            underWay.RemoveAt(underWay.Count - 1);
        }
    }

    /// <summary>The value that "$name" stands for; any other text stands for itself.</summary>
    public TomlNode Substitute(TomlNode node) =>
        node is { Kind: TomlKind.Text, Text: ['$', .. var name] } && table is not null && Expression.IsName(name)
            ? table.Entries.GetValueOrDefault(name)
                ?? throw new InputException(node.Where, $"there is no parameter '{name}'.{Spelling.Suggestion(name, Names)}")
            : node;
}
