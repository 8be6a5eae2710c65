using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Tests.Support;
using Xunit.Abstractions;
using static FemMag.Tests.Materials.ReferenceSteel;

namespace FemMag.Tests.Materials;

public sealed class EsTableTests(ITestOutputHelper output)
{
    private static readonly IPhasorLaw Shipped = MaterialReader
        .Read(TomlSection.Parse("es_table = 'oriented-steel-es.csv'", Repository.File("cases/x.toml")), "steel").PhasorLaw!(50);

    private static readonly double[] Levels = Steps(0.2, 0.2, 1.6);

    private (double Median, double Worst, double WorstLoss) Errors(IPhasorLaw law, double low, double high, double frequency = 50)
    {
        var random = new Random(1);
        List<double> errors = [], lossErrors = [];
        for (int i = 0; i < 1000; i++)
        {
            Phasor2 b = RandomFlux(random, low, high), exact = Fundamental(b, frequency), h = law.Evaluate(b, out _);
            errors.Add(Distance(exact, h));
            lossErrors.Add(
                Math.Abs(SinusoidalFlux.Dissipation(b, h, frequency) / SinusoidalFlux.Dissipation(b, exact, frequency) - 1));
        }

        errors.Sort();
        output.WriteLine($"H: median {errors[500]:P4}, worst {errors[^1]:P3}; loss: worst {lossErrors.Max():P4}");
        return (errors[500], errors[^1], lossErrors.Max());
    }

    [Fact]
    public void The_shipped_table_gives_the_law_behind_it()
    {
        (double median, double worst, double loss) = Errors(Shipped, 0.01, 2.4);

        // Spline error on a grid of 0.1 T, 15° and 0.1, worst on near-circles in saturation. The loss is exact but for the
        // file's six digits.
        Assert.True(median < 2e-4 && worst < 0.01 && loss < 1e-4);
    }

    [Theory]
    [InlineData(0.01, 0.3)]
    [InlineData(0.3, 2.4)]
    [InlineData(2.4, 4)]
    [InlineData(4, 200)]
    public void The_tangent_matches_finite_differences(double low, double high)
    {
        var random = new Random(2);
        for (int i = 0; i < 300; i++)
        {
            Phasor2 b = RandomFlux(random, low, high), step = RandomFlux(random, 1e-6, 1e-6);
            Shipped.Evaluate(b, out PhasorTangent tangent);
            Phasor2 difference = 0.5 * (Shipped.Evaluate(b + step, out _) - Shipped.Evaluate(b - step, out _));
            Assert.InRange(Distance(difference, tangent.Apply(step)), 0, 1e-5); // Round-off of the difference.
        }
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(1.55, 0, 0)]
    [InlineData(1.55, 90, 0)]
    [InlineData(1.55, 0, 1)]
    [InlineData(1.55, 40, -1)]
    public void H_is_smooth_where_a_coefficient_or_the_angle_is_undefined(double bMax, double theta, double alpha)
    {
        var random = new Random(3);
        Phasor2 b = new FluxEllipse(bMax, double.DegreesToRadians(theta), alpha).ToPhasor();
        Phasor2 h = Shipped.Evaluate(b, out PhasorTangent tangent);
        for (int i = 0; i < 50; i++)
        {
            // The slope from every side agrees as well as the spline's end slope in α does with the law's.
            Phasor2 step = RandomFlux(random, 1e-5, 1e-5);
            Assert.InRange(Distance(tangent.Apply(step), Shipped.Evaluate(b + step, out _) - h), 0,
                Math.Abs(alpha) == 1 ? 0.2 : 5e-3);
        }
    }

    [Theory]
    [InlineData(2.4)]
    [InlineData(1.6)]
    [InlineData(1.0)]
    public void Past_its_end_a_table_stays_monotone_and_passive_and_tends_to_air(double end)
    {
        IPhasorLaw law = new EsTable(Rows(Steps(0.2, 0.2, end), Steps(0, 30, 150), Steps(0, 0.25, 1))).At(50);
        var random = new Random(4);
        for (int i = 0; i < 3000; i++)
        {
            Phasor2 b = RandomFlux(random, end, end + (i % 2 == 0 ? 1 : 30)), step = RandomFlux(random, 1, 1);
            Phasor2 h = law.Evaluate(b, out PhasorTangent tangent);
            Assert.True(step.Dot(tangent.Apply(step)) > 0 && SinusoidalFlux.Dissipation(b, h, 50) > 0, $"{FluxEllipse.Of(b)}");
        }

        law.Evaluate(new(15, 0), out PhasorTangent far);
        Near.Relative(Physics.Nu0, far.ReX.Re.X, 0.02); // The fundamental of a saturated law nears air's as (J_s/B)³.
    }

    [Fact]
    public void Every_complete_coverage_gives_the_same_law()
    {
        double[] positive = Steps(0, 0.25, 1), both = Steps(-1, 0.25, 1);
        IPhasorLaw whole = new EsTable(Rows(Levels, Steps(0, 30, 150), both)).At(50);
        (double[] Angles, double[] Ratios)[] coverages =
        [
            (Steps(0, 30, 150), positive), (Steps(0, 30, 180), positive), (Steps(-90, 30, 90), positive),
            (Steps(0, 30, 90), both),
            (Steps(90, 30, 180), both), (Steps(0, 30, 330), Steps(-1, 0.25, 0)),
        ];
        var random = new Random(5);
        foreach ((double[] angles, double[] ratios) in coverages)
        {
            var table = new EsTable(Rows(Levels, angles, ratios));
            Assert.Empty(table.Warnings);
            for (int i = 0; i < 100; i++)
            {
                Phasor2 b = RandomFlux(random, 0.1, 2);
                Assert.InRange(Distance(whole.Evaluate(b, out _), table.At(50).Evaluate(b, out _)), 0, 1e-8); // Round-off.
            }
        }
    }

    [Fact]
    public void One_quadrant_in_one_sense_is_completed_with_a_warning()
    {
        var table = new EsTable(Rows(Steps(0.1, 0.1, 1.8), Steps(0, 15, 90), Steps(0, 0.1, 1)));
        Assert.Contains("one sense", Assert.Single(table.Warnings), StringComparison.Ordinal);
        // The rule is exact for this law, which leaves the spline's error.
        Assert.InRange(Errors(table.At(50), 0.1, 1.8).Worst, 0, 0.01);
    }

    [Fact]
    public void An_uneven_grid_need_not_be_its_own_mirror_image()
    {
        var table = new EsTable(Rows([0.1, 0.5, 0.9, 1.2, 1.4, 1.5, 1.6, 1.68, 1.75], [0, 10, 25, 55, 80, 100, 120, 140, 170],
            [0, 0.15, 0.4, 0.7, 0.9, 1]));
        Assert.InRange(Errors(table.At(50), 0.1, 1.75).Worst, 0, 0.02); // Steps of up to 0.4 T and 30°.
    }

    [Fact]
    public void Constant_coefficients_are_exact_on_the_coarsest_grid()
    {
        EsRow Row(double b, double theta) => new(b, theta, 0, new(20, 150), new(0.06, 0.18));
        IPhasorLaw law = new EsTable([Row(1, 0), Row(1, 90), Row(2, 0), Row(2, 90)]).At(60);
        Phasor2 b = RandomFlux(new Random(6), 1.3, 1.3);
        var expected = new Phasor2(new System.Numerics.Complex(20, 0.06 * Math.Tau * 60) * b.X,
            new System.Numerics.Complex(150, 0.18 * Math.Tau * 60) * b.Y);
        Assert.InRange(Distance(expected, law.Evaluate(b, out _)), 0, 1e-12);
    }

    [Theory]
    [InlineData(50, 400)]
    [InlineData(50, 100, 400)]
    public void Frequencies_between_the_tables_are_interpolated(params int[] frequencies)
    {
        var table = new EsTable(
            [.. frequencies.SelectMany(f => Rows(Steps(0.1, 0.1, 1.6), Steps(0, 15, 165), Steps(0, 0.2, 1), f))]);
        (_, double worst, double loss) = Errors(table.At(200), 0.1, 1.6, 200);
        Assert.True(worst < 0.005 && loss < 1e-6); // H is linear in f here, which leaves the spline's error.
        Assert.Equal((50, 400), (table.Range.MinFrequency, table.Range.MaxFrequency));
    }

    [Fact]
    public void Any_one_missing_row_is_refused()
    {
        List<EsRow> rows = Rows([0.5, 1], Steps(0, 45, 135), [0, 0.5, 1]);
        for (int i = 0; i < rows.Count; i++)
        {
            Assert.Contains("missing", Assert.Throws<InputException>(
                () => new EsTable([.. rows[..i], .. rows[(i + 1)..]])).Message, StringComparison.Ordinal);
        }
    }
}
