using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Tests.Meshing;

/// <summary>Drawings for the mesher's tests. Shape i paints region i.</summary>
internal static class Drawings
{
    public static Drawing Painted(params IEnumerable<Outline> outlines) =>
        new() { Shapes = [.. outlines.Select((outline, i) => new PaintedShape(outline, i))], EnclosedRegion = 0 };

    public static MeshOptions Options(Drawing drawing, params int[] magnetic) =>
        new([.. drawing.Shapes.Select((_, i) => new RegionSizing(magnetic.Contains(i)))]);

    public static Outline Rectangle(double left, double bottom, double right, double top) =>
        Outline.Rectangle(new(left, bottom), new(right, top));

    public static Outline Circle(double x, double y, double radius) => Outline.Circle(new(x, y), radius);

    public static Outline Polygon(params double[] xy) => Outline.Polygon([.. xy.Chunk(2).Select(p => new Vec2(p[0], p[1]))]);

    /// <summary>A mitred three-limb core in air; regions 1 to 5 are its steel.</summary>
    public static Drawing ThreeLimb() => Painted([
        Rectangle(-60, -60, 360, 300),
        Polygon(0, 0, 300, 0, 240, 60, 180, 60, 150, 30, 120, 60, 60, 60),
        Polygon(0, 240, 300, 240, 240, 180, 180, 180, 150, 210, 120, 180, 60, 180),
        Polygon(0, 0, 60, 60, 60, 180, 0, 240),
        Polygon(120, 60, 150, 30, 180, 60, 180, 180, 150, 210, 120, 180),
        Polygon(300, 0, 300, 240, 240, 180, 240, 60),
        .. new double[] { -20, 65, 100, 185, 220, 305 }.Select(x => Rectangle(x, 70, x + 15, 170)),
    ]);

    /// <summary>A square core, region 1, with a gap, region 3, in one limb.</summary>
    public static Drawing Gapped(double gap) =>
        Painted(Rectangle(-50, -50, 150, 150), Rectangle(0, 0, 100, 100), Rectangle(20, 20, 80, 80),
            Rectangle(80, 50, 100, 50 + gap));

    /// <summary>Turned, with its coordinates then rounded to nine digits, as a user would paste them.</summary>
    public static Outline TurnedAndRounded(Outline outline, double radians)
    {
        static double Round(double x) => double.Parse(x.ToString("G9", null), null);
        static Vec2 Rounded(Vec2 p) => new(Round(p.X), Round(p.Y));
        return new([.. outline.Turned(radians).Edges.Select(edge => new Edge(Rounded(edge.From), Rounded(edge.To), edge.Sweep))]);
    }

    /// <summary>A shape inside the square from −10 to 20. On a grid, shapes often share edges, corners and tangents.</summary>
    public static Outline RandomShape(Random random, bool onGrid, double jitter = 0)
    {
        double Next(double low, double high) =>
            (onGrid ? random.Next((int)low, (int)high + 1) : low + (high - low) * random.NextDouble())
            + jitter * (random.NextDouble() - 0.5);
        while (true)
        {
            double x = Next(0, 8), y = Next(0, 8), width = Next(2, 6), height = Next(2, 6);
            Outline box = Rectangle(x, y, x + width, y + height);
            Vec2[] corners = [.. box.Edges.Select(edge => edge.From)];
            Outline outline = random.Next(5) switch
            {
                0 => box,
                1 => Circle(x, y, Next(1, 5)),
                2 => Outline.WithFillets(
                    corners, null, [.. corners.Select(_ => random.Next(2) * Math.Min(width, height) / 2)], default),
                3 => Outline.WithFillets(corners, [.. corners.Select(_ => random.Next(-1, 3) * Math.PI / 2)], null, default),
                _ => Polygon([.. Enumerable.Range(0, 2 * random.Next(3, 6)).Select(_ => Next(0, 10))]),
            };
            if (OutlineFaults.Find(outline, 1) is null && outline.Area > 0.1)
            {
                return outline;
            }
        }
    }
}
