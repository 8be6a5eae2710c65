using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>The labels, materials and circuits of a .fem file, as a case's regions, materials and windings.</summary>
internal sealed class FemmBlocks
{
    private readonly FemmFile file;
    private readonly FemmFaces faces;
    private readonly double metres;
    private readonly bool alternating;
    private readonly string[] materialNames;
    private readonly HashSet<string> regionNames, windingNames;
    private readonly HashSet<int> holes = [], labelled = [];
    private readonly List<FemmLabel> labels;

    public FemmBlocks(FemmFile file, FemmFaces faces, double metres, bool alternating)
    {
        (this.file, this.faces, this.metres, this.alternating) = (file, faces, metres, alternating);
        materialNames = FemmTable.Names(file.Materials, "BlockName", "material");
        regionNames = [.. materialNames];
        labels = Labels();

        // Blocks that differ in nothing but their place become one region, named after the material.
        foreach (IGrouping<string, FemmLabel> alike in labels.Where(label => label.Circuit < 0).GroupBy(Likeness))
        {
            Regions.Add(Region(materialNames[alike.First().Number], [.. alike], 1));
        }

        string[] circuitNames = FemmTable.Names(file.Circuits, "CircuitName", "circuit");
        windingNames = [.. circuitNames];
        ILookup<int, FemmLabel> members = labels.ToLookup(label => label.Circuit);
        for (int i = 0; i < circuitNames.Length; i++)
        {
            AddWinding(file.Circuits[i], circuitNames[i], [.. members[i]]);
        }

        AddHoles();
    }

    public List<FemmTable> Regions { get; } = [];
    public List<FemmTable> Windings { get; } = [];

    private bool IsMeshed(int face) => face != FemmFaces.Outside && !holes.Contains(face);

    /// <summary>Those in use that are not air to the field.</summary>
    public TomlNode? Materials()
    {
        var all = new FemmTable(file.Settings.At("BlockProps"));
        foreach (FemmLabel label in labels.DistinctBy(label => label.Number).Where(IsMagnetic))
        {
            all.Add(materialNames[label.Number], new FemmTable(label.Material.Where).Add("femm", Material(label).Node).Node);
        }

        return all.Node.Entries.Count > 0 ? all.Node : null;
    }

    // A label that lies in no face, or in a hole, marks nothing in FEMM either.
    private List<FemmLabel> Labels()
    {
        holes.UnionWith(file.Holes.Select(row => faces.At(FemmGeometry.Position(row))));
        List<FemmLabel> found = [];
        foreach (FemmRow row in file.Labels)
        {
            int face = faces.At(FemmGeometry.Position(row));
            if (IsMeshed(face) || (row.Integer(8, "label's flags", 0, 255, absent: 0) & 2) != 0)
            {
                found.Add(FemmLabel.Read(row, file));
                labelled.Add(face);
            }
        }

        return found.Count > 0
            ? found
            : throw new InputException(file.Settings.At("NumBlockLabels"), "no block label lies in a closed region.");
    }

    private void AddHoles()
    {
        FemmRow[] rows = [.. file.Holes.DistinctBy(row => faces.At(FemmGeometry.Position(row)))
            .Where(row => faces.At(FemmGeometry.Position(row)) >= 0)];
        if (rows.Length > 0)
        {
            TomlNode points =
                FemmTable.List(rows.Select(row => FemmTable.Point(FemmGeometry.Position(row), row.Where)), rows[0].Where);
            Regions.Add(new FemmTable(rows[0].Where).Add("name", FemmTable.Distinct("no mesh", regionNames)).Flag("hole")
                .Add("label", points));
        }
    }

    private static string Likeness(FemmLabel label) =>
        $"{label.Number} {label.IsSolid} {(label.Material.Number("H_c") != 0 ? label.Magnetisation() : "")} {(label.IsWire ? label.Row.Where.Line : 0)}";

    private static bool IsMagnetic(FemmLabel label) => !label.IsWire && (
        label.Material.Curve.Count > 0 || label.Material.Number("Mu_x", 1) != 1 || label.Material.Number("Mu_y", 1) != 1
        || label.Material.Number("H_c") != 0 || label.Material.Number("Phi_hx") != 0 || label.Material.Number("Phi_hy") != 0
        || label.Material.Number("d_lam") * label.Conductivity != 0);

    private static FemmTable Material(FemmLabel label)
    {
        FemmRecord record = label.Material;
        var table = new FemmTable(record.Where);
        table.Copy("coercivity", record, "H_c").Copy("fill", record, "LamFill", unless: 1).Flag("on_edge", label.Lamination != 0);
        if (record.Number("d_lam") != 0)
        {
            table.Copy("thickness_mm", record, "d_lam").Copy("conductivity", record, "Sigma", factor: 1e6);
        }

        // Sheets on edge take the permeability along them for both axes.
        return record.Curve.Count == 0
            ? table.Copy("mu_x", record, label.Lamination == FemmLabel.AlongY ? "Mu_y" : "Mu_x", unless: 1)
                .Copy("mu_y", record, label.Lamination == FemmLabel.AlongX ? "Mu_x" : "Mu_y", unless: 1)
                .Copy("hysteresis_angle_x", record, "Phi_hx").Copy("hysteresis_angle_y", record, "Phi_hy")
            : table.Copy("hysteresis_angle", record, "Phi_h").Add("b_h", FemmTable.List(
                record.Curve.Select(
                    row => FemmTable.Point(new(row.Number(0, "flux density"), row.Number(1, "field strength")), row.Where)),
                record.At("BHPoints")));
    }

    /// <param name="inParallel">How many blocks share the current.</param>
    private FemmTable Region(string name, FemmLabel[] blocks, int inParallel)
    {
        FemmLabel label = blocks[0];
        FemmRecord material = label.Material;
        SourceLocation where = label.Row.Where;
        List<TomlNode> places =
            [.. blocks.Where(block => IsMeshed(faces.At(block.At))).Select(block => FemmTable.Point(block.At, block.Row.Where))];
        places.AddRange(blocks.Contains(labels.Find(block => block.IsDefault)) ? [FemmTable.Text("rest", where)] : []);
        bool onEdge = label.Lamination is FemmLabel.AlongX or FemmLabel.AlongY && IsMagnetic(label)
            && material.Number("LamFill", 1) != 1;
        FemmTable region = new FemmTable(where).Add("name", name)
            .Add("label", places is [var only] ? only : FemmTable.List(places, where))
            .Add("material", IsMagnetic(label) ? materialNames[label.Number] : null)
            .Add("magnetisation_direction", IsMagnetic(label) && material.Number("H_c") != 0 ? label.Magnetisation() : null)
            .Flag("open_space", label.IsOpenSpace)
            .Flag("layers_on_edge", onEdge)
            .Add("rolling_direction", onEdge && label.Lamination == FemmLabel.AlongY ? 90 : 0, unless: 0)
            .Add("conductivity", label.IsSolid ? label.Conductivity : 0, unless: 0, material.At("Sigma"))
            .Add("wire", label.IsWire ? Wire(label, inParallel) : null);

        // In a circuit, FEMM sets the whole current, whatever the material adds.
        return label.Circuit < 0
            ? region.Phasor("current_density", 1e6 * material.Number("J_re"), 1e6 * material.Number("J_im"))
            : region;
    }

    private TomlNode? Wire(FemmLabel label, int inParallel)
    {
        FemmRecord material = label.Material;
        if (label.Lamination >= FemmLabel.CopperClad && alternating)
        {
            throw new InputException(
                material.At("LamType"), "copper-clad aluminium wire is not solved in AC problems. Choose plain magnet wire.");
        }

        // Strands that are not insulated act as one thick wire.
        bool square = label.Lamination == FemmLabel.SquareWire, fused = label.Lamination == FemmLabel.Stranded;
        int count = square ? 1 : Math.Max(material.Integer("NStrands", 0, 1_000_000), 1), strands = fused ? 1 : count;
        double size = material.Number("WireD") * (fused ? Math.Sqrt(count) : 1);
        double fill = (square ? 1 : Math.PI / 4) * size * size * 1e-6 * strands * Math.Abs(label.Turns) / Area(label);
        return fill == 0 ? null : new FemmTable(material.At("WireD")).Add(square ? "side_mm" : "diameter_mm", size)
            .Add("strands", (double)strands * inParallel, unless: 1).Add("conductivity", label.Conductivity)
            .Add("fill", Rounded(fill)).Node;
    }

    private static double Rounded(double value) => double.Parse($"{value:G9}", System.Globalization.CultureInfo.CurrentCulture);

    /// <summary>[m²]</summary>
    private double Area(FemmLabel label) => metres * metres * (label.IsDefault
        ? faces.All.Where(face => IsMeshed(face) && (!labelled.Contains(face) || face == faces.At(label.At))).Sum(faces.Area)
        : faces.Area(faces.At(label.At)));

    private void AddWinding(FemmRecord circuit, string name, FemmLabel[] blocks)
    {
        bool series = circuit.Integer("CircuitType", 0, 1) == 1;
        string[] names = [.. blocks.Select((_, i) => FemmTable.Distinct($"{name} {i + 1}", regionNames))];
        Regions.AddRange(blocks.Select((block, i) => Region(names[i], [block], series ? 1 : blocks.Length)));

        // In parallel, one voltage gradient drives all the blocks, so solid conductors take the whole current if there are any.
        int[] all = [.. Enumerable.Range(0, blocks.Length)], solid = [.. all.Where(i => blocks[i].IsSolid)];
        (int[] Blocks, double Turns)[] sides = series
            ? [.. all.Select(i => (new[] { i }, (double)blocks[i].Turns))]
            : [(solid.Length > 0 ? solid : all, 1)];
        FemmTable Side(int[] members, double turns) => new FemmTable(circuit.Where)
            .Add("regions", FemmTable.List(members.Select(i => FemmTable.Text(names[i], circuit.Where)), circuit.Where))
            .Add("turns", turns);

        // FEMM gives a wound block that is not of wire the resistance of a solid one.
        double Resistance(int[] members, double turns) =>
            members.Length == 0 || members.Any(i => blocks[i] is { IsSolid: true } or { IsWire: true } or { Conductivity: 0 })
            ? 0
            : turns * turns * metres * file.Settings.Number("Depth", 1) / members.Sum(
                i => blocks[i].Conductivity * Area(blocks[i]));

        var winding = new FemmTable(circuit.Where).Add("name", name);
        winding.Node.Entries["sides"] = FemmTable.List(
            sides.Where(side => side.Blocks.Length > 0).Select(side => Side(side.Blocks, side.Turns).Node), circuit.Where);
        Windings.Add(winding.Add("resistance", Rounded(sides.Sum(side => Resistance(side.Blocks, side.Turns))), unless: 0)
            .Add("current", Current(circuit)));

        // A solid block with no turns carries eddy currents but no net current, as an open winding of its own does.
        Windings.AddRange(solid.Where(i => series && alternating && blocks[i].Turns == 0).Select(i =>
            new FemmTable(circuit.Where).Add("name", FemmTable.Distinct(names[i], windingNames)).Add("sides", [Side([i], 1)])));
    }

    private TomlNode Current(FemmRecord circuit)
    {
        var amps = new Vec2(circuit.Number("TotalAmps_re"), circuit.Number("TotalAmps_im"));
        var current = new FemmTable(circuit.At("TotalAmps_re"));
        return (alternating ? current.Add("peak", double.Hypot(amps.X, amps.Y))
            .Add("phase", double.RadiansToDegrees(amps.Angle)) : current.Add("dc", amps.X)).Node;
    }
}
