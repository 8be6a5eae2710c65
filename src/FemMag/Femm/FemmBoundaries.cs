using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Femm;

/// <summary>The lines of a .fem file, with its boundary and point properties, as a case gives them.</summary>
internal sealed class FemmBoundaries
{
    private const int Prescribed = 0, SmallSkinDepth = 1, Mixed = 2, Periodic = 4, Antiperiodic = 5, Band = 6,
    AntiperiodicBand = 7;

    private readonly FemmFile file;
    private readonly FemmGeometry geometry;

    public FemmBoundaries(FemmFile file, FemmGeometry geometry)
    {
        (this.file, this.geometry) = (file, geometry);
        string[] names = FemmTable.Names(file.Boundaries, "BdryName", "boundary");
        foreach (IGrouping<int, FemmLine> group in geometry.Lines.GroupBy(line => line.Boundary).OrderBy(group => group.Key))
        {
            FemmLine[] lines = [.. group];
            if (group.Key < 0)
            {
                Lines.AddRange(lines.Select(Line));
                continue;
            }

            FemmRecord record = file.Boundaries[group.Key];
            int type = record.Integer("BdryType", 0, AntiperiodicBand);
            if (type is Periodic or Antiperiodic && lines.Length != 2)
            {
                throw new InputException(
                    record.Where,
                    $"the periodic boundary '{names[group.Key]}' must lie on two lines or two arcs, not on {lines.Length}.");
            }

            Conditions.Add(Condition(new FemmTable(record.Where).Add("name", names[group.Key]), type, record, lines)
                .Add("on", lines.Select(Line)));
        }
    }

    public List<FemmTable> Conditions { get; } = [];

    /// <summary>Those that carry no condition.</summary>
    public List<FemmTable> Lines { get; } = [];

    /// <summary>Whether a condition is written in terms of a parameter `frequency`.</summary>
    public bool UseFrequency { get; private set; }

    public IEnumerable<FemmTable> Points()
    {
        foreach ((FemmRow row, Vec2 at) in file.Points.Zip(geometry.Points))
        {
            if (row.Integer(2, "point property", -1, file.PointProperties.Count) is > 0 and var number)
            {
                FemmRecord record = file.PointProperties[number - 1];
                (string key, string symbol) = record.Number("I_re") != 0 || record.Number("I_im") != 0
                    ? ("current", "I")
                    : ("potential", "A");
                yield return new FemmTable(row.Where).Add("at", at)
                    .Phasor(key, record.Number($"{symbol}_re"), record.Number($"{symbol}_im"), keepZero: true);
            }
        }
    }

    private static FemmTable Line(FemmLine line)
    {
        FemmTable table = new FemmTable(line.Where).Add("from", line.From).Add("to", line.To).Add("arc", line.Degrees, unless: 0);
        return line.Chords is { } chords ? table.Add("chords", chords) : table;
    }

    private FemmTable Condition(FemmTable table, int type, FemmRecord record, FemmLine[] lines) => type switch
    {
        Prescribed => table.Add("type", "fixed").Add("potential", Potential(record)).Copy("phase", record, "Phi"),
        SmallSkinDepth => table.Add("type", "mixed").Add("c0", SurfaceImpedance(record)),
        Mixed =>
            table.Add("type", "mixed").Phasor("c0", record.Number("c0"), record.Number("c0i"))
                .Phasor("c1", record.Number("c1"), record.Number("c1i")),
        Periodic or Antiperiodic => table.Add("type", type == Periodic ? "periodic" : "antiperiodic"),
        Band or AntiperiodicBand => table.Add("type", type == Band ? "band" : "antiperiodic_band").Add("centre", Centre(lines))
            .Copy("inner_angle", record, "innerangle").Copy("outer_angle", record, "outerangle"),
        _ => throw new InputException(record.At("BdryType"),
            $"the boundary '{record.Text("BdryName")}' is a strategic dual image, which FemMag does not solve."),
    };

    private string? Potential(FemmRecord record)
    {
        bool polar = file.Settings.Text("Coordinates").Equals("polar", StringComparison.OrdinalIgnoreCase);
        (double Factor, string Variable)[] terms =
            [(record.Number("A_0"), ""), (record.Number("A_1"), polar ? " * r" : " * x"),
                (record.Number("A_2"), polar ? " * theta" : " * y")];
        string sum = string.Join(
            " + ", terms.Where(term => term.Factor != 0).Select(term => TomlText.Number(term.Factor) + term.Variable));
        return sum == "" ? null : sum;
    }

    // c0 = (1 + j)/(μ·δ), which vanishes with the frequency.
    private TomlNode SurfaceImpedance(FemmRecord record)
    {
        UseFrequency = true;
        double mu = record.Number("Mu_ssd"), sigma = 1e6 * record.Number("Sigma_ssd");
        if (mu <= 0 || sigma < 0)
        {
            throw new InputException(
                record.At("Mu_ssd"), "a small-skin-depth boundary needs a positive permeability and a conductivity.");
        }

        string part = $"sqrt(pi * frequency * {TomlText.Number(sigma)} / (mu0 * {TomlText.Number(mu)}))";
        return new FemmTable(record.Where).Add("re", part).Add("im", part).Node;
    }

    private static Vec2 Centre(FemmLine[] arcs)
    {
        if (Array.Find(arcs, line => line.Degrees == 0) is { } straight)
        {
            throw new InputException(straight.Where, "an air-gap band lies on arcs only, but this is a straight line.");
        }

        Edge longest = arcs.MaxBy(arc => arc.Degrees)!.Edge;
        return longest.Centre.Length < 1e-9 * longest.Radius ? default : longest.Centre;
    }
}
