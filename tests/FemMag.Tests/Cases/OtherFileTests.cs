using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Cases;

/// <summary>The files that a case may name. Tolerances are round-off, unless a comment says otherwise.</summary>
public sealed class OtherFileTests : IDisposable
{
    private const string Squares = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        3
        1 1 "floor"
        2 2 "lower"
        2 3 "upper"
        $EndPhysicalNames
        $Nodes
        4
        1 0 0 0
        2 10 0 0
        3 10 10 0
        4 0 10 0
        $EndNodes
        $Elements
        3
        1 1 2 1 1 1 2
        2 2 2 2 1 1 2 3
        3 2 2 3 2 1 3 4
        $EndElements

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_manuals_first_case_reaches_its_flux_density()
    {
        string text = File.ReadAllText(Repository.File("docs/case-format.md")).Split("```toml")[1].Split("```")[0];

        // The winding's resistance and leakage take a little of the voltage.
        Near.Relative(1.4, Simulation.Run(Sample.Load(text)).Report!.LimbFluxDensity!.Value, 5e-3);
    }

    [Fact]
    public void A_waveform_file_gives_its_spectrum_and_must_span_one_period()
    {
        const string Setting = @"windings.A.voltage={ file = 'Waves\triangle.csv', scale = 2 }";
        scratch.Write("waves/triangle.csv", "time_s,voltage_v\n0,1\n0.01,-1\n0.02,1\n");
        Near.Relative(2 * 8 / (9 * Math.PI * Math.PI), Load(Sample.Core, Setting).Windings[0].Voltage![3].Real, 1e-12);
        Assert.Contains("one period at 60 Hz", Refusal(Sample.Core, Setting, "frequency=60"));
    }

    [Fact]
    public void A_meshs_groups_match_regions_and_boundaries_by_name()
    {
        const string Case = Sample.Top + "mesh.file = 'squares.msh'\nregions = [{ name = 'upper' }]\n"
            + "boundaries = [{ name = 'floor', type = 'natural' }]";
        scratch.Write("squares.msh", Squares);
        Device device = Load(Case);
        Assert.Equal(["upper", "lower"], device.Regions.Select(region => region.Name));
        Assert.Equal(0, Assert.Single(device.GivenMesh!.MarkedEdges).Marker);
        Assert.Contains("'lower', which is taken as air", Assert.Single(device.Warnings));
        Assert.Contains("Did you mean 'upper'?", Refusal(Case.Replace("upper", "uper")));
    }

    [Fact]
    public void A_dxf_drawing_with_a_window_or_other_units_needs_the_user_to_choose()
    {
        static string Circle(int radius) => $"0\nCIRCLE\n8\n0\n10\n0\n20\n0\n40\n{radius}\n";
        const string Inches = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n1\n0\nENDSEC\n";
        const string Case = Sample.Top + "regions = [{ name = 'ring', dxf = { file = 'ring.dxf' } }]";
        scratch.Write("ring.dxf", $"{Inches}0\nSECTION\n2\nENTITIES\n{Circle(1)}{Circle(2)}0\nENDSEC\n0\nEOF\n");

        Assert.Contains("gives its units as 'in'", Refusal(Case));
        Assert.Contains("some lie inside others", Refusal(Case, "regions.ring.dxf.units=in"));
        Device device = Load(Case, "regions.ring.dxf.units=in", "regions.ring.dxf.outline=2");
        Near.Relative(Math.PI * 0.0254 * 0.0254, Assert.Single(device.Drawing!.Shapes).Outline.Area, 1e-12);
    }

    private Device Load(string text, params string[] settings) =>
        CaseFile.Load(scratch.Write("case.toml", text), Sample.Settings(settings)).Device;

    private string Refusal(string text, params string[] settings) =>
        Assert.Throws<InputException>(() => Load(text, settings)).Message;
}
