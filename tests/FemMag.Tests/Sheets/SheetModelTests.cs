using System.Numerics;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Sheets;
using FemMag.Tests.Support;

namespace FemMag.Tests.Sheets;

public sealed class SheetModelTests
{
    private const double SigmaD2 = 0.3e-3 * 0.3e-3 / 5.5e-7, Density = 7650, Mu = 7000 * Physics.Mu0;

    private static FluxWave Pwm(double amplitude, int levels) =>
        FluxWave.OfVoltage(200, Waveforms.PwmCurve(1, 0.8, 25, levels, 0), amplitude);

    [Theory]
    [InlineData("linear", "cauer", 0.005)]
    [InlineData("linear", "diffusion", 0.005)]
    [InlineData("linear", "segmented", 0.005)]
    [InlineData("saturating", "cauer", 0.03)]
    [InlineData("saturating", "diffusion", 0.005)]
    public void The_reference_sheets_are_matched_in_loss_and_peak_field(string sheet, string model, double promised)
    {
        var runner = new SheetRunner(sheet == "linear" ? Steels.Linear : Steels.Saturating, SheetModels.Named(model));
        foreach (double[] row in Steels.Numbers(Repository.File($"tests/sheets/{sheet}-expected.csv")))
        {
            SheetResult result = runner.Run(row[0], row[1]);
            Near.Relative(row[2], result.Loss.Total, promised);
            Near.Relative(row[3], result.Trace!.PeakH, promised);
            Assert.Equal((0, 0), (result.Loss.Hysteresis, result.Loss.Excess));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void Every_kind_of_inductor_gives_the_continued_fraction_of_a_linear_ladder(int stages)
    {
        const double Frequency = 50000;
        Complex jw = new(0, Math.Tau * Frequency), impedance = 0;
        for (int k = stages - 1; k >= 0; k--)
        {
            impedance = 1 / ((4 * k + 1) / (jw * Mu) + 1 / ((4 * k + 3) * 4 / SigmaD2 + impedance));
        }

        Complex h = jw * 0.5 / impedance;
        foreach (LadderInductors inductors in Enum.GetValues<LadderInductors>())
        {
            // 256 time steps set the tolerance.
            SheetResult result = new SheetRunner(Steels.Linear, new(SheetModelKind.Cauer, stages, inductors)).Run(Frequency, 0.5);
            Near.Relative(Math.PI * Frequency * 0.5 * h.Imaginary / Density, result.Loss.Total, 5e-4);
            Near.Relative(h.Magnitude, result.Trace!.PeakH, 2e-3);
        }
    }

    [Fact]
    public void The_error_falls_with_the_square_of_the_time_step()
    {
        ISheetModel model = SheetIdentification.Identify(Steels.Linear, Steels.Cauer).Create(new(1e-6, 2));
        double exact = new Lamination(0.3e-3, Density, 5.5e-7).EddyCoefficientAt(5000, Mu) * 2500 * 2500;
        double Error(int steps) => Math.Abs(model.Run(new FluxSteps().Sinusoid(0.5, steps), 5000, []).Total - exact);
        Assert.InRange(Math.Log2(Error(32) / Error(128)) / 2, 1.8, 2.2);
    }

    [Theory]
    [InlineData("cauer")]
    [InlineData("segmented")]
    [InlineData("diffusion")]
    public void A_linear_sheet_under_an_uneven_square_wave_loses_the_sum_of_its_harmonics(string model)
    {
        var wave = FluxWave.OfVoltage(3000, Waveforms.SquareCurve(1, 0.2, 2, 0), 0.4, bias: 0.3);
        var lamination = new Lamination(0.3e-3, Density, 5.5e-7);
        double exact = wave.Curve.Spectrum(4000)
            .Select((b, n) => lamination.EddyCoefficientAt(3000.0 * n, Mu) * Math.Pow(3000.0 * n * b.Magnitude, 2)).Sum();

        // The steps after each corner set the tolerance.
        Near.Relative(exact, new SheetRunner(Steels.Linear, SheetModels.Named(model)).Run(wave).Loss.Total, 0.003);
        Near.Relative(exact, new SheetRunner(Steels.Linear, null).Run(wave).Loss.Total, 0.003);
    }

    [Fact]
    public void The_classical_model_has_the_three_terms_of_loss_separation()
    {
        Sheet sheet = Steels.No20Cauer.Sheet;
        LossTerms loss = new IdentifiedSheet(new(SheetModelKind.Classical), sheet).Run(FluxWave.Sinusoid(400, 1)).Loss;

        // 256 time steps set the tolerance.
        Near.Relative(400 * sheet.Hysteresis.Area(1), loss.Hysteresis * sheet.Density, 1e-3);
        Near.Relative(Math.PI * Math.PI / 6 * sheet.SigmaD2(1) * 400 * 400, loss.Eddy * sheet.Density, 1e-3);
        Near.Relative(8.763 * sheet.Excess!.At(1) * Math.Pow(400, 1.5), loss.Excess * sheet.Density, 1e-3);
    }

    [Fact]
    public void The_three_parts_of_every_variant_add_up_to_the_area_of_its_loop()
    {
        var wave = FluxWave.Sinusoid(1500, 0.9, bias: 0.3, new FluxHarmonic(3, 0.3, 1));
        IEnumerable<SheetOptions> ladders =
            from inductors in Enum.GetValues<LadderInductors>()
            from excess in Enum.GetValues<ExcessPlacement>()
            select new SheetOptions(SheetModelKind.Cauer, 3, inductors, excess);
        foreach (SheetOptions options in ladders.Concat(SheetModels.Names.Select(SheetModels.Named)))
        {
            // The trapezoidal rule on the traced loop sets the tolerance.
            SheetResult result = (Steels.No20Cauer with { Options = options }).Run(wave);
            Near.Relative(
                1500 * LoopComparison.Area(result.Trace!.Loop) / Steels.No20Cauer.Sheet.Density, result.Loss.Total, 0.004);
        }
    }

    [Fact]
    public void The_saturated_front_comes_in_continuously_and_ends_at_one_and_a_half_times_the_classical_loss()
    {
        var runner = new SheetRunner(Steels.Saturating, new(SheetModelKind.Segmented));
        double[] ratios = [.. Enumerable.Range(0, 101).Select(i => 1 + 0.01 * i)
            .Select(b => runner.Run(5, b).Loss.Eddy * Density / (Math.PI * Math.PI / 6 * SigmaD2 * 25 * b * b))];
        Assert.Equal(1, ratios[0], 1e-3);
        Assert.Equal(1.5, ratios[^1], 1e-3);
        Assert.All(ratios.Zip(ratios.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, -1e-4, 0.04));
    }

    [Theory]
    [InlineData(0.5, 2)]
    [InlineData(1.5, 2)]
    [InlineData(1.0, 3)]
    public void Under_pwm_cauer_is_within_three_percent_of_diffusion(double amplitude, int levels)
    {
        FluxWave wave = Pwm(amplitude, levels);
        double reference = (Steels.No20Cauer with { Options = new(SheetModelKind.Diffusion) }).Run(wave).Loss.Total;
        Near.Relative(reference, Steels.No20Cauer.Run(wave).Loss.Total, 0.03);
        Near.Relative(reference, Steels.No20Cauer.Create(Resolution.Map).Run(wave.Steps(), 200, []).Total, 0.03);
    }

    [Fact]
    public void A_short_pulse_gets_the_stages_that_its_steepness_needs()
    {
        var wave = FluxWave.OfVoltage(50, Waveforms.SquareCurve(1, 0.001, 3, 0), 1.2);
        SheetResult reference = (Steels.No20Cauer with { Options = new(SheetModelKind.Diffusion) }).Run(wave);

        // What the choice of stages aims at.
        Near.Relative(reference.Loss.Total, Steels.No20Cauer.Run(wave).Loss.Total, 0.01);
        Near.Relative(reference.Trace!.PeakH, Steels.No20Cauer.Run(wave).Trace!.PeakH, 0.03);
    }

    [Theory]
    [InlineData("cauer")]
    [InlineData("segmented")]
    public void A_second_run_allocates_nothing_and_gives_the_same_bits(string name)
    {
        ISheetModel model = (Steels.No20Cauer with { Options = SheetModels.Named(name) }).Create(Resolution.Map);
        FluxSteps flux = Pwm(1.2, 2).Steps();
        LossTerms first = model.Run(flux, 200, []);
        model.Run(new FluxSteps().Sinusoid(1.7, 64), 900, []);
        long before = GC.GetAllocatedBytesForCurrentThread();
        LossTerms second = model.Run(flux, 200, []);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    [Fact]
    public void Losses_synthesised_from_a_sheet_give_that_sheet_back()
    {
        var area = new AmplitudeCurve([1], [Math.Log(120)], 1.8, 1.8);
        Sheet truth = new SheetData(Steels.Saturating).Build(
            new SheetData(Steels.Saturating).Curve, AmplitudeCurve.Constant(1 / 5.5e-7), area, AmplitudeCurve.Constant(0.6));
        LossPoint[] table =
        [
            .. from f in new[] { 50, 200, 1000, 4000 }
               from b in new[] { 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6 }
               select new LossPoint(f, b, new IdentifiedSheet(Steels.Cauer, truth).Run(FluxWave.Sinusoid(f, b)).Loss.Total),
        ];
        Sheet found = SheetIdentification.Identify(Steels.Saturating with { LossTable = table }, Steels.Cauer).Sheet;

        // The fit runs the coarser ladder, good to 1% in each row, and the smaller terms magnify that.
        Near.Relative(120, found.Hysteresis.Area(1), 0.02);
        Near.Relative(0.6, found.Excess!.At(1), 0.04);
        Near.Relative(1 / 5.5e-7, found.Conductivity.At(1), 0.02);
    }

    [Theory]
    [InlineData("classical")]
    [InlineData("cauer")]
    [InlineData("segmented")]
    public void Coefficients_without_a_table_are_reproduced_under_a_sinusoid(string model)
    {
        Material material = Steels.Saturating with { Loss = new BertottiLoss(0.015, 4e-4, new(0.3e-3, Density, 5.5e-7)) };
        var runner = new SheetRunner(material, SheetModels.Named(model));

        // The segments' steps set the tolerance.
        Assert.All(new[] { 0.3, 0.9, 1.5 },
            b => Near.Relative(material.FormulaLoss(new(b, 0, 0), 50).Total, runner.Run(50, b).Loss.Total, 0.015));
    }

    [Fact]
    public void Any_waveform_converges_to_a_loss_whose_parts_are_not_negative()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 30; trial++)
        {
            double[] times = [0, .. Enumerable.Range(0, 12).Select(_ => random.NextDouble()).Order(), 1];
            double size = Math.Pow(10, -3 * random.NextDouble() * (trial % 2)), bias = trial % 3 * 0.45;
            double[] b = [.. times.Select(_ => bias + size * (2 * random.NextDouble() - 1))];
            b[^1] = b[0];
            LossTerms loss = Steels.No20Cauer.Run(new(Math.Pow(10, 4 * random.NextDouble() - 1), new(times, b))).Loss;

            // The trapezoidal rule can leave a trace of negative hysteresis where a loop has no area.
            Assert.True(loss.Eddy > 0 && loss.Excess > 0 && loss.Hysteresis > -1e-3 * loss.Total, $"{loss} in trial {trial}");
        }
    }
}
