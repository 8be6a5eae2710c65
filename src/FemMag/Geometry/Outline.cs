using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>A closed chain of edges that does not cross itself, in either sense.</summary>
internal sealed record Outline(IReadOnlyList<Edge> Edges)
{
    public static Outline Polygon(IReadOnlyList<Vec2> corners) =>
        new([.. corners.Select((corner, i) => new Edge(corner, corners[(i + 1) % corners.Count]))]);

    public static Outline Rectangle(Vec2 a, Vec2 b) => Polygon([a, new(b.X, a.Y), b, new(a.X, b.Y)]);

    public static Outline Circle(Vec2 centre, double radius)
    {
        Vec2 east = centre + new Vec2(radius, 0), west = centre - new Vec2(radius, 0);
        return new([new(east, west, Math.PI), new(west, east, Math.PI)]);
    }
}
