using System.Numerics;
using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cases;

/// <summary>
/// What every part of a case needs from its top, and the readers of the values that they share. Lengths become metres here.
/// </summary>
internal sealed class CaseContext
{
    public const double MaxFrequency = 1e10;

    /// <summary>[m]. Far outside this range, areas and their products leave the range of floating point.</summary>
    public const double ShortestLength = 1e-12, LongestLength = 1e6;

    /// <summary>Of annealed copper's resistance at 20 °C [1/K].</summary>
    public const double CopperCoefficient = 0.00393;

    public static readonly LengthUnit[] Units =
        [new("m", 1), new("cm", 0.01), new("mm", 1e-3), new("in", 0.0254), new("um", 1e-6), new("mil", 25.4e-6)];
    public static readonly string[] PointKeys = ["x", "y", "r", "theta"];
    public static readonly string[] PhasorKeys = ["peak", "rms", "phase", "re", "im"];

    public CaseContext(TomlSection file, LoadCache cache)
    {
        (File, Cache) = (file, cache);
        Unit = UnitOf(file["units"]);
        Depth = Size(file["depth"]);
        Frequency = file["frequency"].Between(0, MaxFrequency);
        Copies = file.Find("copies")?.Integer(1, 10_000) ?? 1;
        Temperature = file.Find("temperature")?.Between(-200, 700);
    }

    public TomlSection File { get; }
    public LoadCache Cache { get; }
    public LengthUnit Unit { get; }
    public double Depth { get; }
    public double Frequency { get; }
    public int Copies { get; }

    /// <summary>That which material laws see [Hz]: a rotor run is a series of static fields.</summary>
    public double FieldFrequency => File.Has("rotor") ? 0 : Frequency;

    /// <summary>[°C]</summary>
    public double? Temperature { get; }

    /// <summary>A conductor's resistance over that at 20 °C, for its temperature coefficient [1/K].</summary>
    public double Heating(double coefficient = CopperCoefficient) => 1 + coefficient * ((Temperature ?? 20) - 20);

    public List<string> Warnings { get; } = [];

    public void Warn(SourceLocation where, string message) => Warnings.Add(where.Prefix(message));

    /// <summary>
    /// The tables of a list such as [[regions]] that `when` does not leave out. Messages call each by its name.
    /// </summary>
    public IEnumerable<TomlSection> Entries(string key, string[] known)
    {
        TomlValue? list = File.Find(key);
        if (list is { IsTable: true })
        {
            throw list.Error($"write [[{key}]], with double brackets.");
        }

        foreach (TomlValue item in list?.Items() ?? [])
        {
            TomlSection entry = item.Section();
            entry = entry with { Name = entry.Find("name") is { IsText: true } name ? $"{key}.{name.Text()}" : key };
            entry.Allow(known);
            if (entry.Find("when")?.Boolean() ?? true)
            {
                yield return entry;
            }
        }
    }

    public static string NameOf(TomlSection entry) =>
        entry["name"].Text() is var name && !string.IsNullOrWhiteSpace(name)
            ? name
            : throw entry["name"].Error("a name cannot be empty.");

    public static LengthUnit UnitOf(TomlValue value)
    {
        string name = value.Choice([.. Units.Select(unit => unit.Name)]);
        return Units.First(unit => unit.Name == name);
    }

    public static double Radians(TomlValue? degrees) => double.DegreesToRadians(degrees?.Between(-1e6, 1e6) ?? 0);

    /// <summary>A positive length.</summary>
    public double Size(TomlValue value)
    {
        value.Positive();
        return Unit.Metres * value.Between(ShortestLength / Unit.Metres, LongestLength / Unit.Metres);
    }

    public double? OptionalSize(TomlValue? value) => value is null ? null : Size(value);

    public double Coordinate(TomlValue value) =>
        Unit.Metres * value.Between(-LongestLength / Unit.Metres, LongestLength / Unit.Metres);

    /// <summary>[x, y], { x, y } or { r, theta }.</summary>
    /// <param name="otherKeys">What else the table may hold.</param>
    public Vec2 Point(TomlValue value, params string[] otherKeys)
    {
        if (!value.IsTable)
        {
            IReadOnlyList<TomlValue> items = value.Items("x", "y");
            return Point(items[0], items[1]);
        }

        TomlSection point = value.Section().Allow([.. PointKeys, .. otherKeys]);
        bool polar = point.OneOf("x", "r") == "r";
        point.OneOf("y", "theta");
        return polar
            ? Coordinate(point["r"]) * Direction(point["theta"].Number())
            : Point(point["x"], point["y"]);
    }

    public Vec2 Point(TomlValue x, TomlValue y) => new(Coordinate(x), Coordinate(y));

    public Vec2 PointOrOrigin(TomlValue? value) => value is null ? default : Point(value);

    /// <summary>The unit vector at an angle, exact at the quarter turns.</summary>
    public static Vec2 Direction(double degrees) => new(double.CosPi(degrees / 180), double.SinPi(degrees / 180));

    /// <summary>
    /// A number, or an expression of the point's x, y, r and theta in the file's units, as a function of a point in metres.
    /// </summary>
    public Func<Vec2, double> Field(TomlValue value)
    {
        if (!value.IsText)
        {
            double constant = value.Number();
            return _ => constant;
        }

        Func<Vec2, double> field = Expression.OfPosition(value.Node.Text, value.Where, value.Parameters);
        double metres = Unit.Metres;
        return point => field(point / metres);
    }

    /// <summary>A real number, { peak or rms, phase } or { re, im }.</summary>
    public static Complex Phasor(TomlValue? value)
    {
        if (value is not { IsTable: true })
        {
            return value?.Number() ?? 0;
        }

        TomlSection table = value.Section().Allow(PhasorKeys);
        if (!table.Has("re") && !table.Has("im"))
        {
            return Sinusoid(table) ?? throw table.Error($"'{table.Name}' needs 'peak' or 'rms', or 're' and 'im'.");
        }

        table.OneOf(table.Has("re") ? "re" : "im", "peak", "rms", "phase");
        return new(table.Find("re")?.Number() ?? 0, table.Find("im")?.Number() ?? 0);
    }

    /// <summary>The peak phasor of a table's `peak` or `rms` and its `phase`; null when it has neither.</summary>
    public static Complex? Sinusoid(TomlSection table) => table.OneOf("peak", "rms") is { } key
        ? table[key].Between(0, 1e15) * (key == "rms" ? Math.Sqrt(2) : 1) * Phase(table)
        : null;

    /// <summary>The unit phasor of a table's `phase`.</summary>
    public static Complex Phase(TomlSection table)
    {
        Vec2 direction = Direction(table.Find("phase")?.Number() ?? 0);
        return new(direction.X, direction.Y);
    }
}
