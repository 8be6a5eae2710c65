using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;
using FemMag.Tests.Support;

namespace FemMag.Tests.Meshing;

public sealed class MesherPropertyTests
{
    /// <summary>Set FEMMAG_SEEDS for a longer run.</summary>
    internal static int Seeds(int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable("FEMMAG_SEEDS"), out int seeds) ? seeds : usual;

    [Theory]
    [InlineData(false, 0, false)]
    [InlineData(true, 0, false)]
    [InlineData(true, 0, true)]
    [InlineData(true, 1e-3, false)]
    [InlineData(true, 1e-5, false)]
    [InlineData(true, 2e-6, true)]
    public void Random_overlapping_shapes_give_a_conforming_mesh_of_the_right_areas(bool onGrid, double jitter, bool turned) =>
        Assert.All(Enumerable.Range(0, Seeds(16)), seed =>
        {
            var random = new Random(seed);
            Outline[] outlines =
            [
                Drawings.Rectangle(-10, -10, 20, 20),
                .. Enumerable.Range(0, random.Next(2, 8)).Select(_ => Drawings.RandomShape(random, onGrid, jitter)),
            ];
            double angle = random.NextDouble();
            outlines = turned ? [.. outlines.Select(outline => Drawings.TurnedAndRounded(outline, angle))] : outlines;
            Drawing drawing = Drawings.Painted(outlines);
            MeshOptions options =
                Drawings.Options(drawing, 1, 2, 4, 7) with { Size = seed % 3 == 0 ? 0.3 + 3 * random.NextDouble() : null };
            Mesh mesh = Mesher.Build(drawing, options);

            // A hanging vertex or a missing triangle would add to the rim. Snapping moves edges by up to 2e-6.
            Near.Relative(120, MeshChecks.AssertSound(mesh), 1e-7);
            double[] areas = MeshChecks.Areas(mesh, outlines.Length);
            Near.Relative(900, areas.Sum(), 1e-7);

            // An arc in a sliver too thin to mend may be flattened a little.
            Assert.Equal(outlines[^1].Area, areas[^1], jitter > 0 ? 1e-4 : 1e-5);
            AssertPaint(mesh, outlines, random);
            if (seed % 3 == 1)
            {
                Mesh finer = seed % 2 == 0 ? Subdivision.Divide(mesh, 3)
                    : Mesher.Refine(mesh, [.. mesh.Regions.Select(_ => random.Next(20) == 0 ? 1 + 3 * random.NextDouble() : 1)]);
                Near.Relative(120, MeshChecks.AssertSound(finer), 1e-7);
                Assert.Equal(areas[^1], MeshChecks.Areas(finer, outlines.Length)[^1], 1e-4);
            }

            double[] longest = MeshQuality.Of(mesh, outlines.Length).RegionLongestEdges;
            Assert.All(longest.Where((_, region) => options.Regions[region].Magnetic), edge => Assert.False(edge > options.Size));
        });

    [Fact]
    public void Each_region_keeps_the_area_that_later_rectangles_leave_it() => Assert.All(Enumerable.Range(0, Seeds(25)), seed =>
    {
        var random = new Random(seed);
        int[,] cells = new int[12, 12];
        List<Outline> outlines = [Drawings.Rectangle(0, 0, 12, 12)];
        for (int region = 1; region < 9; region++)
        {
            int x = random.Next(11), y = random.Next(11), right = random.Next(x + 1, 13), top = random.Next(y + 1, 13);
            outlines.Add(Drawings.Rectangle(x, y, right, top));
            for (int cell = 0; cell < (right - x) * (top - y); cell++)
            {
                cells[x + cell % (right - x), y + cell / (right - x)] = region;
            }
        }

        Drawing drawing = Drawings.Painted(outlines.Select(outline => Drawings.TurnedAndRounded(outline, seed)));
        Mesh mesh = Mesher.Build(drawing, Drawings.Options(drawing, 1, 3, 5));
        Near.Relative(48, MeshChecks.AssertSound(mesh), 1e-7);

        // Nine digits of a coordinate near 10, along edges some 10 long.
        Assert.All(MeshChecks.Areas(mesh, 9), (area, region) =>
            Assert.Equal(cells.Cast<int>().Count(cell => cell == region), area, 1e-5));
        Assert.True(MeshQuality.Of(mesh, 9).SmallestAngle > 20, $"{MeshQuality.Of(mesh, 9).SmallestAngle}");
    });

    [Fact]
    public void Loose_lines_arcs_and_points_all_end_up_in_the_mesh() => Assert.All(Enumerable.Range(0, Seeds(16)), seed =>
    {
        var random = new Random(seed);
        Vec2 Point() => new(random.Next(6), random.Next(6));
        Edge[] edges = [.. Enumerable.Range(0, 8)
            .Select(_ => new Edge(Point(), Point(), random.Next(2) * random.Next(-3, 4) * Math.PI / 2))
            .Where(edge => edge.From != edge.To)];
        Drawing drawing = Drawings.Painted(Drawings.Rectangle(-10, -10, 20, 20), Drawings.RandomShape(random, true)) with
        {
            Curves = [.. edges.Select((edge, i) => new Curve(edge, i))],
            Points = [Point(), Point()],
        };
        Mesh mesh = Mesher.Build(drawing, Drawings.Options(drawing, 1));
        Near.Relative(120, MeshChecks.AssertSound(mesh), 1e-7);
        Assert.All(drawing.Points, point => Assert.Contains(mesh.Vertices, vertex => (vertex - point).Length < 1e-6));

        // Where curves coincide, the last one's marker holds.
        var shapes = new MeshEdges(mesh);
        double marked = mesh.MarkedEdges.Where(edge => edge.Marker == edges.Length - 1)
            .Sum(edge => shapes.Shape(edge.A, edge.B).Length);
        Near.Relative(edges[^1].Length, marked, 1e-5);
    });

    private static void AssertPaint(Mesh mesh, Outline[] outlines, Random random)
    {
        var locator = new MeshLocator(mesh);
        for (int i = 0; i < 200; i++)
        {
            Vec2 point = outlines[0].Bounds.Centre + 9 * random.NextDouble() * Vec2.FromAngle(7 * random.NextDouble());
            Assert.Equal(Array.FindLastIndex(outlines, outline => outline.Contains(point)), mesh.Regions[locator.Find(point)]);
        }
    }
}
