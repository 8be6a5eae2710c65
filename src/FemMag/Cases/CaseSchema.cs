using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FemMag.Femm;
using FemMag.MaterialFiles;
using static FemMag.Cases.SchemaParts;

namespace FemMag.Cases;

/// <summary>The JSON Schema of case files. Its tables take their keys from the readers, so the two cannot drift apart.</summary>
internal static class CaseSchema
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static Key When => new("when", Flag, "The entry is left out when this is false or 0.");
    private static Key Phase => new("phase", Number, "In degrees, of a cosine.");
    private static JsonObject Units => Words([.. CaseContext.Units.Select(unit => unit.Name)]);

    public static string Json()
    {
        JsonObject schema = Top();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "FemMag case, format 1");
        schema["definitions"] = new JsonObject
        {
            ["number"] = Type("number", "string"),
            ["point"] = Either(Numbers(2), Table(CaseContext.PointKeys, Coordinates())),
            ["polygon"] = ListOf(Either(Numbers(2), Table([.. CaseContext.PointKeys, .. ShapeReader.CornerKeys], Coordinates()))),
            ["phasor"] = Either(Number, Table(CaseContext.PhasorKeys, Amplitudes())),
            ["dxf"] = Either(Text, Dxf()),
            ["direction"] = Either(Number, Direction()),
            ["edge"] = Table(DrawingReader.EdgeKeys, Lines()),
            ["regions"] = OneOrMany(Either(Text, Pattern())),
            ["source"] = Source(),
            ["expectation"] = Expectation(),
        };
        return schema.ToJsonString(Layout) + "\n";
    }

    private static JsonObject Top() => Table(DeviceReader.Keys,
    [
        new("format", new() { ["const"] = 1 }, "The version of the case format."),
        new("title", Text, "Shown in results."),
        new("units", Units, "Of geometry, depths, probes and mesh sizes."),
        new("depth", Number, "The gross stack height."),
        new("frequency", Number, "In Hz; 0 is magnetostatic."),
        new("copies", Number, "How many copies of the drawing make the device. Their windings are in series."),
        new("temperature", Number, "In °C. Corrects the resistance of windings and the resistivity of steel."),
        new("rating_va", Number, "The rated apparent power, for the no-load current as a percentage."),
        new("rim", Words("fixed", "natural"),
            "On the drawing's outline where no boundary lies: A = 0, or flux at a right angle."),
        new("parameters", Named(Flag),
            "Any number may be a string that holds an expression of these. \"$name\" stands for a text."),
        new("analysis", Analysis(), "What is solved, and which loss models are reported."),
        new("mesh", Mesh(), "The mesh, which needs no setting for ordinary use."),
        new("materials", Named(Material()), "Materials by name."),
        new("regions", ListOf(Region()), "Painted in order: a later region covers earlier ones."),
        new("lines", ListOf(Table(DrawingReader.LineKeys, Lines())),
            "Lines and arcs that cut the drawing into faces, for labels."),
        new("boundaries", ListOf(Boundary()), "Conditions on lines and arcs."),
        new("points", ListOf(PointCondition()), "Line currents and fixed potentials."),
        new("windings", ListOf(Winding()), "Coils, and what is connected to them."),
        new("rotor", Rotor(), "Regions that turn."),
        new("probes", Named(Point), "Points at which the flux density is reported."),
        new("expect", Named(Ref("expectation")), "Result keys and their values, for 'femmag check'."),
    ], "format", "units", "depth", "frequency", "regions");

    private static JsonObject Analysis() => Table(DeviceReader.AnalysisKeys,
    [
        new("harmonics", Number, "The highest order solved, or \"auto\"."),
        new("loss_model", Words(DeviceReader.LossModels), "The model that gives the core loss."),
        new("compare_models", OneOrMany(Words(DeviceReader.LossModels)), "Models reported beside it."),
        new("minor_loops", Flag, "Whether the formula's hysteresis term counts minor loops."),
    ]);

    private static JsonObject Mesh() => Table(DeviceReader.MeshKeys,
    [
        new("size", Number, "The longest edge in magnetic material."),
        new("order", Number, "1 or 2."),
        new("tolerance", Number, "Refine until the estimated relative error of the loss is below this."),
        new("file", Text, "A Gmsh or Triangle mesh. Regions and boundaries then match its physical groups by name."),
    ]);

    private static JsonObject Material() => Table(
        [.. MaterialReader.Keys.Select(key => key.Name), "femm"],
        [.. MaterialReader.Keys.Select(FromMaterialKey), new("femm", Femm(), "A material that behaves as it does in FEMM.")]);

    private static Key FromMaterialKey(MaterialKey key) => new(key.Name, key.Type switch
    {
        MaterialKeyType.Number => Number,
        MaterialKeyType.Text => Text,
        MaterialKeyType.Boolean => Flag,
        MaterialKeyType.Table => Type("string", "array"),
        MaterialKeyType.NumberOrTable => Type("number", "string", "array"),
        MaterialKeyType.Texts => OneOrMany(Text),
        _ => Table(key.Members.Select(member => member.Name), [.. key.Members.Select(FromMaterialKey)]),
    }, key.Description);

    private static JsonObject Femm() => Table(FemmMaterial.Keys,
    [
        new("mu_x", Number, "Relative permeability along x."),
        new("mu_y", Number, "Relative permeability along y."),
        new("b_h", ListOf(Numbers(2)), "Points [T, A/m] of a curve, which overrides mu_x and mu_y."),
        new("coercivity", Number, "In A/m. AC problems ignore it."),
        new("conductivity", Number, "Of the sheets, in S/m."),
        new("thickness_mm", Number, "Of one sheet."),
        new("fill", Number, "The steel's share of the stack."),
        new("on_edge", Flag, "Whether the material is for regions with layers_on_edge."),
        new("hysteresis_angle", Number, "Of the curve at its largest permeability, in degrees."),
        new("hysteresis_angle_x", Number, "Of mu_x, in degrees."),
        new("hysteresis_angle_y", Number, "Of mu_y, in degrees."),
    ]);

    private static Key[] Coordinates() =>
    [
        new("x", Number, "With y."), new("y", Number, "With x."),
        new("r", Number, "The distance from the origin, with theta."), new("theta", Number, "In degrees, with r."),
        new("fillet", Number, "The radius that rounds this corner."),
        new("arc", Number, "The side to the next corner turns through this many degrees, counter-clockwise."),
    ];

    private static Key[] Amplitudes() =>
    [
        new("rms", Number, "The rms value."), new("peak", Number, "The peak value."), Phase,
        new("re", Number, "The peak phasor's real part."), new("im", Number, "The peak phasor's imaginary part."),
        new("order", Number, "The harmonic's order, from 2."),
    ];

    private static Key[] Shapes() =>
    [
        new("rectangle", Numbers(4), "[x1, y1, x2, y2]"),
        new("polygon", Ref("polygon"), "Corners, each [x, y] or a table with a fillet or an arc."),
        new("circle", Numbers(3), "[x, y, radius]"),
        new("sector", Numbers(6), "[x, y, inner radius, outer radius, from angle, to angle]"),
        new("dxf", Ref("dxf"), "A DXF drawing, or a part of one."),
        new("fillet", Number, "The radius that rounds every corner."),
    ];

    private static JsonObject Dxf() => Table(DrawingFiles.DxfKeys,
    [
        new("file", Text, "The drawing's path."),
        new("layer", Text, "Only this layer."),
        new("outline", Number, "Only this closed outline, counted from the largest."),
        new("units", Units, "Of the drawing, where they are not the case's."),
        new("heal", Number, "Ends that are closer than this are joined."),
    ], "file");

    private static JsonObject Region() => Table(RegionReader.Keys,
    [
        .. Shapes(), When,
        new("name", Text, "Regions that share a name are reported as one."),
        new("label", Either(Point, OneOrMany(Either(Point, Words("rest")))),
            "Points in the faces that it fills; \"rest\" is all unlabelled faces."),
        new("hole", Flag, "Whether it is left out of the mesh."),
        new("repeat", Repeat(), "Copies around a centre or along a line."),
        new("material", Text, "A table of this file, a material file or a library grade; air when absent."),
        new("rolling_direction", Ref("direction"),
            "Degrees, an expression of x, y, r and theta, \"radial\", \"around\" or \"follow\"."),
        new("magnetisation_direction", Ref("direction"), "Of a magnet at time 0, written like rolling_direction."),
        new("layers_on_edge", Flag, "Whether the sheets stand on edge along the rolling direction, as in a wound core."),
        new("depth", Number, "Its own stack height."),
        new("building_factor", Number, "The built core's loss over its material's."),
        new("mesh_size", Number, "Its longest mesh edge."),
        new("conductivity", Number, "Of a solid conductor, in S/m."),
        new("current_density", Ref("phasor"), "Impressed along +z, in A/m²."),
        new("open_space", Flag, "Whether it is a shell that stands for the space outside, and so is not part of the core."),
        new("wire", Wire(), "The wire that it is wound of, for resistance with skin and proximity effect."),
    ]);

    private static JsonObject Repeat() => Table(Placement.Keys,
    [
        new("count", Number, "Of copies, the first included."),
        new("pitch", Number, "Degrees between copies; 360/count when absent."),
        new("start", Number, "Degrees by which the first copy is turned."),
        new("centre", Point, "Of the turn; the origin when absent."),
        new("step", Point, "The shift between copies, in place of a pitch."),
        new("alternate", Flag, "Whether every second copy is magnetised the other way."),
    ], "count");

    private static JsonObject Direction() => Table(DirectionReader.Keys,
    [
        new("radial", Point, "Away from this point."),
        new("around", Point, "Counter-clockwise around this point."),
        new("follow", Either(Text, Table(ShapeReader.Keys, Shapes())),
            "Along the nearest part of this region's or shape's outline."),
        new("angle", Number, "Degrees added to that direction."),
    ]);

    private static JsonObject Wire() => Table(FemmWire.Keys,
    [
        new("diameter_mm", Number, "Of one round strand."),
        new("side_mm", Number, "Of a square wire."),
        new("strands", Number, "Insulated strands in each turn; 1 when absent."),
        new("conductivity", Number, "In S/m at 20 °C; copper's when absent."),
        new("fill", Number, "The metal's share of the region's area."),
    ], "fill");

    private static Key[] Lines() =>
    [
        .. Shapes(), When,
        new("from", Point, "The start."), new("to", Point, "The end."),
        new("arc", Number, "Turns through this many degrees, counter-clockwise."),
        new("chords", Number, "Replaces the arc by this many straight pieces."),
        new("mesh_size", Number, "The longest mesh edge along it."),
        new("poly", Text, "A .poly file of Triangle's."),
        new("edges", ListOf(Ref("edge")), "Many lines and arcs in one entry."),
        new("boundary", Text, "The name of the boundary that lies on it."),
    ];

    private static JsonObject Boundary() => Table(BoundaryReader.Keys,
    [
        When, Phase,
        new("name", Text, "For lines, and a mesh file's physical curves, to refer to."),
        new("type", Words(BoundaryReader.Types), "The condition."),
        new("on", OneOrMany(Either(Words(DrawingReader.Sides), Ref("edge"))),
            "Sides of the drawing's bounding box, lines or arcs."),
        new("potential", Number, "Of a fixed boundary, in Wb/m. It may use x, y, r and theta."),
        new("c0", Ref("phasor"), "Of a mixed boundary: ν·∂A/∂n + c0·A + c1 = 0, in SI units."),
        new("c1", Ref("phasor"), "Of a mixed boundary."),
        new("centre", Point, "Of a band."),
        new("inner_angle", Number, "Degrees by which what lies inside a band is turned."),
        new("outer_angle", Number, "Degrees by which what lies outside a band is turned."),
    ], "type");

    private static JsonObject PointCondition() => Table(DeviceReader.PointKeys,
    [
        When, new("at", Point, "Where."), new("current", Ref("phasor"), "Along +z, in A."),
        new("potential", Ref("phasor"), "In Wb/m."),
    ], "at");

    private static JsonObject Pattern() => Table(RegionChoice.Keys,
    [
        new("region", Text, "A repeated region."),
        new("first", Number, "The first copy, counted from 1."),
        new("count", Number, "How many copies in a row."),
        new("every", Number, "The run recurs after this many copies, in both directions."),
    ], "region");

    private static JsonObject Winding() => Table(WindingReader.Keys,
    [
        When,
        new("name", Text, "In results."),
        new("turns", Number, "Spread evenly over the go regions, and again over the return regions."),
        new("turns_per_region", Number, "In each go and each return region, all in series."),
        new("go", Ref("regions"), "Where positive current flows along +z."),
        new("return", Ref("regions"), "Where it flows back; on the outer boundary when absent."),
        new("sides", ListOf(Table(WindingReader.SideKeys,
            [new("regions", Ref("regions"), "They share the turns."), new("turns", Number, "Positive along +z.")], "regions",
            "turns")),
            "Coil sides in series, in place of turns, go and return."),
        new("resistance", Number, "In Ω, at 20 °C."),
        new("temperature_coefficient", Number, "Of that resistance, per kelvin; copper's when absent."),
        new("inductance", Number, "In H, for what the drawing does not show."),
        new("voltage", Ref("source"), "In V."),
        new("current", Ref("source"), "In A."),
        new("load", Table(WindingReader.LoadKeys, [new("resistance", Number, "In Ω."), new("inductance", Number, "In H.")]),
            "In series."),
        new("neutral", Text, "Windings that share this name meet at a floating star point."),
        new("delta", Text, "Windings that share this name form a closed delta."),
    ], "name");

    private static JsonObject Source() => Table(SourceReader.Keys,
    [
        .. Amplitudes(),
        new("dc", Number, "The mean value."),
        new("harmonics", ListOf(Table(SourceReader.HarmonicKeys, Amplitudes(), "order")), "Added to the fundamental."),
        new("waveform", Words("sine", "square", "pwm"), "A sine when absent."),
        new("flux_density", Number, "The peak wanted in the limb's steel, in T, in place of a voltage's rms or peak."),
        new("limb", Ref("regions"), "The steel that flux_density refers to."),
        new("width", Number, "Of the limb, where it cannot be measured from painted shapes."),
        new("highest", Number, "The highest order kept of a waveform."),
        new("levels", Number, "2 or 3."),
        new("duty", Number, "The share of the period that a square wave spends at +peak."),
        new("modulation", Number, "PWM's fundamental over its peak."),
        new("carrier_hz", Number, "A whole multiple of the frequency."),
        new("carrier_ratio", Number, "The carrier's frequency over the fundamental's."),
        new("file", Text, "One period: time_s, and voltage_v or current_a."),
        new("scale", Number, "Multiplies the file's values."),
    ]);

    private static JsonObject Rotor() => Table(DeviceReader.RotorKeys,
    [
        new("regions", Ref("regions"), "Those that turn."),
        new("centre", Point, "The origin when absent."),
        new("speed_rpm", Number, "Counter-clockwise."),
        new("positions", Number, "Per electrical period; chosen from the slotting when absent."),
    ], "regions", "speed_rpm");

    private static JsonObject Expectation() => Either(
        Table(ExpectationReader.Keys,
        [
            new("value", Flag, "The expected value."),
            new("relative", Number, "The tolerance, as a share of the value."),
            new("absolute", Number, "The tolerance, in the value's unit."),
        ], "value"),
        Named(Ref("expectation")));
}
