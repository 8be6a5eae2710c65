using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Tests.Support;
using static FemMag.Tests.Materials.ReferenceSteel;

namespace FemMag.Tests.Materials;

public sealed class IdentificationTests
{
    private static readonly double[] Levels = [0.5, 1, 1.5], Angles = Steps(0, 30, 150), Ratios = [0, 0.5, 1];

    private static double Miss(EsRow row)
    {
        Phasor2 b = new FluxEllipse(row.BMax, double.DegreesToRadians(row.Theta), row.Alpha).ToPhasor();
        var nu = row.Reluctivities(Math.Tau * row.Frequency);
        return Distance(Fundamental(b, row.Frequency), new(nu.X * b.X, nu.Y * b.Y));
    }

    [Theory]
    [InlineData(64, 64)]
    [InlineData(64, 65)]
    [InlineData(64, 192)]
    [InlineData(83.3, 210)]
    public void Clean_records_of_any_length_give_their_frequency_grid_and_coefficients(double perPeriod, int samples)
    {
        var tester = new Tester(1) { Frequency = 60, SamplesPerPeriod = perPeriod, Samples = samples };
        var result = new Identification(tester.Records(Levels, Angles, Ratios), new());
        IdentifiedTable table = Assert.Single(result.Tables);
        Assert.Equal((60, 1), (table.Frequency, table.Coverage));
        Assert.Equal([Levels, Angles, Ratios], [table.Grid.Levels!, table.Grid.Angles!, table.Grid.Ratios!]);
        Assert.InRange(table.Rows.Max(Miss), 0, 1e-3); // The trapezoidal rule, where a period is no whole number of samples.
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_integrals_count_the_harmonics_of_a_distorted_B_and_the_fundamental_method_does_not()
    {
        const double Omega = Math.Tau * 50, Third = 0.08;
        double[] time = [.. Enumerable.Range(0, 128).Select(i => i / 6400.0)];
        double B(double t) => Math.Cos(Omega * t) + Third * Math.Cos(3 * Omega * t + 1);
        double Rate(double t) => -Omega * (Math.Sin(Omega * t) + 3 * Third * Math.Sin(3 * Omega * t + 1));
        var record = new TesterRecord(time, [.. time.Select(t => new Vec2(B(t), 0))],
            [.. time.Select(t => new Vec2(20 * B(t) + 0.06 * Rate(t), 0))], default)
        {
            Frequency = 50,
        };
        EsRow integrals = MeasuredLocus.Of(record, fundamentalOnly: false).Row;
        EsRow fundamental = MeasuredLocus.Of(record, fundamentalOnly: true).Row;
        Near.Relative(20 * (1 + Third * Third), integrals.Real.X, 1e-10);
        Near.Relative(0.06 * (1 + 9 * Third * Third), integrals.Imaginary.X, 1e-10);
        Near.Relative(20, fundamental.Real.X, 1e-10);
        Near.Relative(0.06, fundamental.Imaginary.X, 1e-10);
    }

    [Fact]
    public void Noisy_records_at_two_frequencies_give_two_tables()
    {
        var tester = new Tester(2) { Noise = 0.01, Miss = 0.01 };
        var result = new Identification([.. tester.Records(Levels, Angles, Ratios),
            .. (tester with { Frequency = 60 }).Records(Levels, Angles, Ratios)], new());
        Assert.Equal([50, 60], result.Tables.Select(table => table.Frequency));
        Assert.InRange(result.Tables.SelectMany(table => table.Rows).Average(Miss), 0, 0.01); // The noise, on a coarse grid.
    }

    [Fact]
    public void Gaps_and_a_missing_sense_of_rotation_are_reported()
    {
        var tester = new Tester(3) { BothSenses = false };
        List<TesterRecord> records = tester.Records(Steps(0.25, 0.25, 1.5), Steps(0, 30, 90), Ratios);
        records.RemoveAt(28);
        records.AddRange(tester.Records([1.75], [0, 90], [0, 0.5]));
        var result = new Identification(records, new());
        IdentifiedTable table = result.Tables[0];
        Assert.Equal((1.5, 90), (table.Grid.Levels![^1], table.Grid.Angles![^1]));
        Assert.InRange(Miss(Assert.Single(table.Uncovered)), 0, 0.05); // Filled from neighbours a whole grid step away.
        Assert.All(["one sense", "ends at 1.5 T", "no record lies near 1 of"],
            words => Assert.Contains(result.Warnings, warning => warning.Contains(words, StringComparison.Ordinal)));
    }

    [Fact]
    public void Records_that_cannot_be_right_are_refused()
    {
        List<TesterRecord> records = new Tester(4).Records(Levels, Angles, Ratios);
        string Refusal(Func<TesterRecord, TesterRecord> spoil) =>
            Assert.Throws<InputException>(() => new Identification([.. records.Select(spoil)], new())).Message;
        Assert.Contains("sign", Refusal(record => record with { H = Array.ConvertAll(record.H, h => -h) }),
            StringComparison.Ordinal);
        Assert.Contains("whole period", Refusal(record => record with { Frequency = 30 }), StringComparison.Ordinal);
        Assert.Contains("no sinusoid", Refusal(record => record with { B = new Vec2[64], Frequency = 50 }),
            StringComparison.Ordinal);
        Assert.Contains("too few", Refusal(_ => records[0]), StringComparison.Ordinal);
    }
}
