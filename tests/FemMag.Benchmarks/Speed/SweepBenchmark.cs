using System.Globalization;
using System.Text.Json.Nodes;

namespace FemMag.Benchmarks.Speed;

internal sealed class SweepBenchmark : Benchmark
{
    // Every eleventh point is run alone, from the first to the last.
    private const int Points = 100, Every = 11;

    private static readonly string[] Compared =
        ["loss.field_w", "loss.bertotti.total_w", "windings.A.current_rms_a", "windings.B.current_rms_a"];

    public override string Name => "sweep";
    public override string Summary => "a voltage sweep of three-limb-es beside separate runs, and its memory at 1,000 points";
    public override int Rank => 9;

    public override void Run(Bench bench)
    {
        string file = bench.InRepository("cases/three-limb-es.toml");
        Measurement Sweep(int points) =>
            bench.Run(bench.FemmagPath, "sweep", file, "--vary", $"volts=60:120:{points}", "--out", $"sweep-{points}", "--json");

        Measurement sweep = Sweep(Points);
        JsonNode[] rows = [.. sweep.Json["points"]!.AsArray().Where((_, i) => i % Every == 0).Select(row => row!)];
        Measurement[] alone = [.. rows.Select(row => bench.Run(
            bench.FemmagPath, "solve", file, "--json", "--set", string.Create(CultureInfo.InvariantCulture,
                $"volts={(double)row["volts"]!}")))];

        double separate = Points * alone.Average(run => run.Seconds);
        bench.Report(Row.Faster(
            $"{Points}-point sweep of three-limb-es, 60 to 120 V, beside separate runs ({alone.Length} timed, scaled up)",
            5, separate, sweep.Seconds));
        bench.Report(Row.Figure("the same, in processor time",
            $"{sweep.CpuSeconds:G3} s against {Points * alone.Average(run => run.CpuSeconds):G3} s"));
        (double apart, double swept) =
            rows.Zip(alone).SelectMany(pair => Compared.Select(key => (pair.Second[key], (double)pair.First[key]!)))
            .MaxBy(pair => Math.Abs(pair.Item2 / pair.Item1 - 1));
        bench.Report(Row.Agrees("the same: the worst loss or current", 1e-5, apart, swept));

        double few = sweep.PeakMegabytes, many = Sweep(10 * Points).PeakMegabytes;
        bench.Report(
            Row.AtMost("peak memory at 1,000 points over that at 100", 1.2, many / few, $"{many:F0} MB against {few:F0} MB"));
    }
}
