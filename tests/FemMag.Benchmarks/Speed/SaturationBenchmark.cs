using FemMag.Benchmarks.Peers;

namespace FemMag.Benchmarks.Speed;

internal sealed class SaturationBenchmark : Benchmark
{
    public override string Name => "es";
    public override string Summary => "three-limb-es beside GetDP's time stepping";
    public override int Rank => 3;

    public override void Run(Bench bench)
    {
        // The time counts only if the answer is within the case's tolerances: a failed check throws.
        string file = bench.InRepository("cases/three-limb-es.toml");
        bench.Run(bench.FemmagPath, "check", file);
        Measurement ours = bench.Femmag("solve", file, "--json"), withMaps = bench.Femmag("solve", file, "--out", "es");
        bench.Tables.AddPhases("three-limb-es", ours);

        double peer = GetDp.Transient(bench, distorted: false).Run.Seconds;
        bench.Report(Row.Faster("three-limb-es, to its tolerances, beside GetDP's time stepping", 50, peer, ours.Seconds));
        bench.Report(Row.Faster("the same, with the maps and the report written", 15.5, peer, withMaps.Seconds));
    }
}
