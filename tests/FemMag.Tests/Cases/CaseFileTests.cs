using System.Numerics;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Tests.Support;

namespace FemMag.Tests.Cases;

// Tolerances here are round-off, unless a comment says otherwise.
public sealed class CaseFileTests
{
    [Fact]
    public void A_reference_case_loads_in_si_units_with_its_files_and_expectations()
    {
        LoadedCase loaded = CaseFile.Load(Repository.File("cases/three-limb-harmonics.toml"));
        Device device = loaded.Device;
        Assert.Equal(
            (0.05, 50.0, 25, "N"), (device.Depth, device.Frequency, device.Analysis.Harmonics, device.Windings[1].Neutral));
        Assert.Equal([100, -100], device.Windings[1].Sides.Select(side => side.Turns));
        Assert.Equal(
            0, (device.Windings[1].Voltage![5] - Complex.FromPolarCoordinates(8 * Math.Sqrt(2), Math.Tau / 3)).Magnitude, 1e-13);
        Assert.Equal("", device.Regions[device.Drawing!.EnclosedRegion!.Value].Name);
        Assert.Equal(["three-limb-harmonics.toml", "plain-steel-bh.csv"], loaded.InputFiles.Select(Path.GetFileName));
        Assert.Equal(("loss.field_w", 0.005), (loaded.Expectations[0].Key, loaded.Expectations[0].Relative));
    }

    [Theory]
    [InlineData("depth = 50", "depth = -50", ":3: 'depth' must be positive")]
    [InlineData("format = 1", "format = 2", ":1: this version of FemMag reads format 1")]
    [InlineData("units = 'mm'", "units = 'inch'", "Did you mean 'in'?")]
    [InlineData("turns = 200", "turn = 200", ":30: unknown key 'turn' in 'windings.A'. Did you mean 'turns'?")]
    [InlineData("stacking_factor", "stacking", ":11: unknown key 'stacking'")]
    [InlineData("material = \"steel\"", "material = \"stel\"", "Did you mean 'steel'?")]
    [InlineData("relative_permeability = \"mu\"", "bh_curve = 'none.csv'", ":10: the file 'none.csv' does not exist")]
    [InlineData("rectangle = [0, 0, 100, 100]", "polygon = [[0, 0], [9, 9], [9, 0], [0, 9]]", ":17: ")]
    [InlineData("[0, 0, 100, 100]", "[0, 0, 100, nan]", ":17: 'regions.core.rectangle' must be a finite number")]
    [InlineData("[0, 0, 100, 100]", "[0, 0, 100, 0]", "has no height")]
    [InlineData("[0, 0, 100, 100]", "[0, 0, 100,5, 100]", "must be [x1, y1, x2, y2]")]
    [InlineData("[\"back\"]", "[\"bak\"]", "there is no region 'bak'. Did you mean 'back'?")]
    [InlineData("[\"back\"]", "[\"go\"]", "both a go and a return")]
    [InlineData("resistance = 2", "current = { rms = 1 }", "cannot both be given")]
    [InlineData("resistance = 2", "neutral = 'N'", "no other winding shares the neutral")]
    [InlineData("frequency = 50", "frequency = 0", "'dc' alone")]
    [InlineData("phase = 90", "duty = 0.3", "has no meaning in this sine source")]
    [InlineData("volts = 100", "volts = 100\nidle = 'idle'", "depends on itself")]
    [InlineData("material = \"steel\"", "material = \"mu\"", "write \"$mu\"")]
    [InlineData("[[windings]]", "[windings]", "double brackets")]
    public void Bad_input_names_the_line_and_the_cause(string good, string bad, string message) =>
        Assert.Contains(message, Sample.Refusal(Sample.Core.Replace(good, bad, StringComparison.Ordinal)));

    [Fact]
    public void Copies_turn_their_directions_and_alternate()
    {
        Region[] poles = [.. Sample.Load(Sample.Machine).Regions.Where(region => region.Name == "pole")];
        Assert.Equal([new(1, 0), new(0, -1), new(-1, 0), new Vec2(0, 1)], poles.Select(pole => pole.Magnetisation!(default)));
        Region radial = Sample.Load(Sample.Machine, "regions.pole.magnetisation_direction=radial")
            .Regions.Last(region => region.Name == "pole");
        Assert.Equal(0, (radial.Magnetisation!(new(0.003, -0.004)) - new Vec2(-0.6, 0.8)).Length, 1e-14);
    }

    [Fact]
    public void A_winding_picks_copies_by_number_or_pattern_and_gains_its_wires_resistance()
    {
        Winding winding = Sample.Load(Sample.Machine).Windings[0];
        Assert.Equal(
            [(1, 10), (7, 10), (4, -10), (10, -10.0)], winding.Sides.Select(side => (side.Regions.Single(), side.Turns)));

        // At 50 Hz the skin effect in 1 mm wire is under 1e-5.
        Near.Relative(40 * 0.05 / (58e6 * Math.PI / 4 * 1e-6) * (1 + 0.00393 * 60), winding.Resistance, 1e-5);
    }

    [Fact]
    public void The_optional_keys_reach_the_device()
    {
        LoadedCase loaded = Sample.Parse(Sample.Machine).Load();
        Device device = loaded.Device;
        Assert.Equal(
            (null, 500, 0.01, 4), (device.Analysis.Harmonics, device.Rating, device.Mesh.Tolerance, device.Rotor!.Regions.Count));
        Assert.Equal(Drawing.Hole, device.Drawing!.Shapes[^1].Region);
        Assert.Equal(5e-5, ((FixedBoundary)device.Boundaries[0]).Potential(new(0.05, 0)).Real, 1e-18);
        Assert.Equal(["loss.core_w", "converged"], loaded.Expectations.Select(expectation => expectation.Key));
        Assert.DoesNotContain(
            Sample.Load(Sample.Machine.Replace("poles > 2", "poles > 4")).Drawing!.Shapes, shape => shape.Region == Drawing.Hole);
    }

    [Fact]
    public void A_strip_follows_a_window_and_bends_round_its_corners()
    {
        Func<Vec2, Vec2> direction = Sample.Load(Sample.Core, "regions.core.rolling_direction={ follow = 'window' }").Regions[1]
            .RollingDirection!;
        Assert.Equal(1, Math.Abs(direction(new(0.01, 0.05)).Y), 1e-14);
        Assert.Equal(1, Math.Abs(direction(new(0.075, 0.075)).Dot(Vec2.FromAngle(-Math.PI / 4))), 1e-14);
    }

    [Theory]
    [InlineData("", 0.020 * 0.05)]
    [InlineData("[[regions]]\nname = 'gap'\nrectangle = [0, 47, 20, 48]", 0.020 * 0.05)]
    [InlineData("[[regions]]\nname = 'core'\nrectangle = [0, 30, 5, 70]\nmaterial = 'steel'\ndepth = 30",
        0.015 * 0.05 + 0.005 * 0.03)]
    public void A_target_flux_density_uses_the_section_that_the_coil_encloses(string more, double section)
    {
        string text = Sample.Core.Replace("[22, 35, 30, 55]", more.Contains("gap") ? "[22, 39.5, 30, 55.5]" : "[22, 35, 30, 55]")
            .Replace("[-10, 40, -2, 60]", more.Contains("gap") ? "[-10, 39.5, -2, 55.5]" : "[-10, 40, -2, 60]");
        Source voltage = Sample.Load(text + more, "windings.A.voltage={ flux_density = 1.5, limb = 'core' }").Windings[0]
            .Voltage!;
        Near.Relative(Math.Tau * 50 * 200 * 1.5 * 0.9 * section, voltage[1].Magnitude, 1e-9);
    }

    [Fact]
    public void A_limb_that_no_cut_between_the_coil_sides_spans_needs_its_width()
    {
        const string Toroid = Sample.Top + """
            materials.steel.relative_permeability = 1000
            regions = [
              { name = "back", sector = [0, 0, 52, 70, 0, 360] },
              { name = "core", sector = [0, 0, 30, 50, 0, 360], material = "steel" },
              { name = "go", sector = [0, 0, 20, 28, 0, 360] },
            ]
            windings = [{ name = "A", turns = 1, go = "go", return = "back", voltage = { flux_density = 1, limb = "core" } }]
            """;
        Assert.Contains("give its 'width'", Sample.Refusal(Toroid));
        Source voltage = Sample.Load(Toroid, "windings.A.voltage.width=20").Windings[0].Voltage!;
        Near.Relative(Math.Tau * 50 * 0.02 * 0.05, voltage[1].Magnitude, 1e-14);
    }

    [Fact]
    public void A_square_wave_reaches_its_target_in_a_ring()
    {
        Source voltage = CaseFile.Load(
            Repository.File("cases/ring-saturated.toml"),
            Sample.Settings("windings.W.voltage={ waveform = 'square', flux_density = 1, limb = 'core' }")).Device.Windings[0]
                .Voltage!;

        // V = 4·f·N·B·S. The orders that are cut off would add 0.08% to the peak flux.
        Near.Relative(4 / Math.PI * 4 * 50 * 100 * 0.02 * 0.02, voltage[1].Magnitude, 1e-3);
        Assert.True(voltage.Broadband);
    }

    [Theory]
    [InlineData("['left', 'right']", false)]
    [InlineData("[{ from = [-30, -30], to = [-30, 130] }, { from = [130, 130], to = [130, -30] }]", true)]
    public void Periodic_lines_pair_up_whichever_way_they_are_drawn(string on, bool reversed) => Assert.Equal(
        new CurvePair(0, 1, reversed),
        Sample.Load($"{Sample.Core}[[boundaries]]\ntype = 'periodic'\non = {on}").Drawing!.Pairs.Single());
}
