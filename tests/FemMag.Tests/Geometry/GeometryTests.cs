using System.Numerics;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Tests.Meshing;
using FemMag.Tests.Support;

namespace FemMag.Tests.Geometry;

public sealed class GeometryTests
{
    private const double RoundOff = 1e-12;
    private static readonly Vec2[] Square = [new(0, 0), new(4, 0), new(4, 4), new(0, 4)];

    [Fact]
    public void The_predicates_agree_with_whole_number_arithmetic_on_close_calls()
    {
        var random = new Random(1);
        for (int i = 0; i < 3000; i++)
        {
            // Points of a circle, then of a line, each as near to it as doubles allow.
            Vec2[] p = [.. Enumerable.Range(0, 4).Select(k => new Vec2(3, 3) + Vec2.FromAngle(1.5 * (k + random.NextDouble())))];
            Assert.Equal(
                (Lift(p[0], p[3]) * Turn(p[1], p[2], p[3]) + Lift(p[1], p[3]) * Turn(p[2], p[0], p[3])
                    + Lift(p[2], p[3]) * Turn(p[0], p[1], p[3])).Sign,
                Predicates.InCircle(p[0], p[1], p[2], p[3]));
            Vec2 between = p[0] + random.NextDouble() * (p[1] - p[0]);
            Assert.Equal(Turn(p[0], p[1], between).Sign, Predicates.Orientation(p[0], p[1], between));
        }

        Assert.Equal(0, Predicates.InCircle(Square[0], Square[1], Square[2], Square[3]));

        static BigInteger Step(double a, double b) => new BigInteger(Math.ScaleB(a, 60)) - new BigInteger(Math.ScaleB(b, 60));
        static BigInteger Lift(Vec2 a, Vec2 o) => Step(a.X, o.X) * Step(a.X, o.X) + Step(a.Y, o.Y) * Step(a.Y, o.Y);
        static BigInteger Turn(Vec2 a, Vec2 b, Vec2 o) => Step(a.X, o.X) * Step(b.Y, o.Y) - Step(a.Y, o.Y) * Step(b.X, o.X);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-2)]
    [InlineData(5.5)]
    public void An_arc_lies_on_its_circle(double sweep)
    {
        var centre = new Vec2(1, 2);
        var arc = new Edge(centre + 3 * Vec2.FromAngle(1), centre + 3 * Vec2.FromAngle(1 + sweep), sweep);
        Assert.Equal(0, (arc.Centre - centre).Length, RoundOff);
        Near.Relative(3 * Math.Abs(sweep), arc.Length, RoundOff);
        Assert.Equal(0, (arc.PointAt(0.3) - centre - 3 * Vec2.FromAngle(1 + 0.3 * sweep)).Length, RoundOff);
        Near.Relative(0.3, arc.Nearest(centre + 5 * Vec2.FromAngle(1 + 0.3 * sweep)), RoundOff);
        Near.Relative(sweep, Edge.Through(arc.From, arc.PointAt(0.7), arc.To).Sweep, RoundOff);
        Assert.All(Enumerable.Range(0, 101), i => Assert.True(arc.Bounds.Grown(RoundOff).Contains(arc.PointAt(i / 100.0))));
    }

    [Fact]
    public void A_circle_holds_the_points_on_its_chord_and_none_outside()
    {
        Outline circle = Drawings.Circle(0, 0, 2);
        Assert.All((Vec2[])[new(0, 0), new(1, 0), new(0, -1.99)], point => Assert.True(circle.Contains(point)));
        Assert.All((Vec2[])[new(3, 0), new(1.5, 1.5)], point => Assert.False(circle.Contains(point)));
        Assert.Equal(0, (circle.Nearest(new(0, 5)).Tangent - new Vec2(-1, 0)).Length, RoundOff);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Fillets_take_their_area_from_a_square(double radius)
    {
        var outline = Outline.WithFillets(Square, null, [radius, radius, radius, radius], default);
        outline.Validate(default, 1);
        Near.Relative(16 - (4 - Math.PI) * radius * radius, outline.Area, RoundOff);
    }

    [Fact]
    public void A_fillet_is_tangent_to_arcs_too()
    {
        IReadOnlyList<Edge> edges = Outline.WithFillets(Square, [0.5, -0.7, 0, 0], [0.4, 0.3, 0.5, 0.2], default).Edges;
        Assert.Equal(8, edges.Count);
        Assert.All(edges, (edge, i) => Assert.Equal(0, (edge.TangentAt(1) - edges[(i + 1) % 8].TangentAt(0)).Length, 1e-10));
    }

    [Fact]
    public void A_fillet_that_does_not_fit_is_refused() => Assert.Contains(
        "radius 3 does not fit at the corner (4, 0)",
        Assert.Throws<InputException>(() => Outline.WithFillets(Square, null, [2, 3, 0, 0], default)).Message);

    [Theory]
    [InlineData("crosses itself at (1, 1)", new[] { 0, 0, 2, 2, 2, 0, 0, 2.0 })]
    [InlineData("crosses itself at (2, 0)", new[] { 0, 0, 4, 0, 4, 2, 2, 0, 0, 2.0 })]
    [InlineData("crosses itself", new[] { 0, 0, 4, 0, 3, 0, 3, 3.0 })]
    [InlineData("no area", new[] { 0, 0, 1, 1, 2, 2.0 })]
    [InlineData("finite", new[] { 0, 0, 1, double.NaN, 2, 2.0 })]
    public void A_bad_polygon_is_refused(string cause, double[] corners) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Drawings.Polygon(corners).Validate(default, 1)).Message);
}
