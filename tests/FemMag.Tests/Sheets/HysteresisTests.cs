using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Sheets;
using FemMag.Tests.Support;

namespace FemMag.Tests.Sheets;

public sealed class HysteresisTests
{
    private static Sheet No20 => Steels.No20Cauer.Sheet;

    // H(B) of a demagnetised point of the steel.
    private static Func<double, double> Law(Sheet sheet, string model = "play")
    {
        Func<double,
            double> move = model == "play" ? new PlayModel.State(sheet.Play).Move : new InversePreisach(sheet.Hysteresis).Move;
        return b => sheet.Hysteresis.Reversible.At(b) + move(b);
    }

    private static LoopPoint[] Loop(Sheet sheet, double amplitude, double bias = 0, int points = 400)
    {
        Func<double, double> law = Law(sheet);
        return [.. Enumerable.Range(0, points).Select(i => bias + amplitude * Math.Cos(Math.Tau * i / points))
            .Select(b => new LoopPoint(law(b), b))];
    }

    private static Sheet FromLoops(params IReadOnlyList<LoopPoint>[] loops) =>
        SheetIdentification.Identify(Steels.No20 with { Loss = null, LossTable = [], DcLoops = loops }, Steels.Cauer).Sheet;

    private static Material SharedLoops(string file) => Steels.From(
        $"thickness_mm = 0.3\ndensity = 7600\nresistivity = 5e-7\ndc_loops = '{Repository.Shared($"data/{file}")}'");

    [Theory]
    [InlineData("play")]
    [InlineData("preisach")]
    public void Minor_loops_close_and_are_wiped_out(string model)
    {
        var random = new Random(5);
        for (int trial = 0; trial < 100; trial++)
        {
            double[] levels = [.. Enumerable.Range(0, 6).Select(_ => 3 * random.NextDouble() - 1.5).Order()];
            (Func<double, double> winding, Func<double, double> direct) = (Law(No20, model), Law(No20, model));
            Assert.Equal(direct(-1.6), winding(-1.6));

            // Round-off alone sets the tolerances.
            double turn = winding(levels[4]);
            Array.ForEach([levels[0], levels[3], levels[1], levels[2], levels[1]], b => winding(b));
            Assert.Equal(turn, winding(levels[4]), 1e-8);
            Assert.Equal(direct(levels[5]), winding(levels[5]), 1e-8);
        }
    }

    [Theory]
    [InlineData("play")]
    [InlineData("preisach")]
    public void Saturation_erases_all_memory_and_leaves_the_slope_of_air(string model)
    {
        (Func<double, double> used, Func<double, double> fresh) = (Law(No20, model), Law(No20, model));
        Array.ForEach([-2.7, 0.4, -0.2, 0.1], b => used(b));
        Assert.Equal(fresh(2.6), used(2.6), 1e-6);

        // The curve's tail still has a little polarisation to gain.
        Near.Relative(Physics.Nu0, (used(2.9) - used(2.8)) / 0.1, 0.05);
    }

    [Fact]
    public void The_play_model_and_the_Preisach_model_agree_on_any_path()
    {
        var random = new Random(7);
        (Func<double, double> play, Func<double, double> preisach) = (Law(No20), Law(No20, "preisach"));
        for (int i = 0; i < 3000; i++)
        {
            double b = (2 * random.NextDouble() - 1) * (i < 1500 ? i / 800.0 : (3000 - i) / 800.0);
            Assert.Equal(play(b), preisach(b), 1e-6);
        }
    }

    [Fact]
    public void The_slope_of_the_play_model_is_that_of_its_field_and_positive()
    {
        var random = new Random(9);
        var state = new PlayModel.State(No20.Play);
        for (int i = 0; i < 2000; i++)
        {
            double b = 3.6 * random.NextDouble() - 1.8, field = state.Try(b, out double slope);

            // The field is straight between nodes, so round-off sets the tolerance.
            Assert.Equal(slope, (state.Try(b + 1e-9, out _) - field) / 1e-9, 0.01);
            No20.Hysteresis.Reversible.At(b, out double reversible);
            Assert.True(slope + reversible > 0, $"{slope + reversible} m/H at {b} T");
            Assert.Equal(field, state.Move(b));
        }
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.6)]
    [InlineData(1.2)]
    [InlineData(1.7)]
    public void Loops_from_a_curve_and_losses_have_their_tips_on_the_curve(double b) =>
        Near.Relative(Steels.No20.Curves[0].Curve.H(b), Loop(No20, b)[0].H, 0.02); // The straight pieces of a branch set this.

    [Fact]
    public void Loops_grow_evenly_between_the_nodes() => Assert.All(Enumerable.Range(0, 120).Select(i => 0.2 + 0.013 * i),
        b => Near.Relative(No20.Hysteresis.Area(b), LoopComparison.Area(Loop(No20, b)), 0.01)); // The area's curvature sets this.

    [Fact]
    public void One_noisy_loop_with_offsets_and_in_reverse_order_gives_back_the_loop()
    {
        var random = new Random(3);
        double Noise(double size) => size * (2 * random.NextDouble() - 1);
        LoopPoint[] truth = Loop(No20, 1.5, points: 1500);
        Sheet sheet = FromLoops([.. truth.Reverse().Select(p => new LoopPoint(p.H + 7 + Noise(5), p.B + 0.01 + Noise(0.002)))]);

        // The noise in B, times the slope in saturation, sets both tolerances.
        Near.Relative(LoopComparison.Area(truth), LoopComparison.Area(Loop(sheet, 1.5)), 0.02);
        Assert.InRange(LoopComparison.Of(Loop(sheet, 1.5), truth).RelativeDeviation, 0, 0.04);
    }

    [Fact]
    public void A_family_of_loops_gives_those_between_them()
    {
        Sheet sheet = FromLoops(Loop(No20, 1.2), Loop(No20, 0.4), Loop(No20, 1.6), Loop(No20, 0.8));
        foreach (double b in new[] { 0.4, 0.6, 1, 1.2 })
        {
            // Interpolation over 0.4 T sets the tolerances.
            Near.Relative(No20.Hysteresis.Area(b), LoopComparison.Area(Loop(sheet, b)), 0.04);
            Assert.InRange(LoopComparison.Of(Loop(sheet, b), Loop(No20, b)).RelativeDeviation, 0, 0.08);
        }
    }

    [Fact]
    public void Points_that_enclose_nothing_are_refused() =>
        Assert.Contains("in order round the loop", Assert.Throws<InputException>(
        () => FromLoops([.. Loop(No20, 1.5).Select(p => p with { H = 100 * p.B })])).Message);

    [SkippableTheory]
    [InlineData("go-m130-27s/loops.csv")]
    [InlineData("no20-rings/ring1_dc_loop.csv")]
    [InlineData("modelica-static-loops/m330-50a.csv")]
    public void Measured_loops_are_reproduced_and_no_minor_loop_gives_energy_back(string file)
    {
        Material material = SharedLoops(file);
        Sheet sheet = SheetIdentification.Identify(material, Steels.Cauer).Sheet;
        foreach (IReadOnlyList<LoopPoint> measured in material.DcLoops)
        {
            // The loops' own asymmetry and noise set the tolerances.
            LoopPoint[] ours = Loop(sheet, new MeasuredLoop(measured).Amplitude, points: 2000);
            Near.Relative(Math.Abs(LoopComparison.Area(measured)), LoopComparison.Area(ours), 0.03);
            Assert.InRange(LoopComparison.Of(ours, measured).RelativeDeviation, 0, 0.12);
        }

        var random = new Random(11);
        for (int i = 0; i < 200; i++)
        {
            // Between nodes a loop of no area can dip just below zero.
            double amplitude = 0.05 + 0.5 * random.NextDouble();
            Assert.True(LoopComparison.Area(Loop(sheet, amplitude, 1.4 * random.NextDouble(), 100)) > -0.02
                * sheet.Hysteresis.Area(amplitude));
        }
    }

    [SkippableFact]
    public void The_curve_and_losses_of_a_ring_foretell_its_major_loop()
    {
        IReadOnlyList<LoopPoint> measured = SharedLoops("no20-rings/ring1_dc_loop.csv").DcLoops[0];
        LoopPoint[] ours =
            Loop(SheetIdentification.Identify(Steels.Measured("NO20 ring 1"), Steels.Cauer).Sheet, 1.613, points: 2000);

        // The extrapolation to 0 Hz sets the first tolerance, and the assumed shape of a branch the second.
        Near.Relative(Math.Abs(LoopComparison.Area(measured)), LoopComparison.Area(ours), 0.03);
        Assert.InRange(LoopComparison.Of(ours, measured).RelativeDeviation, 0, 0.1);
    }

    [SkippableFact]
    public void The_major_loop_of_a_ring_foretells_the_low_frequency_limit_of_its_losses()
    {
        Hysteresis fromLoop =
            SheetIdentification.Identify(SharedLoops("no20-rings/ring1_dc_loop.csv"), Steels.Cauer).Sheet.Hysteresis;
        Hysteresis fromLosses = SheetIdentification.Identify(Steels.Measured("NO20 ring 1"), Steels.Cauer).Sheet.Hysteresis;

        // Inner loops come from a rule of thumb, which sets the tolerance.
        Assert.All(new[] { 0.5, 1, 1.3, 1.6 }, b => Near.Relative(fromLosses.Area(b), fromLoop.Area(b), 0.2));
    }
}
