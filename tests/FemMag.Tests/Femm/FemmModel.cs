using System.Text;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Femm;

namespace FemMag.Tests.Femm;

/// <summary>
/// Writes small .fem files. Lengths are in millimetres, the depth is one metre, and properties are numbered from 1.
/// </summary>
internal sealed class FemmModel(double frequency = 0)
{
    private readonly List<string> points = [], segments = [], arcs = [], holes = [], labels = [];
    private readonly List<string> pointProperties = [], boundaries = [], materials = [], circuits = [];
    private readonly Dictionary<(double, double), int> numbers = [];

    public const string SteelCurve = "BHPoints=6\n0 0\n0.5 80\n1 200\n1.4 900\n1.7 6000\n2 60000";

    /// <summary>A model that uses every kind of record.</summary>
    public static string Everything(double frequency = 0)
    {
        var model = new FemmModel(frequency);
        int air = model.Material("Air"), coil = model.Circuit("Bobine d'été", 2), pair = model.Boundary("BdryType=5");
        model.Line(-50, -50, -50, 50, pair).Line(50, 50, 50, -50, pair)
            .Line(-50, -50, 50, -50, model.Boundary("BdryType=0;A_1=1e-7"))
            .Line(-50, 50, 50, 50, model.Boundary("BdryType=2;c0=1e6"));
        model.Label(0, 45, air, flags: 2).Circle(-30, 30, 5, chord: 30).Hole(-30, 30).Point(0, -40, "I_re=3");
        model.Box(-10, -20, 10, 20)
            .Label(0, 0, model.Material("Tôle M-19", $"Sigma=2;d_lam=0.5;LamFill=0.95;Phi_h=10;{SteelCurve}"));
        model.Box(12, -10, 20, 10).Label(15, 0, model.Material("Wire", "Sigma=58;LamType=3;NStrands=1;WireD=0.5"), coil, 300);
        model.Circle(-20, 0, 3).Label(-20, 0, model.Material("Copper", "Sigma=58"), coil, -1);
        model.Box(30, 20, 40, 30).Label(35, 25, model.Material("Magnet", "Mu_x=1.05;Mu_y=1.05;H_c=1e4"), direction: "theta+180");
        model.Circuit("Unused", 0);
        return model.ToString();
    }

    /// <param name="keys">KEY=VALUE, set apart by semicolons.</param>
    public int Material(string name, string keys = "Mu_x=1") => Add(materials, "Block", $"BlockName=\"{name}\";{keys}");

    public int Boundary(string keys = "BdryType=0") => Add(boundaries, "Bdry", $"BdryName=\"edge\";{keys}");

    public int Circuit(string name, double amps, bool series = true) =>
        Add(circuits, "Circuit", $"CircuitName=\"{name}\";TotalAmps_re={amps};CircuitType={(series ? 1 : 0)}");

    public FemmModel Point(double x, double y, string keys) => Row(points, $"{x}\t{y}\t{Add(pointProperties, "Point", keys)}\t0");

    public FemmModel Line(double x1, double y1, double x2, double y2, int boundary = 0) =>
        Row(segments, $"{Node(x1, y1)}\t{Node(x2, y2)}\t-1\t{boundary}\t0\t0");

    public FemmModel Box(double x1, double y1, double x2, double y2) =>
        Line(x1, y1, x2, y1).Line(x2, y1, x2, y2).Line(x2, y2, x1, y2).Line(x1, y2, x1, y1);

    public FemmModel Circle(double x, double y, double radius, int boundary = 0, double chord = 1) =>
        Row(arcs, $"{Node(x + radius, y)}\t{Node(x - radius, y)}\t180\t{chord}\t{boundary}\t0\t0")
            .Row(arcs, $"{Node(x - radius, y)}\t{Node(x + radius, y)}\t180\t{chord}\t{boundary}\t0\t0");

    public FemmModel Hole(double x, double y) => Row(holes, $"{x}\t{y}\t0");

    public FemmModel Label(
        double x, double y, int material, int circuit = 0, int turns = 1, int flags = 0, string? direction = null) =>
        Row(labels,
            $"{x}\t{y}\t{material}\t-1\t{circuit}\t0\t0\t{turns}\t{flags}{(direction is null ? "" : $"\t\"{direction}\"")}");

    public static Device Load(string text) =>
        new CaseFile("model.fem", FemmImport.Translate(new FemmFile(text, "model.fem"))).Load().Device;

    public Device Load() => Load(ToString());

    public override string ToString()
    {
        var text = new StringBuilder($"[Format] = 4.0\n[Frequency] = {frequency}\n[Depth] = 1000\n[LengthUnits] = millimeters\n");
        text.Append("[ProblemType] = planar\n[Coordinates] = cartesian\n[PrevSoln] = \"\"\n");
        foreach ((string key, List<string> rows) in new[]
        {
            ("PointProps", pointProperties), ("BdryProps", boundaries), ("BlockProps", materials), ("CircuitProps", circuits),
            ("NumPoints", points), ("NumSegments", segments), ("NumArcSegments", arcs), ("NumHoles", holes),
            ("NumBlockLabels", labels),
        })
        {
            text.AppendJoin('\n', rows.Prepend($"[{key}] = {rows.Count}")).Append('\n');
        }

        return text.ToString();
    }

    private static int Add(List<string> records, string kind, string keys)
    {
        IEnumerable<string> lines = keys.Split(';').Select(key => $"    <{key.Replace("=", "> = ")}\n");
        records.Add($"  <Begin{kind}>\n{string.Concat(lines)}  <End{kind}>");
        return records.Count;
    }

    private FemmModel Row(List<string> table, string row)
    {
        table.Add(row);
        return this;
    }

    private int Node(double x, double y)
    {
        if (numbers.TryAdd((x, y), points.Count))
        {
            points.Add($"{x}\t{y}\t0\t0");
        }

        return numbers[(x, y)];
    }
}
