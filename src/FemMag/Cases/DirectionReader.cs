using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>A rolling or magnetisation direction, as a unit vector at each point.</summary>
internal static class DirectionReader
{
    public static readonly string[] Keys = ["radial", "around", "follow", "angle"];

    /// <param name="region">The table that holds the value.</param>
    /// <param name="centre">What "radial" and "around" refer to.</param>
    public static Func<Vec2, Vec2>? Read(TomlValue? value, TomlSection region, Vec2 centre, CaseContext context)
    {
        switch (value)
        {
            case null: return null;
            case { IsTable: true }: return FromTable(value.Section().Allow(Keys), context);
            case var _ when value.IsWord("radial"): return point => Unit(point - centre);
            case var _ when value.IsWord("around"): return point => Unit(point - centre).Perpendicular;
            case var _ when value.IsWord("follow"): return Following(region, value, context);
            case { IsText: true }:
                Func<Vec2, double> degrees = context.Field(value);
                return point => CaseContext.Direction(degrees(point));
            default:
                Vec2 constant = CaseContext.Direction(value.Number());
                return _ => constant;
        }
    }

    private static Func<Vec2, Vec2> FromTable(TomlSection table, CaseContext context)
    {
        string kind = table.OneOf("radial", "around", "follow")
            ?? throw table.Error($"'{table.Name}' needs 'radial', 'around' or 'follow'.");
        Vec2 turn = CaseContext.Direction((table.Find("angle")?.Number() ?? 0) + (kind == "around" ? 90 : 0));
        TomlValue value = table[kind];
        if (kind == "follow")
        {
            TomlSection shape = value.IsTable ? value.Section().Allow(ShapeReader.Keys) : Named(value, context);
            Func<Vec2, Vec2> tangent = Following(shape, value, context);
            return point => tangent(point).Turned(turn);
        }

        Vec2 centre = context.Point(value);
        return point => Unit(point - centre).Turned(turn);
    }

    private static TomlSection Named(TomlValue value, CaseContext context)
    {
        TomlSection[] regions = [.. context.Entries("regions", RegionReader.Keys)];
        string name = value.Text();
        return regions.FirstOrDefault(region => CaseContext.NameOf(region) == name)
            ?? throw value.Error($"there is no region '{name}'.{Spelling.Suggestion(name, regions.Select(CaseContext.NameOf))}");
    }

    private static Func<Vec2, Vec2> Following(TomlSection shape, TomlValue value, CaseContext context)
    {
        if (ShapeReader.Read(shape, context) is not [var outline])
        {
            throw value.Error($"'{value.Name}' needs one outline to follow.");
        }

        double tiny = 1e-9 * outline.Bounds.Extent;
        return point =>
        {
            // Across the line to the nearest point, so that the strip bends smoothly round the outside of a sharp corner.
            (Vec2 nearest, Vec2 tangent) = outline.Nearest(point);
            Vec2 across = (point - nearest).Perpendicular;
            return across.Length < tiny ? tangent : Unit(across.Dot(tangent) < 0 ? -across : across);
        };
    }

    private static Vec2 Unit(Vec2 vector) => vector.LengthSquared > 0 ? vector / vector.Length : new(1, 0);
}
