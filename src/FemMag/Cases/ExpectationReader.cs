using FemMag.Files;

namespace FemMag.Cases;

/// <summary>Reads [expect], whose result keys may be quoted whole or written as dotted keys.</summary>
internal static class ExpectationReader
{
    public static readonly string[] Keys = ["value", "relative", "absolute"];

    public static List<Expectation> Read(TomlSection file) =>
        file.Find("expect")?.Section() is { } table ? [.. Below(table, "")] : [];

    private static IEnumerable<Expectation> Below(TomlSection table, string prefix) => table.Keys.SelectMany(key =>
    {
        TomlSection entry = table[key].IsTable
            ? table[key].Section()
            : throw table[key].Wanted("{ value = ..., relative = ... }");
        return entry.Keys.Any(inner => entry[inner].IsTable)
            ? Below(entry, $"{prefix}{key}.")
            : [One(entry.Allow(Keys), prefix + key)];
    });

    private static Expectation One(TomlSection entry, string key) => new(
        key, entry["value"].Number(depth: 1), entry.Find("relative")?.NonNegative(), entry.Find("absolute")?.NonNegative(),
        entry.Where);
}
