using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Tests.Support;
using Xunit.Abstractions;

namespace FemMag.Tests.Materials;

public sealed class LossFitTests(ITestOutputHelper output)
{
    private static readonly Lamination Sheet = new(0.35e-3, 7650, 5e-7);
    private static readonly BertottiLoss Known = new(0.015, 6e-4, Sheet)
    {
        Exponent = 1.8,
        SkinPermeability = 4000 * Physics.Mu0,
    };

    private static double Total(ILossModel model, double f, double b) => model.Loss(new(b, 0, 0), f, 0).Total;

    private static List<LossPoint> Points(ILossModel model, params double[] frequencies) =>
        [.. from f in frequencies from b in ReferenceSteel.Steps(0.1, 0.1, 1.7) select new LossPoint(f, b, Total(model, f, b))];

    [SkippableFact]
    public void A_frequency_left_out_of_a_real_table_is_predicted()
    {
        List<double> inner = [], top = [];
        TableOfText grades = TableOfText.Read(Repository.Shared("data/grades.csv"));
        foreach (TableRow grade in grades.Rows)
        {
            string keys = $"format = 1\nloss_table = '{grade[1]}'\nthickness_mm = {grade[2]}\n"
                + (grade[3] == "" ? "" : $"density = {grade[3]}\n") + (grade[4] == "" ? "" : $"resistivity = {grade[4]}\n");
            Material material = MaterialReader.Read(TomlSection.Parse(keys, grades.File), grade[0]);
            double[] frequencies = [.. material.LossTable.Select(point => point.Frequency).Distinct()];
            IEnumerable<double> Misses(double f)
            {
                FittedLoss model = SmoothLossFit.Fit(
                    [.. material.LossTable.Where(point => point.Frequency != f)], LossReader.Sheet(material));
                return material.LossTable.Where(p => p.Frequency == f && p.BPeak > 0.295)
                    .Select(p => Math.Abs(Total(model, f, p.BPeak) / p.Loss - 1));
            }

            inner.Add(frequencies[1..^1].SelectMany(Misses).Average());
            top.Add(Misses(frequencies[^1]).Average());
            output.WriteLine($"{grade[0]}: inner {inner[^1]:P2}, top {top[^1]:P2}");
        }

        output.WriteLine($"all: inner {inner.Average():P2}, top {top.Average():P2}");
        Assert.True(inner.Max() <= 0.025 && inner.Average() <= 0.015 && top.Average() <= 0.05); // The product's stated accuracy.
    }

    [Fact]
    public void The_smooth_fit_recovers_a_known_split_and_behaves_outside_its_data()
    {
        FittedLoss model = SmoothLossFit.Fit(Points(Known, 50, 100, 200, 400, 1000, 2500), Sheet);
        LossTerms expected = Known.Loss(new(1, 0, 0), 400, 0), actual = model.Loss(new(1, 0, 0), 400, 0);
        Near.Relative(expected.Hysteresis, actual.Hysteresis, 0.03); // The penalties pull a little on each term.
        Near.Relative(expected.Eddy, actual.Eddy, 0.03);
        Near.Relative(expected.Total, actual.Total, 0.002);
        Assert.Equal(0, Total(model, 50, 0));
        foreach (double f in (double[])[0.1, 50, 1e4, 1e6])
        {
            Assert.All(ReferenceSteel.Steps(0, 0.01, 4),
                b => Assert.True(Total(model, f, b + 0.01) > Total(model, f, b), $"{b} T, {f} Hz"));
        }
    }

    [Fact]
    public void One_misprint_does_not_bend_the_fit()
    {
        List<LossPoint> points = Points(Known, 50, 100, 200, 400, 1000);
        LossPoint right = points[43];
        points[43] = right with { Loss = 10 * right.Loss };
        Near.Relative(right.Loss, Total(SmoothLossFit.Fit(points, Sheet), right.Frequency, right.BPeak), 0.01);
    }

    [Fact]
    public void The_smooth_fit_passes_through_two_catalogue_points()
    {
        FittedLoss model = SmoothLossFit.Fit([new(50, 1, 1.1), new(50, 1.5, 2.7)], Sheet);
        Near.Relative(1.1, Total(model, 50, 1), 1e-3);
        Near.Relative(2.7, Total(model, 50, 1.5), 1e-3);
    }

    [Fact]
    public void The_constant_fit_recovers_its_own_coefficients()
    {
        ConstantLossFit fit = ConstantLossFit.Fit(Points(Known, 50, 200, 1000, 5000), Sheet);
        Assert.Null(fit.Constrained);
        Near.Relative(Known.Kh, fit.Model.Kh, 2e-3); // The golden-section searches stop at 2e-4 of their brackets.
        Near.Relative(Known.Kex, fit.Model.Kex, 5e-3);
        Near.Relative(Known.Exponent, fit.Model.Exponent, 1e-3);
        Near.Relative(Known.SkinPermeability!.Value, fit.Model.SkinPermeability!.Value, 0.01);
    }

    [Fact]
    public void Two_catalogue_points_that_want_a_negative_excess_term_are_constrained()
    {
        ConstantLossFit fit = ConstantLossFit.Fit([new(50, 1, 1.1), new(50, 1.5, 2.7)], Sheet);
        Assert.Equal(("k_ex", 0.0, 2.0), (fit.Constrained, fit.Model.Kex, fit.Model.Exponent));
        Near.Relative(2.7, Total(fit.Model, 50, 1.5), 0.06); // A square law splits the difference between the two points.
    }
}
