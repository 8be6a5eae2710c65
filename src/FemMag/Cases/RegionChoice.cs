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

    public static List<int> Read(TomlValue? value, RegionReader regions)
    {
        List<int> chosen = [];
        HashSet<int> seen = [];
        foreach (TomlValue item in value?.OneOrMany() ?? [])
        {
            chosen.AddRange(
                (item.IsTable ? Pattern(item.Section().Allow(Keys), regions) : Named(item, regions)).FindAll(seen.Add));
        }

        return chosen;
    }

    private static List<int> Named(TomlValue item, RegionReader regions)
    {
        string name = item.Text();
        int bracket = name.LastIndexOf('[');
        if (bracket <= 0 || !name.EndsWith(']') || regions.ByName.ContainsKey(name))
        {
            return Copies(name, item, regions);
        }

        List<int> copies = Copies(name[..bracket], item, regions);
        return int.TryParse(name[(bracket + 1)..^1], CultureInfo.InvariantCulture, out int n) && n >= 1 && n <= copies.Count
            ? [copies[n - 1]]
            : throw item.Error($"there is no '{name}': the copies are numbered from 1 to {copies.Count}.");
    }

    // A pattern may reach past the copies that are drawn, so that one winding serves a whole machine and one pole of it.
    private static List<int> Pattern(TomlSection pattern, RegionReader regions)
    {
        const int Most = RegionReader.MaxRegions;
        List<int> copies = Copies(pattern["region"].Text(), pattern["region"], regions);
        int first = pattern.Find("first")?.Integer(-Most, Most) ?? 1, count = pattern.Find("count")?.Integer(0, Most) ?? 1;
        if (!pattern.Has("every") && (first < 1 || first + count - 1 > copies.Count))
        {
            throw pattern.Error($"copies {first} to {first + count - 1} are asked for, but there are only 1 to {copies.Count}.");
        }

        int period = pattern.Find("every")?.Integer(1, Most) ?? copies.Count, number = 0;
        return copies.FindAll(_ => ((++number - first) % period + period) % period < count);
    }

    private static List<int> Copies(string name, TomlValue value, RegionReader regions) => regions.ByName.GetValueOrDefault(name)
        ?? throw value.Error($"there is no region '{name}'.{Spelling.Suggestion(name, regions.ByName.Keys)}");
}
