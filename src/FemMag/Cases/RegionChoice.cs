using System.Globalization;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cases;

/// <summary>
/// The regions that a winding or a rotor names: "slot" is every copy, "slot[3]" the third, and a table is a pattern of them.
/// </summary>
internal static class RegionChoice
{
    public static readonly string[] Keys = ["region", "first", "count", "every"];

    public static List<int> Read(TomlValue? value, RegionReader regions) =>
        [.. (value?.OneOrMany() ?? [])
            .SelectMany(item => item.IsTable ? Pattern(item.Section().Allow(Keys), regions) : Named(item, regions)).Distinct()];

    private static IEnumerable<int> Named(TomlValue item, RegionReader regions)
    {
        string name = item.Text();
        int bracket = name.LastIndexOf('[');
        if (bracket > 0 && name.EndsWith(']') && !regions.Regions.Exists(region => region.Name == name))
        {
            int[] copies = Copies(name[..bracket], item, regions);
            return int.TryParse(name[(bracket + 1)..^1], CultureInfo.InvariantCulture, out int number) && number >= 1
                && number <= copies.Length
                ? [copies[number - 1]]
                : throw item.Error($"there is no '{name}': the copies are numbered from 1 to {copies.Length}.");
        }

        return Copies(name, item, regions);
    }

    // A pattern may reach past the copies that are drawn, so that one winding serves a whole machine and one pole of it.
    private static IEnumerable<int> Pattern(TomlSection pattern, RegionReader regions)
    {
        const int Most = RegionReader.MaxRegions;
        int[] copies = Copies(pattern["region"].Text(), pattern["region"], regions);
        int first = pattern.Find("first")?.Integer(-Most, Most) ?? 1, count = pattern.Find("count")?.Integer(0, Most) ?? 1;
        int? every = pattern.Find("every")?.Integer(1, Most);
        if (every is null && (first < 1 || first + count - 1 > copies.Length))
        {
            throw pattern.Error(
                $"copies {first} to {first + count - 1} are asked for, but they are numbered from 1 to {copies.Length}.");
        }

        int period = every ?? copies.Length;
        return copies.Where((_, i) => ((i + 1 - first) % period + period) % period < count);
    }

    private static int[] Copies(string name, TomlValue value, RegionReader regions) =>
        Enumerable.Range(0, regions.Regions.Count).Where(i => regions.Regions[i].Name == name).ToArray() is { Length: > 0 } copies
            ? copies
            : throw value.Error(
                $"there is no region '{name}'.{Spelling.Suggestion(name, regions.Regions.Select(region => region.Name).Distinct())}");
}
