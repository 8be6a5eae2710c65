using System.Numerics;
using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cases;

/// <summary>
/// The conditions of [[boundaries]]. Where they apply is for <see cref="DrawingReader"/> or <see cref="GivenMeshReader"/>.
/// </summary>
internal static class BoundaryReader
{
    public static readonly string[] Types =
        ["fixed", "natural", "mixed", "periodic", "antiperiodic", "band", "antiperiodic_band"];
    private static readonly string[] Common = ["name", "when", "type", "on"];
    private static readonly string[] FixedKeys = ["potential", "phase"], MixedKeys = ["c0", "c1"];
    private static readonly string[] BandKeys = ["centre", "inner_angle", "outer_angle"];
    public static readonly string[] Keys = [.. Common, .. FixedKeys, .. MixedKeys, .. BandKeys];

    public static Boundary Read(TomlSection entry, CaseContext context)
    {
        string type = entry["type"].Choice(Types), name = entry.Has("name") ? CaseContext.NameOf(entry) : type;
        string[] own = type switch
        {
            "fixed" => FixedKeys,
            "mixed" => MixedKeys,
            "band" or "antiperiodic_band" => BandKeys,
            _ => [],
        };
        if (entry.Keys.Except(Common).Except(own).FirstOrDefault() is { } key)
        {
            throw entry[key].Error($"a {type} boundary has no '{key}'.");
        }

        return type switch
        {
            "fixed" => new FixedBoundary(name, Potential(entry, context), entry.Where),
            "natural" or "mixed" =>
                new MixedBoundary(name, CaseContext.Phasor(entry.Find("c0")), CaseContext.Phasor(entry.Find("c1")), entry.Where),
            "periodic" or "antiperiodic" => new PeriodicBoundary(name, type == "antiperiodic", entry.Where),
            _ => new AirGapBand(
                name, context.PointOrOrigin(entry.Find("centre")), type == "antiperiodic_band",
                CaseContext.Radians(entry.Find("inner_angle")), CaseContext.Radians(entry.Find("outer_angle")), entry.Where),
        };
    }

    private static Func<Vec2, Complex> Potential(TomlSection entry, CaseContext context)
    {
        Func<Vec2, double> amplitude = entry.Find("potential") is { } potential ? context.Field(potential) : _ => 0;
        Complex phase = context.Frequency > 0 ? CaseContext.Phase(entry) : CaseContext.Phase(entry).Real;
        return point => amplitude(point) * phase;
    }
}
