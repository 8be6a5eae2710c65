using FemMag.Devices;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cases;

/// <summary>Reads [[windings]].</summary>
internal static class WindingReader
{
    public const int MaxWindings = 1000;

    private const double MaxTurns = 1e9;

    public static readonly string[] Keys =
    [
        "name", "when", "turns", "turns_per_region", "go", "return", "sides", "resistance", "temperature_coefficient",
        "inductance", "voltage", "current", "load", "neutral", "delta",
    ];

    public static readonly string[] SideKeys = ["regions", "turns"];
    public static readonly string[] LoadKeys = ["resistance", "inductance"];

    public static List<Winding> Read(CaseContext context, RegionReader regions)
    {
        List<Winding> windings = [];
        foreach (TomlSection entry in context.Entries("windings", Keys))
        {
            Winding winding = One(entry, context, regions);
            if (windings.Find(other => other.Name == winding.Name) is { } twin)
            {
                throw entry.Error($"there is already a winding '{winding.Name}', on line {twin.Where.Line}.");
            }

            windings.Add(windings.Count < MaxWindings ? winding : throw entry.Error($"the limit is {MaxWindings} windings."));
        }

        CheckShared(windings, "neutral", winding => winding.Neutral);
        CheckShared(windings, "delta", winding => winding.Delta);
        return windings;
    }

    private static Winding One(TomlSection entry, CaseContext context, RegionReader regions)
    {
        entry.OneOf("voltage", "current", "load");
        entry.OneOf("neutral", "delta");
        List<CoilSide> sides = entry.Has("sides") ? Listed(entry, regions) : GoAndReturn(entry, regions);
        if (sides.Count == 0 && !entry.Has("sides"))
        {
            throw entry.Error($"'{entry.Name}' lies in no region.");
        }

        double coefficient = entry.Find("temperature_coefficient")?.Between(0, 0.0045) ?? CaseContext.CopperCoefficient;
        (double wireResistance, double wireInductance) = InWire(sides, context, regions);
        return new()
        {
            Name = CaseContext.NameOf(entry),
            Where = entry.Where,
            Sides = sides,
            Resistance = Impedance(entry.Find("resistance")) * context.Heating(coefficient) + wireResistance,
            Inductance = Impedance(entry.Find("inductance")) + wireInductance,
            Voltage = SourceReader.Read(
                entry.Find("voltage"), context, source => LimbSection.LinkagePerTesla(source, sides, context, regions)),
            Current = SourceReader.Read(entry.Find("current"), context, null),
            Load = entry.Find("load") is { } load ? Load(load.Section().Allow(LoadKeys)) : null,
            Neutral = entry.Find("neutral")?.Text() is { Length: > 0 } neutral ? neutral : null,
            Delta = entry.Find("delta")?.Text() is { Length: > 0 } delta ? delta : null,
        };
    }

    private static (double Resistance, double Inductance) InWire(List<CoilSide> sides, CaseContext context, RegionReader regions)
    {
        double resistance = 0, inductance = 0;
        foreach (CoilSide side in sides)
        {
            foreach (int region in side.Regions)
            {
                double depth = regions.Regions[region].Depth ?? context.Depth;
                double length = context.Copies * depth * Math.Abs(side.Turns) / side.Regions.Count;
                resistance += length * regions.Wires[region]?.Resistance ?? 0;
                inductance += length * regions.Wires[region]?.Inductance ?? 0;
            }
        }

        return (resistance, inductance);
    }

    private static double Impedance(TomlValue? value) => value?.NonNegative() > 0 ? value.Between(0, 1e18) : 0;

    private static Load Load(TomlSection load) => load.Keys.Any()
        ? new(Impedance(load.Find("resistance")), Impedance(load.Find("inductance")))
        : throw load.Error("a load needs a 'resistance' or an 'inductance'. For a short circuit, write resistance = 0.");

    private static List<CoilSide> GoAndReturn(TomlSection entry, RegionReader regions)
    {
        string key = entry.OneOf("turns", "turns_per_region") ?? "turns";
        double turns = entry[key].Positive() is var given && given <= MaxTurns ? given : entry[key].Between(0, MaxTurns);
        List<int> go = RegionChoice.Read(entry["go"], regions), back = RegionChoice.Read(entry.Find("return"), regions);
        if (go.FindAll(new HashSet<int>(back).Contains) is [var both, ..])
        {
            throw entry["return"].Error($"'{regions.Regions[both].Name}' is both a go and a return region of '{entry.Name}'.");
        }

        List<CoilSide> Sides(List<int> chosen, double signed) => key == "turns" && chosen.Count > 0
            ? [new(chosen, signed)]
            : chosen.ConvertAll(region => new CoilSide([region], signed));
        return [.. Sides(go, turns), .. Sides(back, -turns)];
    }

    private static List<CoilSide> Listed(TomlSection entry, RegionReader regions)
    {
        foreach (string rival in new[] { "turns", "turns_per_region", "go", "return" })
        {
            entry.OneOf("sides", rival);
        }

        return [.. entry["sides"].Items().Select(item => item.Section().Allow(SideKeys))
            .Select(side => new CoilSide(RegionChoice.Read(side["regions"], regions), side["turns"].Between(-MaxTurns, MaxTurns)))
            .Where(side => side.Regions.Count > 0 && side.Turns != 0)];
    }

    // A connection that only one winding names is nearly always a slip of the pen, and would leave that winding open.
    private static void CheckShared(List<Winding> windings, string key, Func<Winding, string?> connection)
    {
        bool IsAlone(Winding one) => connection(one) is { } name && windings.Count(other => connection(other) == name) == 1;
        if (windings.Find(IsAlone) is { } alone)
        {
            throw new InputException(
                alone.Where, $"no other winding shares the {key} '{connection(alone)}' with '{alone.Name}'.");
        }
    }
}
