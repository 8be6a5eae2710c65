using FemMag.Devices;
using FemMag.Files;
using FemMag.Sheets;

namespace FemMag.Cases;

/// <summary>The top of a case file.</summary>
internal static class DeviceReader
{
    public const int MaxHarmonics = AnalysisSettings.HighestOrder;

    public static readonly string[] Keys =
    [
        "format", "title", "units", "depth", "frequency", "copies", "temperature", "rating_va", "rim", "parameters",
        "analysis", "mesh", "materials", "regions", "lines", "boundaries", "points", "windings", "rotor", "probes", "expect",
    ];

    public static readonly string[] AnalysisKeys = ["harmonics", "loss_model", "compare_models", "minor_loops"];
    public static readonly string[] MeshKeys = ["size", "order", "tolerance", "file"];
    public static readonly string[] RotorKeys = ["regions", "centre", "speed_rpm", "positions"];
    public static readonly string[] PointKeys = ["at", "current", "potential", "when"];
    public static readonly string[] LossModels = ["bertotti", .. SheetModels.Names];

    public static Device Read(TomlSection file, LoadCache cache)
    {
        file.Allow(Keys).RequireFormat().Find("parameters")?.Section();
        var context = new CaseContext(file, cache);
        TomlSection? mesh = file.Find("mesh")?.Section().Allow(MeshKeys);
        var device = new Device
        {
            Title = file.Find("title")?.Text() ?? "",
            Where = file.Where,
            Unit = context.Unit,
            Depth = context.Depth,
            Frequency = context.Frequency,
            Copies = context.Copies,
            Rating = file.Find("rating_va")?.Positive(),
            NaturalRim = file.Find("rim")?.Choice("fixed", "natural") == "natural",
            Mesh = mesh is null ? new(Where: file.Where) : MeshSettings(mesh, context),
            Analysis = file.Find("analysis") is { } analysis
                ? Analysis(analysis.Section().Allow(AnalysisKeys))
                : new() { Where = file.Where },
            Points = [.. context.Entries("points", PointKeys).Select(point => Point(point, context))],
            Probes = file.Find("probes")?.Section() is { } probes
                ? [.. probes.Keys.Select(name => new Probe(name, context.Point(probes[name]), probes[name].Where))]
                : [],
            Regions = [],
        };

        var regions = new RegionReader(context, meshIsGiven: mesh?.Has("file") ?? false);
        device = device with
        {
            Regions = regions.Regions,
            Windings = WindingReader.Read(context, regions),
            Rotor = file.Find("rotor") is { } rotor ? Rotor(rotor.Section().Allow(RotorKeys), context, regions) : null,
        };
        device = mesh?.Find("file") is { } meshFile
            ? GivenMeshReader.Complete(device, meshFile, context, regions)
            : DrawingReader.Complete(device, context, regions);
        return device with { Warnings = [.. context.Warnings.Distinct()] };
    }

    private static MeshSettings MeshSettings(TomlSection mesh, CaseContext context) => new(
        context.OptionalSize(mesh.Find("size")),
        mesh.Find("order")?.Integer(1, 2) ?? 2,
        mesh.Find("tolerance")?.Between(1e-9, 1),
        (mesh.Find("size") ?? mesh.Find("tolerance"))?.Where ?? mesh.Where);

    private static AnalysisSettings Analysis(TomlSection analysis) => new()
    {
        Harmonics = analysis.Find("harmonics") switch
        {
            null => 1,
            var value when value.IsWord("auto") => null,
            var value => value.Integer(1, MaxHarmonics),
        },
        LossModel = analysis.Find("loss_model")?.Choice(LossModels) is { } model and not "bertotti" ? model : null,
        CompareModels =
            [.. analysis.Find("compare_models")?.OneOrMany().Select(name => name.Choice(LossModels)).Distinct() ?? []],
        MinorLoops = analysis.Find("minor_loops")?.Boolean() ?? false,
        Where = analysis.Find("harmonics")?.Where ?? analysis.Where,
    };

    private static PointCondition Point(TomlSection point, CaseContext context) => new(
        context.Point(point["at"]),
        CaseContext.Phasor(point.Find("current")),
        point.OneOf("current", "potential") == "current" ? null : CaseContext.Phasor(point["potential"]),
        point.Where);

    private static Rotor Rotor(TomlSection rotor, CaseContext context, RegionReader regions) => new(
        RegionChoice.Read(rotor["regions"], regions) is { Count: > 0 } turning
            ? turning
            : throw rotor["regions"].Error("the rotor has no regions."),
        context.PointOrOrigin(rotor.Find("centre")),
        rotor["speed_rpm"].Between(-1e9, 1e9) * Math.Tau / 60,
        rotor.Find("positions")?.Integer(8, 100_000),
        rotor.Where);
}
