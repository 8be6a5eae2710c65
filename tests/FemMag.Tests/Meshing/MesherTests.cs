using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;
using FemMag.Tests.Support;
using static FemMag.Tests.Meshing.Drawings;

namespace FemMag.Tests.Meshing;

public sealed class MesherTests
{
    private const double RoundOff = 1e-9;

    [Fact]
    public void The_default_three_limb_mesh_is_small_well_shaped_and_repeatable()
    {
        Mesh mesh = Mesher.Build(ThreeLimb(), Options(ThreeLimb(), 1, 2, 3, 4, 5));
        var quality = MeshQuality.Of(mesh, 12);
        Assert.InRange(mesh.TriangleCount, 2000, 4500);
        Assert.InRange(quality.SmallestAngle, MeshQuality.ThinAngle, 60);
        Assert.InRange(quality.MeanShape, 0.9, 1);
        Assert.Equal(mesh.Vertices, Mesher.Build(ThreeLimb(), Options(ThreeLimb(), 1, 2, 3, 4, 5)).Vertices);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.05, 0)]
    [InlineData(0.05, 0.6)]
    [InlineData(0.005, 0.6)]
    [InlineData(0.0001, 0)]
    public void A_thin_gap_costs_few_triangles_and_none_is_flat(double gap, double angle)
    {
        Drawing drawing = Painted(Gapped(gap).Shapes.Select(shape => shape.Outline.Turned(angle)));
        Mesh mesh = Mesher.Build(drawing, Options(drawing, 1));
        Near.Relative(800, MeshChecks.AssertSound(mesh), RoundOff);
        Near.Relative(20 * gap, MeshChecks.Areas(mesh, 4)[3], 1e-7);
        Assert.InRange(mesh.TriangleCount, 1000, 5000);
        Assert.InRange(MeshQuality.Of(mesh, 4).LargestAngle, 60, 135);
    }

    [Theory]
    [InlineData(0.3, 0, 2)]
    [InlineData(0.005, 0, 2)]
    [InlineData(0.005, 0, 1)]
    [InlineData(0.3, 0.29, 2)]
    [InlineData(0.3, 0.3, 2)]
    public void Close_circles_keep_their_vertices_on_the_arcs_and_do_not_fold(double gap, double offset, int order)
    {
        Drawing drawing = Painted(Circle(0, 0, 40), Circle(0, 0, 20 + gap), Circle(offset, 0, 20).Turned(0.4));
        Mesh mesh = Mesher.Build(drawing, Options(drawing, 0, 2) with { Order = order });
        MeshChecks.AssertSound(mesh);
        Near.Relative(Math.PI * gap * (40 + gap), MeshChecks.Areas(mesh, 3)[1], 1e-7);
        Assert.All(
            mesh.CurvedEdges.SelectMany(edge => new[] { edge.Middle, mesh.Vertices[edge.A], mesh.Vertices[edge.B] }), point =>
            Assert.Equal(0, drawing.Shapes.Min(shape => (shape.Outline.Nearest(point).Point - point).Length), RoundOff));
        Assert.InRange(mesh.TriangleCount, 300, 30_000);
        Assert.Equal(0, MeshQuality.Of(mesh, 3).FlatTriangles);
    }

    [Fact]
    public void An_edge_that_is_painted_over_leaves_no_trace()
    {
        Drawing plain = Painted(Rectangle(0, 0, 10, 10), Rectangle(2, 2, 8, 8));
        Drawing hidden = plain with { Shapes = [plain.Shapes[0], new(Circle(5, 5, 0.01), 0), plain.Shapes[1]] };
        Assert.Equal(Mesher.Build(plain, Options(plain, 1)).Vertices, Mesher.Build(hidden, Options(plain, 1)).Vertices);
    }

    [Fact]
    public void A_side_stays_straight_where_a_hidden_circle_nearly_touches_its_end()
    {
        Outline shape = Outline.WithFillets([new(0, 0), new(4, 0), new(4, 4), new(0, 4)], [0, 0, Math.PI, 0], null, default);
        Assert.All((double[])[1e-6, 1e-5, 1e-4, 1e-3, -1e-4, -1e-3], shift =>
        {
            Drawing drawing = Painted(Rectangle(-10, -10, 20, 20), Circle(3, 4 + shift, 1), Circle(2, 4 + shift, 2), shape);
            Near.Relative(shape.Area, MeshChecks.Areas(Mesher.Build(drawing, Options(drawing, 3)), 4)[3], 1e-6);
        });
    }

    [Fact]
    public void Labels_holes_loose_lines_and_points_are_honoured()
    {
        Drawing drawing = new()
        {
            Curves =
            [
                .. Rectangle(0, 0, 10, 10).Edges.Concat(Circle(3, 3, 2).Edges).Concat(Circle(7, 7, 2).Edges)
                    .Select(edge => new Curve(edge)),
                new(new(new(6, 1), new(12, 1)), Marker: 4, MeshSize: 0.1),
            ],

            // The second label lies between an arc and any coarse chord of it.
            Labels = [new(new(9, 3), 0), new(new Vec2(3, 3) + 1.999 * Vec2.FromAngle(0.3), 1), new(new(7, 7), Drawing.Hole)],
            Points = [new(1, 8), new(7, 7.5), new(10, 3.3)],
        };
        Mesh mesh = Mesher.Build(drawing, new([new(false), new(true)]));
        Near.Relative(40 + 4 * Math.PI, MeshChecks.AssertSound(mesh), RoundOff);
        Near.Relative(4 * Math.PI, MeshChecks.Areas(mesh, 2)[1], RoundOff);
        double[] marked = [.. mesh.MarkedEdges.Select(edge => (mesh.Vertices[edge.A] - mesh.Vertices[edge.B]).Length)];
        Near.Relative(4, marked.Sum(), RoundOff);
        Assert.InRange(marked.Max(), 0.05, 0.1);
        Assert.Equal([true, false, true], drawing.Points.Select(mesh.Vertices.Contains));

        var locator = new MeshLocator(mesh);
        Assert.Equal(-1, locator.Find(new Vec2(7, 7) + 1.999 * Vec2.FromAngle(0.1)));
        Assert.Equal(-1, locator.Find(new(10.001, 5)));
        Assert.NotEqual(-1, locator.Find(new(10 + 1e-9, 5)));

        Assert.Contains("has no label", Refusal(drawing with { Labels = [drawing.Labels[0]] }));
        Assert.Contains("same face", Refusal(drawing with { Labels = [.. drawing.Labels, new(new(1, 9), 1)] }));
        Assert.Contains("not enclosed", Refusal(drawing with { Labels = [.. drawing.Labels, new(new(11, 9), 1)] }));

        static string Refusal(Drawing bad) =>
            Assert.Throws<InputException>(() => Mesher.Build(bad, new([new(false), new(true)]))).Message;
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.07)]
    public void Paired_curves_are_meshed_alike_and_stay_so_when_refined(double? size)
    {
        // A sector, with a notch on only one of its sides.
        var side = new Edge(new(2, 0), new(12, 0));
        Edge image = side.Turned(1);
        Drawing drawing = Painted(
            new Outline([side, new(side.To, image.To, 1), image.Reversed(), new(image.From, side.From, -1)]),
                Rectangle(5, 0, 5.3, 0.4)) with
        {
            Curves = [new(side, 7), new(image.Reversed(), 7)],
            Pairs = [new(0, 1, Reversed: true)],
        };
        Mesh coarse = Mesher.Build(drawing, Options(drawing, 0) with { Size = size });
        double[] shrink =
            [.. Enumerable.Range(0, coarse.TriangleCount).Select(t => MeshChecks.Centroid(coarse, t).Y < 0.3 ? 3.0 : 1)];
        foreach (Mesh mesh in (Mesh[])[coarse, Mesher.Refine(coarse, shrink)])
        {
            Near.Relative(34, MeshChecks.AssertSound(mesh), RoundOff);
            Near.Relative(10, mesh.EdgePairs.Sum(pair => (mesh.Vertices[pair.A] - mesh.Vertices[pair.B]).Length), RoundOff);
            Assert.Equal(2 * mesh.EdgePairs.Count, mesh.MarkedEdges.Count);
            Assert.All(
                mesh.EdgePairs, pair => Assert.Equal(0, Offset(pair.A, pair.ImageA) + Offset(pair.B, pair.ImageB), RoundOff));

            double Offset(int a, int b) => (mesh.Vertices[a].Turned(Vec2.FromAngle(1)) - mesh.Vertices[b]).Length;
        }
    }

    [Fact]
    public void The_size_bounds_every_edge_in_steel_from_coarse_to_subdivided()
    {
        Drawing drawing = Painted(Circle(0, 0, 60), Circle(0, 0, 50), Rectangle(-20, -20, 20, 20));
        int before = 0;
        foreach (double size in (double[])[40, 10, 2.5, 0.4])
        {
            Mesh mesh = Mesher.Build(drawing, Options(drawing, 1) with { Size = size });
            Near.Relative(120 * Math.PI, MeshChecks.AssertSound(mesh), RoundOff);
            Near.Relative(2500 * Math.PI - 1600, MeshChecks.Areas(mesh, 3)[1], RoundOff);
            Assert.InRange(MeshQuality.Of(mesh, 3).RegionLongestEdges[1], size / 2, size);
            Assert.True(mesh.TriangleCount > 2 * before);
            before = mesh.TriangleCount;
        }
    }

    [Fact]
    public void A_size_that_would_exhaust_memory_is_refused_where_it_was_given()
    {
        MeshOptions options = Options(Gapped(1), 1) with { Where = new("case.toml", 7) };
        Assert.Matches("case.toml:7: .* limit .* 3 million", Refusal(options with { Size = 0.01 }));
        Assert.Matches("case.toml:7: .* limit .* 12 million", Refusal(options with { Size = 1e-300, Order = 1 }));
        Assert.StartsWith("case.toml:9",
            Refusal(options with { Regions = [.. options.Regions.Take(3), new(false, 1e-4, null, new("case.toml", 9))] }));
        Assert.StartsWith("case.toml:9",
            Refusal(options with { Regions = [.. options.Regions.Take(3), new(false, null, 1e-7, new("case.toml", 9))] }));

        static string Refusal(MeshOptions bad) => Assert.Throws<InputException>(() => Mesher.Build(Gapped(1), bad)).Message;
    }

    [Fact]
    public void A_gap_too_thin_to_keep_is_refused_and_not_closed() =>
        Assert.Contains(
            "too thin", Assert.Throws<InputException>(() => Mesher.Build(Gapped(1e-6), Options(Gapped(1), 1))).Message);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Repeated_refinement_keeps_areas_and_makes_no_flat_angles(bool round)
    {
        Drawing drawing = round ? Painted(Circle(90, 30, 40), Circle(90, 30, 20.05), Circle(90, 30, 20)) : Gapped(0.005);
        Mesh mesh = Mesher.Build(drawing, Options(drawing, round ? [0, 2] : [1]));
        (double[] areas, double rim, var spot) = (MeshChecks.Areas(mesh, 4), MeshChecks.AssertSound(mesh), new Vec2(90, 50.002));
        var random = new Random(1);
        for (int step = 0; step < 4; step++)
        {
            Mesh old = mesh;
            int target = new MeshLocator(old).Find(spot);
            mesh = Mesher.Refine(
                old, [.. Enumerable.Range(0, old.TriangleCount).Select(t => t == target ? 2 : random.Next(40) == 0 ? 1.5 : 1)]);
            Near.Relative(rim, MeshChecks.AssertSound(mesh), RoundOff);
            Assert.All(MeshChecks.Areas(mesh, 4), (area, region) => Assert.Equal(areas[region], area, 1e-8));
            Assert.InRange(Perimeter(mesh, new MeshLocator(mesh).Find(spot)) / Perimeter(old, target), 0.2, 0.55);
            Assert.InRange(mesh.TriangleCount, old.TriangleCount + 1, 2 * old.TriangleCount);
        }

        Assert.InRange(MeshQuality.Of(mesh, 4).LargestAngle, 60, 160);

        static double Perimeter(Mesh of, int t) =>
            Enumerable.Range(3 * t, 3).Sum(corner => new MeshLocator(of).Side(corner).Length);
    }
}
