using FemMag.Benchmarks.Peers;

namespace FemMag.Benchmarks.Speed;

internal sealed class HarmonicsBenchmark : Benchmark
{
    public override string Name => "harmonics";
    public override string Summary => "25 harmonics beside GetDP's time stepping, on the same mesh";
    public override int Rank => 7;

    public override void Run(Bench bench)
    {
        Bench.Tool("getdp");
        Measurement ours = bench.Femmag("solve", Gmsh.Mesh(bench, Gmsh.Coarse).Case(bench, "three-limb-harmonics"), "--json");
        bench.Tables.AddPhases("25 harmonics", ours);

        GetDp peer = GetDp.Transient(bench, distorted: true);
        bench.Report(Row.Faster(
            "three-limb-harmonics beside GetDP's time stepping, the same mesh", 15, peer.Run.Seconds, ours.Seconds));
        bench.Report(Row.Agrees("the same: loss, W", 0.01, peer.Loss, ours["loss.field_w"]));
        foreach ((char winding, double current) in "ABC".Zip(peer.Currents))
        {
            double own = ours[$"windings.{winding}.current_rms_a"];
            bench.Report(Row.Agrees($"the same: rms current in {winding}, A", 0.01, current, own));
        }
    }
}

internal sealed class HarmonicScalingBenchmark : Benchmark
{
    public override string Name => "orders";
    public override string Summary => "time and memory against the number of harmonics";
    public override int Rank => 8;

    public override void Run(Bench bench)
    {
        string file = bench.InRepository("cases/three-limb-harmonics.toml");
        foreach (int highest in new[] { 7, 13, 25, 51 })
        {
            Measurement run = bench.Femmag("solve", file, "--json", "--set", $"analysis.harmonics={highest}");
            int solved = (highest + 1) / 2;
            bench.Report(Row.Figure(
                $"three-limb-harmonics to order {highest} ({solved} odd orders), default mesh",
                $"{run.Seconds:G3} s and {run.PeakMegabytes:F0} MB: "
                + $"{run.Seconds / solved:G2} s and {run.PeakMegabytes / solved:F0} MB an order"));
        }
    }
}
