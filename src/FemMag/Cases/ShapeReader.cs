using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>The outlines that a region paints.</summary>
internal static class ShapeReader
{
    public static readonly string[] Shapes = ["rectangle", "polygon", "circle", "sector", "dxf"];
    public static readonly string[] Keys = [.. Shapes, "fillet"];
    public static readonly string[] CornerKeys = ["fillet", "arc"];

    /// <summary>Checked outlines; none when the table has no shape.</summary>
    public static IReadOnlyList<Outline> Read(TomlSection table, CaseContext context)
    {
        string? kind = table.OneOf(Shapes);
        if (kind is null or "circle" or "dxf" && table.Find("fillet") is { } misplaced)
        {
            throw misplaced.Error("'fillet' goes with a rectangle, a polygon or a sector.");
        }

        if (kind is null)
        {
            return [];
        }

        TomlValue value = table[kind];
        double fillet = Radius(table.Find("fillet"), context) ?? 0;
        IReadOnlyList<Outline> outlines = kind switch
        {
            "rectangle" => [Rectangle(value, fillet, context)],
            "polygon" => [Polygon(value, fillet, context)],
            "circle" => [Circle(value, context)],
            "sector" => Sector(value, fillet, context),
            _ => DrawingFiles.Outlines(value, context),
        };
        foreach (Outline outline in outlines)
        {
            outline.Validate(value.Where, context.Unit.Metres);
        }

        return outlines;
    }

    public static Outline Circle(TomlValue value, CaseContext context)
    {
        IReadOnlyList<TomlValue> items = value.Items("x", "y", "radius");
        return Outline.Circle(context.Point(items[0], items[1]), context.Size(Radial(items[2])));
    }

    /// <summary>The angle [rad] that an `arc` turns through; 0, a line, when absent.</summary>
    public static double Sweep(TomlValue? arc) => double.DegreesToRadians(arc?.Between(-359.999, 359.999) ?? 0);

    private static TomlValue Radial(TomlValue item) => item with { Name = item.Name + " radius" };

    private static double? Radius(TomlValue? value, CaseContext context) =>
        value is null ? null : value.NonNegative() == 0 ? 0 : context.Size(value);

    private static Outline Rectangle(TomlValue value, double fillet, CaseContext context)
    {
        IReadOnlyList<TomlValue> items = value.Items("x1", "y1", "x2", "y2");
        Vec2 a = context.Point(items[0], items[1]), b = context.Point(items[2], items[3]);
        if (a.X == b.X || a.Y == b.Y)
        {
            throw value.Error($"'{value.Name}' has no {(a.X == b.X ? "width" : "height")}. Give two opposite corners.");
        }

        return Rounded([a, new(b.X, a.Y), b, new(a.X, b.Y)], null, [fillet, fillet, fillet, fillet], value, context);
    }

    private static Outline Polygon(TomlValue value, double fillet, CaseContext context)
    {
        IReadOnlyList<TomlValue> corners = value.Items();
        var points = new Vec2[corners.Count];
        double[] sweeps = new double[corners.Count], radii = new double[corners.Count];
        for (int i = 0; i < points.Length; i++)
        {
            TomlSection? table = corners[i].IsTable ? corners[i].Section() : null;
            points[i] = context.Point(corners[i], CornerKeys);
            (sweeps[i], radii[i]) = (Sweep(table?.Find("arc")), Radius(table?.Find("fillet"), context) ?? fillet);
        }

        return points.Length < 2 || (points.Length == 2 && sweeps is [0, 0])
            ? throw value.Error($"'{value.Name}' needs at least three corners.")
            : Rounded(points, sweeps, radii, value, context);
    }

    private static Outline[] Sector(TomlValue value, double fillet, CaseContext context)
    {
        IReadOnlyList<TomlValue> items = value.Items("x", "y", "inner radius", "outer radius", "from angle", "to angle");
        Vec2 centre = context.Point(items[0], items[1]);
        double inner = Radius(Radial(items[2]), context) ?? 0, outer = context.Size(Radial(items[3]));
        double from = items[4].Number(), to = items[5].Number();
        if (inner >= outer || !(to > from && to - from <= 360 + 1e-9))
        {
            throw value.Error(
                $"'{value.Name}' needs its inner radius below its outer one, and its angles rising by up to 360 degrees.");
        }

        Outline Between(double start, double end, double radius)
        {
            Vec2 a = CaseContext.Direction(start), b = CaseContext.Direction(end);
            double sweep = double.DegreesToRadians(end - start);
            return Rounded(
                [centre + inner * a, centre + outer * a, centre + outer * b, centre + inner * b],
                [0, sweep, 0, inner > 0 ? -sweep : 0], [radius, radius, radius, radius], value, context);
        }

        // An outline has no holes, so a whole ring is two halves.
        return to - from < 360 - 1e-9 ? [Between(from, to, fillet)]
            : inner > 0 ? [Between(from, from + 180, 0), Between(from + 180, from + 360, 0)]
            : [Outline.Circle(centre, outer)];
    }

    private static Outline Rounded(Vec2[] corners, double[]? sweeps, double[] radii, TomlValue value, CaseContext context) =>
        Outline.WithFillets(
            corners, sweeps, Array.Exists(radii, radius => radius > 0) ? radii : null, value.Where, context.Unit.Metres);
}
