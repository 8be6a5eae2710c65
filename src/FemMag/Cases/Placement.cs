using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>Where one copy of a repeated region goes: turned by an angle [deg] about a centre, then shifted.</summary>
/// <param name="Reversed">Whether this copy's magnetisation is opposite.</param>
internal sealed record Placement(Vec2 Centre, double Degrees, Vec2 Shift, bool Reversed)
{
    public const int MaxCount = 10_000;

    public static readonly string[] Keys = ["count", "pitch", "start", "centre", "step", "alternate"];

    private readonly Vec2 axis = CaseContext.Direction(Degrees);

    private bool Stays => Degrees == 0 && Shift == default;

    /// <summary>The copies that `repeat` asks for; one, in place, when it is absent.</summary>
    public static Placement[] Read(TomlValue? value, CaseContext context)
    {
        if (value?.Section().Allow(Keys) is not { } repeat)
        {
            return [new(default, 0, default, false)];
        }

        int count = repeat["count"].Integer(1, MaxCount);
        double pitch = repeat.OneOf("pitch", "step") == "step" ? 0 : repeat.Find("pitch")?.Between(-360, 360) ?? 360.0 / count;
        double start = repeat.Find("start")?.Between(-1e6, 1e6) ?? 0;
        if (Math.Abs(pitch) * (count - 1) >= 360 - 1e-9)
        {
            throw repeat.Error($"{count} copies at a pitch of {pitch:G6} degrees go round more than once.");
        }

        Vec2 centre = context.PointOrOrigin(repeat.Find("centre")), step = context.PointOrOrigin(repeat.Find("step"));
        bool alternate = repeat.Find("alternate")?.Boolean() ?? false;
        return [.. Enumerable.Range(0, count)
            .Select(i => new Placement(centre, start + i * pitch, i * step, alternate && i % 2 == 1))];
    }

    public Vec2 Place(Vec2 point) => Stays ? point : Centre + (point - Centre).Turned(axis) + Shift;

    public Outline Place(Outline outline) =>
        Stays ? outline : new([.. outline.Edges.Select(edge => new Edge(Place(edge.From), Place(edge.To), edge.Sweep))]);

    /// <summary>A field of directions, carried along with the copy. Null is the x axis.</summary>
    public Func<Vec2, Vec2>? Place(Func<Vec2, Vec2>? direction, bool reversed = false)
    {
        Vec2 forth = reversed ? -axis : axis, back = new(axis.X, -axis.Y);
        return Stays && !reversed ? direction
            : direction is null ? _ => forth
            : point => direction(Centre + (point - Shift - Centre).Turned(back)).Turned(forth);
    }
}
