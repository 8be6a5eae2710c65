using FemMag.Devices;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>Reads [[regions]]. Each copy of a repeated one becomes a region of its own, under the shared name.</summary>
internal sealed class RegionReader
{
    public const int MaxRegions = 50_000, MaxEdges = 500_000;

    public static readonly string[] Keys =
    [
        "name", .. ShapeReader.Keys, "label", "hole", "when", "repeat", "material", "rolling_direction",
        "magnetisation_direction", "layers_on_edge", "depth", "building_factor", "mesh_size", "conductivity", "current_density",
        "wire", "open_space",
    ];

    private static readonly string[] HoleKeys = ["name", .. ShapeReader.Keys, "label", "hole", "when", "repeat"];

    private readonly CaseContext context;
    private readonly CaseMaterials materials;
    private int edgeCount;

    public RegionReader(CaseContext context, bool meshIsGiven)
    {
        this.context = context;
        materials = new(context);
        foreach (TomlSection entry in context.Entries("regions", Keys))
        {
            if (meshIsGiven && HoleKeys.FirstOrDefault(key => key is not ("name" or "when") && entry.Has(key)) is { } drawn)
            {
                throw entry[drawn].Error($"with 'mesh.file' a region has no '{drawn}': it is the physical group of its name.");
            }

            Add(entry, meshIsGiven);
        }

        if (Regions.Count == 0)
        {
            throw context.File.Error("the case has no [[regions]].");
        }
    }

    public List<Region> Regions { get; } = [];
    public List<PaintedShape> Shapes { get; } = [];
    public List<Label> Labels { get; } = [];

    /// <summary>By region; null where it is not wound of a given wire.</summary>
    public List<FemmWire?> Wires { get; } = [];

    public Dictionary<string, List<int>> ByName { get; } = [];

    /// <summary>The region that says <c>label = "rest"</c>, or <see cref="Drawing.Hole"/>.</summary>
    public int? Rest { get; private set; }

    private void Add(TomlSection entry, bool meshIsGiven)
    {
        entry.OneOf([.. ShapeReader.Shapes, "label"]);
        IReadOnlyList<Outline> outlines = ShapeReader.Read(entry, context);
        TomlValue? label = entry.Find("label");
        if (outlines.Count == 0 && label is null && !meshIsGiven)
        {
            throw entry.Error($"'{entry.Name}' needs a shape ({string.Join(", ", ShapeReader.Shapes)}) or a label.");
        }

        Placement[] placements = Placement.Read(entry.Find("repeat"), context);
        FemmWire? wire = entry.Find("wire") is { } given
            ? FemmWire.Read(given.Section(), context.FieldFrequency, context.Heating())
            : null;
        Region? region = IsHole(entry) ? null : Properties(entry, placements[0].Centre, wire);
        Label[] labels = label is null ? [] : LabelsOf(label, region is null ? Drawing.Hole : Regions.Count);
        Count(entry, placements.Length, labels.Length + outlines.Sum(outline => outline.Edges.Count));
        foreach (Placement copy in placements)
        {
            int index = region is null ? Drawing.Hole : AddCopy(region, copy, wire);
            Shapes.AddRange(outlines.Select(outline => new PaintedShape(copy.Place(outline), index, entry.Where)));
            Labels.AddRange(labels.Select(first => first with { At = copy.Place(first.At), Region = index }));
        }
    }

    private int AddCopy(Region region, Placement copy, FemmWire? wire)
    {
        ByName.TryAdd(region.Name, []);
        ByName[region.Name].Add(Regions.Count);
        Wires.Add(wire);
        Regions.Add(region with
        {
            RollingDirection = copy.Place(region.RollingDirection),
            Magnetisation = region.Material is { Coercivity: not 0 } ? copy.Place(region.Magnetisation, copy.Reversed) : null,
        });
        return Regions.Count - 1;
    }

    private void Count(TomlSection entry, int copies, int edges)
    {
        if (Regions.Count + copies > MaxRegions || edgeCount + (long)copies * edges > MaxEdges)
        {
            throw entry.Error($"the drawing passes the limit of {MaxRegions} regions or {MaxEdges} edges.");
        }

        edgeCount += copies * edges;
    }

    private static bool IsHole(TomlSection entry)
    {
        bool hole = entry.Find("hole")?.Boolean() ?? false;
        return hole && entry.Keys.Except(HoleKeys).FirstOrDefault() is { } key
            ? throw entry[key].Error($"a hole is not meshed, so it has no '{key}'.")
            : hole;
    }

    private Label[] LabelsOf(TomlValue label, int region)
    {
        IReadOnlyList<TomlValue> items = label.IsList && label.Items().Any(item => item.IsList || item.IsTable)
            ? label.Items()
            : [label];
        if (items.FirstOrDefault(item => item.IsText) is { } word)
        {
            word.Choice("rest");
            Rest = Rest is null ? region : throw word.Error("only one region can take the rest.");
        }

        return [.. items.Where(item => !item.IsText).Select(item => new Label(context.Point(item), region, item.Where))];
    }

    private Region Properties(TomlSection entry, Vec2 centre, FemmWire? wire)
    {
        entry.OneOf("material", "wire");
        entry.OneOf("conductivity", "wire");
        var region = new Region
        {
            Name = CaseContext.NameOf(entry),
            Where = entry.Where,
            Material = entry.Find("material") is { } material
                ? materials.Find(material)
                : wire?.Material(context.FieldFrequency, entry.Where),
            IsOpenSpace = entry.Find("open_space")?.Boolean() ?? false,
            IsWire = wire is not null,
            RollingDirection = DirectionReader.Read(entry.Find("rolling_direction"), entry, centre, context),
            Magnetisation = DirectionReader.Read(entry.Find("magnetisation_direction"), entry, centre, context),
            LayersOnEdge = entry.Find("layers_on_edge")?.Boolean() ?? false,
            Depth = context.OptionalSize(entry.Find("depth")),
            BuildingFactor = entry.Find("building_factor")?.Between(0.01, 100) ?? 1,
            MeshSize = context.OptionalSize(entry.Find("mesh_size")),
            Conductivity = entry.Find("conductivity")?.Between(0, 1e15) ?? 0,
            CurrentDensity = CaseContext.Phasor(entry.Find("current_density")),
        };
        WarnOfSlips(region, entry);
        return region;
    }

    private void WarnOfSlips(Region region, TomlSection entry)
    {
        string? slip = region switch
        {
            { Material.Coercivity: not 0, Magnetisation: null } =>
                "is a magnet with no magnetisation_direction, so it points along x",
            { Material: null or { Coercivity: 0 }, Magnetisation: not null } =>
                "has a magnetisation_direction, but its material has no remanence here",
            { RollingDirection: not null } when !entry.Has("material") => "has a rolling_direction but no material, so it is air",
            { Conductivity: > 0, Material.Thickness: not null } when context.Frequency > 0 =>
                "is made of sheets, but its 'conductivity' makes it a solid conductor too. Remove that key for a laminated core",
            _ => null,
        };
        if (slip is not null)
        {
            context.Warn(entry.Where, $"'{region.Name}' {slip}.");
        }
    }
}
