using FemMag.Materials;
using FemMag.Sheets;
using FemMag.Tests.Support;
using Xunit.Abstractions;

namespace FemMag.Tests.Sheets;

// The limits are those that the project promises. Each test prints the figures of docs/sheet-models.md.
public sealed class MeasuredSteelTests(ITestOutputHelper output)
{
    private static double[] Misses(SheetRunner runner, IEnumerable<LossPoint> rows) =>
        [.. rows.Select(row => Math.Abs(runner.Run(row.Frequency, row.BPeak).Loss.Total / row.Loss - 1))];

    [SkippableTheory]
    [InlineData("NO20-1200H", 400)]
    [InlineData("NO20 ring 1", 400)]
    [InlineData("NO20 ring 2", 400)]
    [InlineData("M235-35A", 400)]
    [InlineData("M400-50A", 400)]
    [InlineData("isovac M400-50A", 400)]
    [InlineData("SURA M330-35A", 400)]
    [InlineData("Thyssenkrupp M270-50A", 400)]
    [InlineData("Thyssenkrupp 035-190Y390", 400)]
    [InlineData("B30P105", 150, 0.08)] // It ends at 375 Hz, and has only figures read from a graph at two flux densities.
    public void The_low_frequencies_predict_the_high_ones(string grade, double highest, double cauerLimit = 0.05)
    {
        LossPoint[] unseen = [.. Steels.Measured(grade).LossTable.Where(row => row.Frequency > highest && row.BPeak > 0.295)];
        Material known = Steels.Measured(grade, highest);
        Assert.All(known.LossTable, row => Assert.True(row.Frequency <= highest));
        double[] cauer = Misses(new(known, Steels.Cauer), unseen),
            segmented = Misses(new(known, new(SheetModelKind.Segmented)), unseen);
        output.WriteLine($"| {grade} | {unseen.Max(row => row.Frequency)} | {100 * cauer.Average():F1} | {100 * cauer.Max():F1} "
            + $"| {100 * segmented.Average():F1} | {100 * segmented.Max():F1} |");
        Assert.InRange(cauer.Average(), 0, cauerLimit);
        Assert.InRange(segmented.Average(), 0, 0.10);
    }

    [SkippableFact]
    public void The_eight_circuits_of_Suehiro_and_the_default_predict_half_a_tesla_from_two_frequencies()
    {
        LossPoint[] rows = [.. Steels.Measured("NO20-1200H").LossTable.Where(row => row.BPeak == 0.5)];
        Material known = Steels.Measured("NO20-1200H", 100);
        Dictionary<SheetOptions, double> errors = (
            from excess in new[] { ExcessPlacement.A, ExcessPlacement.B, ExcessPlacement.C, ExcessPlacement.D }
            from inductors in new[] { LadderInductors.Simple, LadderInductors.FiniteDifference }
            select new SheetOptions(SheetModelKind.Cauer, 2, inductors, excess))
            .Append(Steels.Cauer).ToDictionary(options => options, options => Misses(new(known, options), rows).Average());
        foreach ((SheetOptions options, double error) in errors)
        {
            output.WriteLine($"{options.Excess} {options.Inductors}: {100 * error:F1}%");
        }

        // The paper's best is 7.78%, and it too finds the scaled conductivity of circuit (a) far off.
        Assert.InRange(errors[Steels.Cauer], 0, 0.0778);
        Assert.InRange(errors.Where(pair => pair.Key != Steels.Cauer).Min(pair => pair.Value), 0, 0.0778);
        Assert.All(errors.Where(pair => pair.Key.Excess == ExcessPlacement.A), pair => Assert.True(pair.Value > 0.15));
    }

    [SkippableFact]
    public void Sinusoidal_losses_predict_the_sixteen_under_harmonics()
    {
        double[][] rows = Steels.Numbers(Repository.Shared("data/go-b30p105/harmonic_loss.csv"));
        double Worst(SheetOptions? options)
        {
            var runner = new SheetRunner(Steels.Measured("B30P105"), options);
            double[] misses = [.. rows.Select(row => Math.Abs(
                runner.Run(
                    FluxWave.Sinusoid(50, row[0], 0, new FluxHarmonic((int)row[1], row[2], double.DegreesToRadians(row[3]))))
                    .Loss.Total / (50 * row[5]) - 1))];
            output.WriteLine($"| `{runner.Name}` | {100 * misses.Average():F1} | {100 * misses.Max():F1} |");
            return misses.Max();
        }

        Assert.Equal(16, rows.Length);
        double[] worst =
            [Worst(Steels.Cauer), Worst(new(SheetModelKind.Segmented)), Worst(new(SheetModelKind.Classical)), Worst(null)];
        Assert.InRange(Math.Min(worst[0], worst[1]), 0, 0.0469);
    }
}
