using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Xml.Linq;
using FemMag.Analysis;
using FemMag.Foundation;
using FemMag.Meshing;
using FemMag.Output;
using FemMag.Plotting;
using FemMag.Tests.Output;
using FemMag.Tests.Support;
using OxyPlot;

namespace FemMag.Tests.Plotting;

public sealed class PictureTests
{
    [Fact]
    public void A_PNG_file_decodes_to_the_pixels_that_were_drawn()
    {
        byte[] rgb = new byte[3 * 5 * 4];
        new Random(1).NextBytes(rgb);
        var file = new MemoryStream();
        Png.Write(file, rgb, 5, 4);
        byte[] png = file.ToArray(), rows = new byte[4 * 16];
        using var zlib = new ZLibStream(
            new MemoryStream(png, 41, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(33))), CompressionMode.Decompress);
        zlib.ReadExactly(rows);
        Assert.Equal(rgb,
            Enumerable.Range(0, 60).Select(i => (byte)Enumerable.Range(0, i / 15 + 1).Sum(row => rows[16 * row + 1 + i % 15])));

        // Every PNG file starts and ends so; the last four bytes are a checksum.
        Assert.Equal("89504E470D0A1A0A", Convert.ToHexString(png[..8]));
        Assert.Equal("49454E44AE426082", Convert.ToHexString(png[^8..]));
    }

    [Fact]
    public void Shapes_take_as_much_ink_as_they_have_area()
    {
        Canvas triangle = new(60, 60), line = new(60, 60);
        triangle.Fill([new Vec2(5.3, 5.1), new Vec2(45.3, 15.1), new Vec2(15.3, 55.1)], OxyColors.Black);
        line.AddLine(new(10, 10), new(40, 50), 3);
        line.Stroke(OxyColors.Black);

        // Coverage is sampled, and rounded to 8 bits.
        Near.Relative(950, Ink(triangle), 0.005);
        Near.Relative(150 + Math.PI * 2.25, Ink(line), 0.02);
    }

    [Fact]
    public void The_embedded_font_has_accents_Greek_and_Cyrillic()
    {
        byte[] missing = Typeface.Draw("\u0378", 20).Coverage;
        Assert.All("Aéθω³°−Ж", letter => Assert.NotEqual(missing, Typeface.Draw($"{letter}", 20).Coverage));
    }

    [Fact]
    public void The_loss_map_has_equal_axes_and_the_colour_of_the_loss_at_each_point()
    {
        MapFigure figure = MapPictures.Loss(new(Synthesised.Sinusoidal(cells: 40)));
        Vec2 diagonal = figure.Pixel(new(0.1, 0.1)) - figure.Pixel(default);
        Near.Relative(diagonal.X, -diagonal.Y, 1e-12);
        foreach (double y in new[] { 0.011, 0.05, 0.087 })
        {
            Vec2 at = figure.Pixel(new(0.07, y));
            int step = Array.IndexOf(Palette.Heat(), figure.Canvas[(int)at.X, (int)at.Y].ToUint() & 0xFFFFFF);

            // The scale ends at 4 W/kg, and a colour is 1/256 of it.
            Assert.Equal(Math.Pow(1 + 10 * y, 2), 4 * (step + 0.5) / 256, 0.03);
        }
    }

    [Fact]
    public void One_singular_element_does_not_set_the_scale()
    {
        double[] values = [.. Enumerable.Repeat(1.43, 1000), 500, 9e9], weights = [.. Enumerable.Repeat(1.0, 1001), 0];
        Assert.Equal(new ColourScale(1.5, 500), ColourScale.Of(values, weights));
        Assert.Equal(new ColourScale(1, 0), ColourScale.Of([0, 0], [1, 1]));
    }

    [Fact]
    public void Flux_lines_are_drawn_at_the_instant_of_most_flux()
    {
        SolveResult result = Synthesised.Sinusoidal();
        FieldMap map = result.Map.Value;
        Complex lag = -Complex.ImaginaryOne;
        var scene = new MapScene(result with
        {
            Map = new(map with { B = [.. map.B.Select(b => lag * b)], Potential = [.. map.Potential.Select(a => lag * a)] }),
        });
        Assert.Equal(90, scene.InstantDegrees);
        Assert.Equal(20, scene.FluxLines.Select(end => Math.Round(end.Y, 9)).Distinct().Count(y => y is > 0 and < 0.1));
    }

    [Fact]
    public void Outlines_follow_the_rim_and_the_borders_of_regions() =>
        Assert.Equal(2 * (4 * 10 + 2 * 12), new MeshLines(Synthesised.Sinusoidal().Map.Value.Mesh).Outlines().Length);

    [Fact]
    public void Contours_of_a_quadratic_field_are_curves()
    {
        // On one triangle, 4·(x² + y²) is 0.5 and 1.5 on circles. Along an edge it sags by 1 times the edge's length squared.
        var lines = new MeshLines(new([new(0, 0), new(1, 0), new(0, 1)], [0, 1, 2], [0]));
        Vec2[] ends = lines.Contours([0, 4, 4], [-1, -2, -1]);
        Assert.NotEmpty(ends);

        // Cut in six, the longest edge leaves a sag of 2/36.
        Assert.All(ends, end => Assert.Equal(0.5, 4 * end.LengthSquared % 1, 2.0 / 36 + 1e-12));
    }

    [Theory]
    [InlineData(-0.1, 0)]
    [InlineData(0.1, -1)]
    public void A_bent_edge_adds_to_its_triangle_or_bites_into_it(double bulge, int owner)
    {
        var mesh = new Mesh([new(0, 0), new(1, 0), new(0, 1)], [0, 1, 2], [0]) { CurvedEdges = [new(0, 1, new(0.5, bulge))] };
        List<Sliver> slivers = new MeshLines(mesh).Slivers();
        Assert.All(slivers, sliver => Assert.Equal(owner, sliver.Owner));

        // A parabola's segment has 2/3 of chord times height, and six chords miss 1/36 of that.
        Near.Relative(0.2 / 3 * 35 / 36, slivers.Sum(s => Math.Abs((s.B - s.A).Cross(s.C - s.A)) / 2), 1e-12);
    }

    [Fact]
    public void Names_stay_text_in_SVG()
    {
        const string Name = "</text><b>&a_{b}";
        XDocument svg = XDocument.Parse(
            Chart.Svg(new Chart(Synthesised.Awkward, new(Name), new("y"), [new(Name, [1, 2], [3, 4])])));
        Assert.Equal(2, svg.Descendants().Count(element => element.Name.LocalName == "text" && element.Value == Name));
    }

    [Fact]
    public void Charts_draw_any_data()
    {
        double[][] columns = [[], [0], [5, 5, 5], [-1, double.NaN, double.PositiveInfinity], [1e-300, 1, 1e300],
            [1, 1 + 1e-15, 1], [1e-200, 2e-200]];
        foreach ((double[] values, SeriesStyle style, bool log) in
            from values in columns
            from style in Enum.GetValues<SeriesStyle>()
            from log in new[] { false, true }
            select (values, style, log))
        {
            var chart = new Chart(
                "t", new("x", log), new("y", log), [new("s", values, values, style)])
            { EqualAxes = style == SeriesStyle.Line };
            Chart.WritePng(Stream.Null, chart);
            Assert.DoesNotMatch("NaN|Infinity", Chart.Svg(chart));
        }
    }

    private static double Ink(Canvas canvas) =>
        Enumerable.Range(0, canvas.Bounds.Width * canvas.Bounds.Height).Sum(
            i => 1 - canvas[i % canvas.Bounds.Width, i / canvas.Bounds.Width].R / 255.0);
}
