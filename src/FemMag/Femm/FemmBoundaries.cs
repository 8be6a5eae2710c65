using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Femm;

/// <summary>The lines of a .fem file, with its boundary and point properties, as a case gives them.</summary>
internal sealed class FemmBoundaries
{
    public const int Prescribed = 0, SmallSkinDepth = 1, Mixed = 2, Periodic = 4, Antiperiodic = 5, Band = 6, AntiBand = 7;

    private readonly FemmFile file;

    public FemmBoundaries(FemmFile file, List<FemmLine> lines)
    {
        this.file = file;
        var byBoundary = new List<FemmLine>?[file.Boundaries.Count + 1];
        lines.ForEach(line => (byBoundary[line.Boundary] ??= []).Add(line));
        Lines = byBoundary[0] is { } plain ? [new FemmTable(plain[0].Where).Add("edges", plain.Select(Line))] : [];

        string[] names = FemmTable.Names(file.Boundaries, "BdryName", "boundary");
        for (int i = 0; i < names.Length; i++)
        {
            if (byBoundary[i + 1] is { } marked)
            {
                Conditions.Add(Condition(names[i], file.Boundaries[i], marked).Add("on", marked.Select(Line)));
            }
        }
    }

    public List<FemmTable> Conditions { get; } = [];

    /// <summary>Those that carry no condition.</summary>
    public List<FemmTable> Lines { get; }

    /// <summary>Whether a condition is written in terms of a parameter `frequency`.</summary>
    public bool UseFrequency { get; private set; }

    public IEnumerable<FemmTable> Points()
    {
        foreach (FemmRow row in file.Points)
        {
            if (row.Property(2, "point property", file.PointProperties.Count) is > 0 and var number)
            {
                FemmRecord record = file.PointProperties[number - 1];
                FemmTable point = new FemmTable(row.Where).Add("at", row.Position);
                yield return record.Number("I_re") != 0 || record.Number("I_im") != 0
                    ? point.Phasor("current", record.Number("I_re"), record.Number("I_im"))
                    : point.Phasor("potential", record.Number("A_re"), record.Number("A_im"), keepZero: true);
            }
        }
    }

    private static FemmTable Line(FemmLine line) => new FemmTable(line.Where)
        .Add("from", line.From).Add("to", line.To).Add("arc", line.Degrees, unless: 0).Add("chords", line.Chords, unless: 0);

    private FemmTable Condition(string name, FemmRecord record, List<FemmLine> lines)
    {
        FemmTable table = new FemmTable(record.Where).Add("name", name);
        int type = record.Integer("BdryType", 0, AntiBand);
        return type switch
        {
            Prescribed => table.Add("type", "fixed").Add("potential", Potential(record)).Copy("phase", record, "Phi"),
            SmallSkinDepth => table.Add("type", "mixed").Add("c0", SurfaceImpedance(record)),
            Mixed => table.Add("type", "mixed")
                .Phasor("c0", record.Number("c0"), record.Number("c0i")).Phasor("c1", record.Number("c1"), record.Number("c1i")),
            Periodic or Antiperiodic when lines.Count != 2 => throw new InputException(
                record.Where, $"the periodic boundary '{name}' must lie on two lines or two arcs, not on {lines.Count}."),
            Periodic or Antiperiodic => table.Add("type", type == Periodic ? "periodic" : "antiperiodic"),
            Band or AntiBand => table.Add("type", type == Band ? "band" : "antiperiodic_band").Add("centre", Centre(lines))
                .Copy("inner_angle", record, "innerangle").Copy("outer_angle", record, "outerangle"),
            _ => throw new InputException(
                record.At("BdryType"), $"the boundary '{name}' is a strategic dual image, which FemMag does not solve."),
        };
    }

    private string? Potential(FemmRecord record)
    {
        bool polar = file.Settings.Text("Coordinates").Equals("polar", StringComparison.OrdinalIgnoreCase);
        string Term(string key, string times) => record.Number(key) == 0 ? "" : TomlText.Number(record.Number(key)) + times;
        string[] terms = [Term("A_0", ""), Term("A_1", polar ? " * r" : " * x"), Term("A_2", polar ? " * theta" : " * y")];
        return string.Join(" + ", terms.Where(term => term != "")) is { Length: > 0 } sum ? sum : null;
    }

    // c0 = (1 + j)/(μ·δ), which vanishes with the frequency.
    private TomlNode SurfaceImpedance(FemmRecord record)
    {
        UseFrequency = true;
        double mu = record.Number("Mu_ssd"), sigma = 1e6 * record.Number("Sigma_ssd");
        if (mu <= 0 || sigma < 0)
        {
            throw new InputException(record.At("Mu_ssd"), "a small-skin-depth boundary needs a permeability and a conductivity.");
        }

        string part = $"sqrt(pi * frequency * {TomlText.Number(sigma)} / (mu0 * {TomlText.Number(mu)}))";
        return new FemmTable(record.Where).Add("re", part).Add("im", part).Node;
    }

    private static Vec2 Centre(List<FemmLine> arcs)
    {
        if (arcs.Find(line => line.Degrees == 0) is { } straight)
        {
            throw new InputException(straight.Where, "an air-gap band lies on arcs only, but this is a straight line.");
        }

        Edge widest = arcs.Aggregate((a, b) => b.Degrees > a.Degrees ? b : a).Edge;
        return widest.Centre.Length < 1e-9 * widest.Radius ? default : widest.Centre;
    }
}
