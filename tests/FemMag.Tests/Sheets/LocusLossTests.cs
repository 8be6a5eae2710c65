using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Sheets;
using FemMag.Tests.Support;

namespace FemMag.Tests.Sheets;

public sealed class LocusLossTests
{
    private static Vec2[] Ellipse(FluxEllipse ellipse, int samples = 64) =>
        [.. Enumerable.Range(0, samples).Select(i => Math.Tau * i / samples + 0.02)
        .Select(phase => Math.Cos(phase) * ellipse.ToPhasor().Re - Math.Sin(phase) * ellipse.ToPhasor().Im)];

    private static LocusLoss No20() => new(Steels.No20Cauer, Steels.No20.Loss);

    [Theory]
    [InlineData("classical")]
    [InlineData("cauer")]
    [InlineData("diffusion")]
    public void On_ellipses_each_term_agrees_with_the_formula(string model)
    {
        Material material = Steels.Saturating with { Loss = new BertottiLoss(0.015, 4e-4, new(0.3e-3, 7650, 5.5e-7)) };
        ILocusLoss loss = SheetModels.ForLocus(model, material)();
        foreach (FluxEllipse ellipse in new FluxEllipse[] { new(1.5, 0, 0), new(0.8, 1, 0.4), new(1.2, 2.5, -1),
            new(1.7, 0.3, 0.05) })
        {
            // 64 samples and the smoothing in the identification set the tolerance.
            (LossTerms expected, LossTerms actual) = (material.FormulaLoss(ellipse, 50), loss.Loss(Ellipse(ellipse), 50));
            Near.Relative(expected.Hysteresis, actual.Hysteresis, 0.02);
            Near.Relative(expected.Eddy, actual.Eddy, 0.02);
            Near.Relative(expected.Excess, actual.Excess, 0.02);
        }
    }

    [Theory]
    [InlineData("cauer")]
    [InlineData("segmented")]
    public void A_grain_oriented_grade_keeps_its_dependence_on_direction(string model)
    {
        Material material = MaterialReader.Resolve("B30P105");
        ILocusLoss loss = SheetModels.ForLocus(model, material)();
        foreach (double degrees in new[] { 0, 55, 90 })
        {
            // The two split the loss differently, and each term has its own dependence on direction.
            var ellipse = new FluxEllipse(1.3, double.DegreesToRadians(degrees), 0);
            Near.Relative(material.FormulaLoss(ellipse, 50).Total, loss.Loss(Ellipse(ellipse), 50).Total, 0.12);
        }

        Assert.True(loss.Loss(Ellipse(new(1.3, Math.PI / 2, 0)), 50).Total > 1.5 * loss.Loss(Ellipse(new(1.3, 0, 0)), 50).Total);
    }

    [Theory]
    [InlineData(0, 4096)]
    [InlineData(0.3, 1500)]
    public void Alternating_pwm_in_any_direction_loses_what_the_sheet_command_gives(double bias, int samples)
    {
        var wave = FluxWave.OfVoltage(200, Waveforms.PwmCurve(1, 0.8, 25, 2, 0), 1.1, bias);
        Vec2[] locus = [.. Enumerable.Range(0, samples).Select(i => wave.Curve.At((double)i / samples) * Vec2.FromAngle(2))];

        // Even samples cut the corners, and a map takes fewer steps.
        Near.Relative(Steels.No20Cauer.Run(wave).Loss.Total, No20().Loss(locus, 200).Total, 0.02);
    }

    [Fact]
    public void Many_samples_of_a_smooth_locus_give_what_few_do() => Near.Relative(
        No20().Loss(Ellipse(new(1.4, 0.5, 0.3)), 400).Total, No20().Loss(Ellipse(new(1.4, 0.5, 0.3), 4096), 400).Total, 0.004);

    [Fact]
    public void Constant_flux_loses_nothing() =>
        Assert.Equal(default, No20().Loss([.. Enumerable.Repeat(new Vec2(1.1, 0.3), 64)], 50));

    [Fact]
    public void A_locus_allocates_nothing()
    {
        Vec2[] locus = [.. Ellipse(new(1, 0.5, 0.3), 256).Select((b, i) => b + 0.1 * Vec2.FromAngle(Math.Tau * 11 * i / 256))];
        LocusLoss loss = No20();
        LossTerms first = loss.Loss(locus, 50);
        long before = GC.GetAllocatedBytesForCurrentThread();
        LossTerms second = loss.Loss(locus, 50);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    [Fact]
    public void A_material_without_a_thickness_is_refused() => Assert.Contains(
        "thickness_mm",
            Assert.Throws<InputException>(() => SheetModels.ForLocus("cauer", Steels.Linear with { Thickness = null })).Message);
}
