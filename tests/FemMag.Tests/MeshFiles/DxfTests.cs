using System.Text;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.MeshFiles;
using FemMag.Meshing;
using FemMag.Tests.Meshing;
using FemMag.Tests.Support;

namespace FemMag.Tests.MeshFiles;

/// <summary>The drawings here are written with a blank for each line break.</summary>
public sealed class DxfTests
{
    private const double RoundOff = 1e-12;
    private const string HalfDisc = "0 LWPOLYLINE 90 2 70 1 10 1 20 0 10 3 20 0 42 1";
    private const string Block = "0 SECTION 2 BLOCKS 0 BLOCK 2 D 10 1 20 0 " + HalfDisc + " 0 ENDBLK 0 ENDSEC ";

    [Fact]
    public void The_example_has_its_layers_unit_and_area()
    {
        DxfDrawing drawing = DxfReader.Read(Repository.File("meshes/c-core.dxf"), null, default);
        Assert.Equal(["core", "go", "return", "air"], drawing.Layers);
        Near.Relative(
            1e-6 * (20 * (2 * 32 + 2 * 52 - 1) + Math.PI * (24 * 24 - 4 * 4)), drawing.Outlines("CORE").Single().Area, 1e-10);
        Assert.Equal(4, drawing.Outlines().Count);
    }

    [Theory]
    [InlineData(HalfDisc, 1, 0, 3, 1)]
    [InlineData(HalfDisc + " 230 -1", -3, 0, -1, 1)]
    [InlineData("0 ARC 10 2 20 0 40 1 50 270 51 90 230 -1 0 LINE 10 -2 20 1 11 -2 21 -1", -3, -1, -2, 1)]
    [InlineData("0 ELLIPSE 10 2 20 0 11 0 21 1 40 1 41 0 42 3.141592653589793 0 LINE 10 2 20 1 11 2 21 -1", 1, -1, 2, 1)]
    [InlineData("0 INSERT 2 D 10 5 20 5 50 90", 4, 5, 5, 7)]
    [InlineData("0 INSERT 2 d 10 0 20 0 42 -1", 0, -1, 2, 0)]
    public void A_half_disc_lands_where_it_is_drawn(string entities, double left, double bottom, double right, double top)
    {
        Outline outline = Parse(entities, Block).Outlines().Single();
        Near.Relative(Math.PI / 2, outline.Area, RoundOff);
        Assert.Equal(0, (outline.Bounds.Min - new Vec2(left, bottom)).Length + (outline.Bounds.Max - new Vec2(right, top)).Length,
            RoundOff);
    }

    [Fact]
    public void An_array_of_blocks_takes_the_layer_of_its_insert() =>
        Assert.Equal(6, Parse("0 INSERT 8 slots 2 D 10 0 20 0 70 3 71 2 44 5 45 5", Block).Outlines("slots").Count);

    [Fact]
    public void Small_gaps_are_healed_and_lines_drawn_twice_count_once()
    {
        DxfDrawing drawing = Parse(Lines(0, 0, 100, 0, 100.003, 0.002, 0, 100, 0, 0, 0, 100.004, 100, 0, 0, 0));
        Near.Relative(5000, drawing.Outlines().Single().Area, 1e-4);
    }

    [Fact]
    public void A_wide_gap_is_reported_with_its_coordinates()
    {
        string entities = Lines(0, 0, 100, 0, 100, 0.5, 0, 100, 0, 100, 0, 0);
        Assert.Contains("gap of 0.5 between the ends at (100, 0) and (100, 0.5)",
            Assert.Throws<InputException>(() => Parse(entities).Edges()).Message);
        Assert.Single(Parse(entities, heal: 0.6).Outlines());
    }

    [Fact]
    public void A_stem_lands_on_its_bar_and_a_thin_gap_between_outlines_stays()
    {
        DxfDrawing drawing = Parse($"0 CIRCLE 10 0 20 0 40 50 0 CIRCLE 10 0 20 0 40 50.001 {Lines(0, -49.998, 0, 49.998)}");
        Assert.Equal(100, drawing.Edges().Single(edge => !edge.IsArc).Length, RoundOff);
        Assert.Equal(
            [50, 50.001], drawing.Edges().Where(edge => edge.IsArc).Select(edge => Math.Round(edge.Radius, 9)).Distinct());
    }

    [Theory]
    [InlineData("0 SPLINE 8 logo", @"d.dxf:\d+: on the layer 'logo', FemMag cannot read this SPLINE")]
    [InlineData("0 ELLIPSE 10 0 20 0 11 1 21 0 40 0.5", "ELLIPSE")]
    [InlineData("0 CIRCLE 10 0 20 0 40 1 210 1 230 0", "x-y plane")]
    [InlineData("0 CIRCLE 10 0 20 0 40 1,5", "expected a number")]
    [InlineData("0 INSERT 2 D 10 0 20 0 41 2", "ellipses")]
    [InlineData("0 INSERT 2 E 10 0 20 0", "'E' is not defined")]
    [InlineData("0 INSERT 2 D 10 0 20 0 70 30000 71 30000", "limit")]
    [InlineData("0 TEXT 1 hello", "no lines or arcs")]
    public void What_cannot_be_read_is_refused_by_name(string entities, string cause) =>
        Assert.Matches(cause, Assert.Throws<InputException>(() => Parse(entities, Block).Outlines()).Message);

    [Fact]
    public void A_block_that_holds_itself_is_refused() => Assert.Contains("holds itself", Assert.Throws<InputException>(() =>
        Parse("0 INSERT 2 A 10 0 20 0", "0 SECTION 2 BLOCKS 0 BLOCK 2 A 0 INSERT 2 A 10 0 20 0 0 ENDBLK 0 ENDSEC ")).Message);

    [Fact]
    public void Other_layers_hidden_layers_and_paper_space_do_no_harm()
    {
        string entities = $"{HalfDisc} 8 core 0 SPLINE 8 logo 0 CIRCLE 67 1 10 0 20 0 40 9";
        Assert.Single(Parse(entities).Outlines("core"));
        Assert.Single(Parse(entities, "0 SECTION 2 TABLES 0 LAYER 2 LOGO 70 1 0 ENDSEC ").Outlines());
    }

    [Theory]
    [InlineData(65001, "ярмо")]
    [InlineData(1200, "ярмо")]
    [InlineData(1251, "ярмо")]
    [InlineData(1252, @"\U+044F\U+0440\U+043C\U+043E")]
    public void A_layer_keeps_its_name_in_any_encoding(int page, string written)
    {
        string text = Text($"{HalfDisc} 8 {written}", $"0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_{page} 0 ENDSEC ");
        byte[] bytes = (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)).GetBytes(text);
        Assert.Equal(["ярмо"], DxfReader.Parse(bytes, "d.dxf", 1).Layers);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_damaged_drawing_is_refused_or_meshes(bool example)
    {
        string entities = $"{Lines(0, 0, 9, 0, 9, 9, 0, 9, 0, 9, 0, 0)} 0 ARC 10 9 20 4.5 40 4.5 50 -90 51 90 " +
            "0 INSERT 2 D 10 1 20 1 41 1 50 30 70 2 44 3";
        byte[] sound = example
            ? File.ReadAllBytes(Repository.File("meshes/c-core.dxf"))
            : Encoding.UTF8.GetBytes(Text(entities, Block));
        Fuzz.Run(sound, 400, bytes =>
        {
            DxfDrawing read = DxfReader.Parse(bytes, "d.dxf", 1e-3);
            var drawing = new Drawing
            {
                Curves = [.. read.Edges().Select(edge => new Curve(edge))],
                EnclosedRegion = 0,
                Where = new("d.dxf"),
            };
            MeshChecks.AssertSound(Mesher.Build(drawing, new([new(false)])));
            Assert.All(read.Outlines(), outline => Assert.True(outline.Area > 0));
        });
    }

    private static string Lines(params double[] ends) =>
        string.Join(' ', ends.Chunk(4).Select(p => $"0 LINE 10 {p[0]} 20 {p[1]} 11 {p[2]} 21 {p[3]}"));

    private static string Text(string entities, string before) =>
        $"{before}0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF".Replace(" ", "\r\n", StringComparison.Ordinal);

    private static DxfDrawing Parse(string entities, string before = "", double? heal = null) =>
        DxfReader.Parse(Encoding.UTF8.GetBytes(Text(entities, before)), "d.dxf", 1, heal);
}
