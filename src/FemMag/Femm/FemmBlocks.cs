using FemMag.Files;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Femm;

/// <summary>The labels, materials and circuits of a .fem file, as a case's regions, materials and windings.</summary>
internal sealed class FemmBlocks
{
    private const int DefaultFlag = 2;

    private readonly FemmFile file;
    private readonly double metres;
    private readonly bool alternating;
    private readonly string[] materialNames;
    private readonly HashSet<string> regionNames, windingNames;
    private readonly List<FemmLabel> labels = [];

    // The row that marks each face.
    private readonly Dictionary<Face, FemmRow> holes = [], blocks = [];

    public FemmBlocks(FemmFile file, FemmFaces faces, double metres, bool alternating)
    {
        (this.file, this.metres, this.alternating) = (file, metres, alternating);
        materialNames = FemmTable.Names(file.Materials, "BlockName", "material");
        string[] circuitNames = FemmTable.Names(file.Circuits, "CircuitName", "circuit");
        (regionNames, windingNames) = ([.. materialNames], [.. circuitNames]);
        PlaceLabels(faces);

        var byCircuit = new List<FemmLabel>?[circuitNames.Length + 1];
        labels.ForEach(label => (byCircuit[label.Circuit] ??= []).Add(label));
        foreach (IGrouping<string, FemmLabel> alike in (byCircuit[0] ?? []).GroupBy(label => label.Likeness))
        {
            FemmLabel first = alike.First();
            Regions.Add(first.RegionTable(first.Name, [.. alike.SelectMany(label => label.Places)], 1, alternating));
        }

        for (int i = 0; i < circuitNames.Length; i++)
        {
            AddWinding(file.Circuits[i], circuitNames[i], byCircuit[i + 1] ?? []);
        }

        if (holes.Values.FirstOrDefault() is { Where: var where })
        {
            Regions.Add(new FemmTable(where).Add("name", FemmTable.Distinct("no mesh", regionNames)).Flag("hole")
                .Add("label", FemmTable.List(holes.Values.Select(row => FemmTable.Point(row.Position, row.Where)), where)));
        }
    }

    public List<FemmTable> Regions { get; } = [];
    public List<FemmTable> Windings { get; } = [];

    /// <summary>Those in use that are not air to the field.</summary>
    public TomlNode? Materials()
    {
        var all = new FemmTable(file.Settings.At("BlockProps"));
        foreach (FemmLabel label in labels.DistinctBy(label => label.Name).Where(label => label.IsMagnetic))
        {
            all.Add(label.Name, new FemmTable(label.Material.Where).Add("femm", label.MaterialTable().Node).Node);
        }

        return all.Node.Entries.Count > 0 ? all.Node : null;
    }

    // A label that lies in no face, or in a hole, marks nothing in FEMM either.
    private void PlaceLabels(FemmFaces faces)
    {
        foreach (FemmRow row in file.Holes)
        {
            if (faces.At(row.Position) is { } face)
            {
                holes[face] = row;
            }
        }

        Face?[] marked =
            [.. file.Labels.Select(row => faces.At(row.Position) is { } face && !holes.ContainsKey(face) ? face : null)];
        for (int i = 0; i < marked.Length; i++)
        {
            marked[i] = marked[i] is { } face && Claims(file.Labels[i], face) ? face : null;
        }

        FemmRow? standard =
            file.Labels.LastOrDefault(row => (row.Integer(8, "label's flags", 0, 255, absent: 0) & DefaultFlag) != 0);
        List<Face> rest = [.. faces.All.Where(face => !holes.ContainsKey(face) && !blocks.ContainsKey(face))];
        for (int i = 0; i < marked.Length; i++)
        {
            AddLabel(file.Labels[i], marked[i], file.Labels[i] == standard ? rest : []);
        }

        if (labels.Count == 0)
        {
            throw new InputException(file.Settings.At("NumBlockLabels"), "no block label lies in a closed region.");
        }
    }

    // A second label that says the same as a face's first does no harm.
    private bool Claims(FemmRow row, Face face)
    {
        if (blocks.TryAdd(face, row))
        {
            return true;
        }

        FemmRow first = blocks[face];
        bool Same(int column) => row.Number(column, "label's property", 1) == first.Number(column, "label's property", 1);
        if (!(Same(2) && Same(4) && Same(5) && Same(7) && row.Quoted == first.Quoted))
        {
            throw new InputException(
                row.Where, $"the labels at {first.Position} and {row.Position} differ, but are in one region. "
                + "Is there a gap in the lines between them?");
        }

        return false;
    }

    private void AddLabel(FemmRow row, Face? own, List<Face> rest)
    {
        if (own is null && rest.Count == 0)
        {
            return;
        }

        int material = row.Property(2, "material number", file.Materials.Count) - 1;
        if (material < 0)
        {
            throw new InputException(row.Where, $"the label at {row.Position} has no material.");
        }

        double area = own?.Area ?? 0;
        rest.ForEach(face => area += face.Area);
        TomlNode[] point = own is null ? [] : [FemmTable.Point(row.Position, row.Where)];
        TomlNode[] places = rest.Count == 0 ? point : [.. point, FemmTable.Text("rest", row.Where)];
        int circuit = row.Property(4, "circuit number", file.Circuits.Count);
        labels.Add(new(row, file.Materials[material], materialNames[material], circuit, places, metres * metres * area));
    }

    private void AddWinding(FemmRecord circuit, string name, List<FemmLabel> members)
    {
        bool series = circuit.Integer("CircuitType", 0, 1) == 1;
        Dictionary<FemmLabel, TomlNode> regionOf = new(ReferenceEqualityComparer.Instance);
        foreach (FemmLabel block in members)
        {
            string region = FemmTable.Distinct($"{name} {regionOf.Count + 1}", regionNames);
            regionOf[block] = FemmTable.Text(region, circuit.Where);
            Regions.Add(block.RegionTable(region, block.Places, series ? 1 : members.Count, alternating));
        }

        // In parallel, one voltage gradient drives all the blocks, so solid conductors take the whole current if there are any.
        List<FemmLabel> solid = members.FindAll(block => block.IsSolid), carrying = solid.Count > 0 ? solid : members;
        List<List<FemmLabel>> sides = series || members.Count == 0
            ? members.ConvertAll<List<FemmLabel>>(block => [block])
            : [carrying];
        FemmTable Side(List<FemmLabel> side, int turns) =>
            new FemmTable(circuit.Where).Add("regions", FemmTable.List(side.Select(block => regionOf[block]), circuit.Where))
                .Add("turns", turns);

        double resistance = 0;
        sides.ForEach(side => resistance += Resistance(side, series ? side[0].Turns : 1));
        FemmTable winding = new FemmTable(circuit.Where).Add("name", name);
        winding.Node.Entries["sides"] =
            FemmTable.List(sides.Select(side => Side(side, series ? side[0].Turns : 1).Node), circuit.Where);
        Windings.Add(winding.Add("resistance", FemmTable.Rounded(resistance), unless: 0).Add("current", Current(circuit).Node));

        // A solid block with no turns carries eddy currents but no net current, as an open winding of its own does.
        foreach (FemmLabel block in solid.Where(block => series && alternating && block.Turns == 0))
        {
            string own = FemmTable.Distinct(regionOf[block].Text, windingNames);
            Windings.Add(new FemmTable(circuit.Where).Add("name", own).Add("sides", [Side([block], 1)]));
        }
    }

    // Solid conductors and wire bring their own resistance. FEMM takes any other wound block as filled with metal.
    private double Resistance(List<FemmLabel> side, double turns)
    {
        double conductance = 0;
        side.ForEach(block => conductance += block.Conductivity * block.Area);
        return conductance == 0 || side.Exists(block => block.IsSolid || block.IsWire)
            ? 0
            : turns * turns * metres * file.Settings.Number("Depth", 1) / conductance;
    }

    private FemmTable Current(FemmRecord circuit)
    {
        var amps = new Vec2(circuit.Number("TotalAmps_re"), circuit.Number("TotalAmps_im"));
        var current = new FemmTable(circuit.At("TotalAmps_re"));
        return alternating
            ? current.Add("peak", double.Hypot(amps.X, amps.Y)).Add("phase", double.RadiansToDegrees(amps.Angle))
            : current.Add("dc", amps.X);
    }
}
