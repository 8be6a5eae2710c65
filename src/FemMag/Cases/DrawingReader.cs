using FemMag.Devices;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>Joins the regions' shapes and labels with the case's lines and boundaries into a <see cref="Drawing"/>.</summary>
internal sealed class DrawingReader(CaseContext context, RegionReader regions)
{
    public const int MaxChords = 10_000;

    public static readonly string[] EdgeKeys = ["from", "to", "arc", "chords", "circle", "dxf", "mesh_size"];
    public static readonly string[] LineKeys = [.. EdgeKeys, "poly", "edges", "boundary", "when"];
    public static readonly string[] Sides = ["left", "right", "bottom", "top"];

    private readonly List<Curve> curves = [];
    private readonly List<Boundary> boundaries = [];

    public static Device Complete(Device device, CaseContext context, RegionReader regions) =>
        new DrawingReader(context, regions).Complete(device);

    private Device Complete(Device device)
    {
        TomlSection[] entries = [.. context.Entries("boundaries", BoundaryReader.Keys)];
        boundaries.AddRange(entries.Select(entry => BoundaryReader.Read(entry, context)));
        foreach (TomlSection line in context.Entries("lines", LineKeys))
        {
            Add(line, line.Find("boundary") is { } name ? Marker(name) : Drawing.Unmarked);
        }

        Box box = Box.Empty;
        regions.Shapes.ForEach(shape => box = box.With(shape.Outline.Bounds));
        curves.ForEach(curve => box = box.With(curve.Edge.Bounds));
        for (int marker = 0; marker < entries.Length; marker++)
        {
            Place(entries[marker], marker, box);
        }

        if (regions.Shapes.Count + curves.Count == 0)
        {
            throw NothingDrawn();
        }

        var drawing = new Drawing
        {
            Shapes = regions.Shapes,
            Labels = regions.Labels,
            Curves = curves,
            Points = Array.ConvertAll([.. device.Points], point => point.At),
            EnclosedRegion = regions.Rest ?? (regions.Shapes.Count > 0 ? regions.Regions.Count : null),
            LengthUnit = context.Unit.Metres,
            Where = context.File["regions"].Where,
        };
        return device with
        {
            Drawing = drawing with { Pairs = PeriodicPairs.Find(drawing, boundaries) },
            Boundaries = boundaries,
            Regions = drawing.EnclosedRegion == regions.Regions.Count
                ? [.. regions.Regions, new() { Name = "", Where = device.Where }]
                : regions.Regions,
        };
    }

    private InputException NothingDrawn() =>
        context.File.Error("the regions have only labels, but there are no lines to enclose them.");

    private int Marker(TomlValue value)
    {
        string name = value.Text();
        int marker = boundaries.FindIndex(boundary => boundary.Name == name);
        if (marker < 0)
        {
            throw value.Error(
                $"there is no boundary '{name}'.{Spelling.Suggestion(name, boundaries.Select(known => known.Name))}");
        }

        return marker == boundaries.FindLastIndex(boundary => boundary.Name == name)
            ? marker
            : throw value.Error($"several boundaries are named '{name}'.");
    }

    private void Place(TomlSection entry, int marker, Box box)
    {
        foreach (TomlValue place in entry.Find("on")?.OneOrMany() ?? [])
        {
            if (place.IsTable)
            {
                Add(place.Section().Allow(EdgeKeys), marker);
            }
            else
            {
                Edge side = box.Extent > 0 ? Side(place.Choice(Sides), box) : throw NothingDrawn();
                curves.Add(new(side, marker, Where: place.Where));
            }
        }

        if (curves.FindLastIndex(curve => curve.Marker == marker) < 0)
        {
            throw entry.Error($"the boundary '{boundaries[marker].Name}' lies nowhere. Give it 'on', or name it on a line.");
        }
    }

    private static Edge Side(string side, Box box) => side switch
    {
        "left" => new(box.Min, new(box.Min.X, box.Max.Y)),
        "right" => new(new(box.Max.X, box.Min.Y), box.Max),
        "bottom" => new(box.Min, new(box.Max.X, box.Min.Y)),
        _ => new(new(box.Min.X, box.Max.Y), box.Max),
    };

    private void Add(TomlSection line, int marker, double? sharedSize = null)
    {
        double? size = context.OptionalSize(line.Find("mesh_size")) ?? sharedSize;
        string kind = line.OneOf("from", "circle", "dxf", "poly", "edges") ?? "from";
        if (kind != "from" && line.Keys.FirstOrDefault(key => key is "to" or "arc" or "chords") is { } key)
        {
            throw line[key].Error($"'{key}' goes with 'from', not with '{kind}'.");
        }

        foreach (TomlValue edge in line.Find("edges")?.Items() ?? [])
        {
            Add(edge.Section().Allow(EdgeKeys), marker, size);
        }

        IEnumerable<Curve> Marked(Edge[] edges) => Array.ConvertAll(edges, edge => new Curve(edge, marker, size, line.Where));
        curves.AddRange(kind switch
        {
            "edges" => [],
            "circle" => Marked([.. ShapeReader.Circle(line[kind], context).Edges]),
            "dxf" => Marked([.. DrawingFiles.Edges(line[kind], context)]),
            "poly" => Poly(line[kind], marker).Select(curve => curve with { MeshSize = size }),
            _ => Marked(Edges(line)),
        });
        if (curves.Count > RegionReader.MaxEdges)
        {
            throw line.Error($"the drawing passes the limit of {RegionReader.MaxEdges} edges.");
        }
    }

    private IReadOnlyList<Curve> Poly(TomlValue file, int marker)
    {
        Drawing poly = DrawingFiles.Poly(file, context, boundaries, marker);
        regions.Labels.AddRange(poly.Labels);
        return poly.Curves;
    }

    private Edge[] Edges(TomlSection line)
    {
        var edge = new Edge(context.Point(line["from"]), context.Point(line["to"]), ShapeReader.Sweep(line.Find("arc")));
        if (edge.Chord.Length < CaseContext.ShortestLength)
        {
            throw line.Error("the line ends where it starts.");
        }

        return FemmGeometry.Pieces(edge, line.Find("chords")?.Integer(1, MaxChords) ?? 0);
    }
}
