using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>A rectangle with its sides along the axes.</summary>
internal readonly record struct Box(Vec2 Min, Vec2 Max)
{
    public static Box Empty => new(new(double.MaxValue, double.MaxValue), new(double.MinValue, double.MinValue));

    public Vec2 Size => Max - Min;
    public Vec2 Centre => 0.5 * (Min + Max);

    /// <summary>The longer side.</summary>
    public double Extent => Math.Max(Max.X - Min.X, Max.Y - Min.Y);

    public static Box Around(ReadOnlySpan<Vec2> points)
    {
        Box box = Empty;
        foreach (Vec2 point in points)
        {
            box = box.With(point);
        }

        return box;
    }

    public static Box Around(IReadOnlyList<Edge> edges)
    {
        Box box = Empty;
        for (int i = 0; i < edges.Count; i++)
        {
            box = box.With(edges[i].Bounds);
        }

        return box;
    }

    public Box With(Vec2 p) =>
        new(new(Math.Min(Min.X, p.X), Math.Min(Min.Y, p.Y)), new(Math.Max(Max.X, p.X), Math.Max(Max.Y, p.Y)));

    public Box With(Box other) => new(
        new(Math.Min(Min.X, other.Min.X), Math.Min(Min.Y, other.Min.Y)),
        new(Math.Max(Max.X, other.Max.X), Math.Max(Max.Y, other.Max.Y)));

    public Box Grown(double margin) => new(Min - new Vec2(margin, margin), Max + new Vec2(margin, margin));

    public bool Contains(Vec2 p) => p.X >= Min.X && p.X <= Max.X && p.Y >= Min.Y && p.Y <= Max.Y;

    public bool Overlaps(Box other) =>
        other.Max.X >= Min.X && other.Min.X <= Max.X && other.Max.Y >= Min.Y && other.Min.Y <= Max.Y;

    /// <summary>Zero inside.</summary>
    public double DistanceSquared(Vec2 p)
    {
        double x = p.X < Min.X ? Min.X - p.X : p.X > Max.X ? p.X - Max.X : 0;
        double y = p.Y < Min.Y ? Min.Y - p.Y : p.Y > Max.Y ? p.Y - Max.Y : 0;
        return x * x + y * y;
    }
}
