namespace FemMag.Benchmarks.Speed;

internal sealed class RotorBenchmark : Benchmark
{
    public override string Name => "rotor";
    public override string Summary => "120 rotor positions beside cold static solves of the same machine";
    public override int Rank => 9;

    public override void Run(Bench bench)
    {
        string turning = bench.InRepository("src/FemMag/Templates/Resources/surface-magnet.toml");
        string standing = Path.Combine(bench.Folder, "standing.toml");
        string text = File.ReadAllText(turning);

        // The same drawing and magnets, with no rotor and no windings.
        File.WriteAllText(standing, text[..text.IndexOf("[rotor]", StringComparison.Ordinal)]);
        foreach ((string model, int whole) in new[] { ("one pole", 0), ("the whole machine", 1) })
        {
            Measurement cold = bench.Femmag("solve", standing, "--json", "--set", $"whole={whole}", "--set", "speed=0");
            foreach ((string load, int current) in new[] { ("no load", 0), ("under load", 40) })
            {
                Measurement run = bench.Femmag("solve", turning, "--json", "--set", $"whole={whole}", "--set",
                    $"current={current}", "--set", "rotor.positions=120");
                bench.Report(Row.AtMost(
                    $"120 positions over one cold static solve: {model}, {load}", 15, run.Seconds / cold.Seconds,
                        $"{run.Seconds:G3} s against {cold.Seconds:G3} s"));
            }
        }
    }
}
