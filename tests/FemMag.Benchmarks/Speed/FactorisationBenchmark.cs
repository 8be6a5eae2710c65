using System.Diagnostics;
using FemMag.Algebra;
using FemMag.Analysis;
using FemMag.Benchmarks.Peers;
using FemMag.Cases;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Benchmarks.Speed;

internal sealed class FactorisationBenchmark : Benchmark
{
    public override string Name => "mumps";
    public override string Summary => "ordering and factorising 1,000,000 unknowns beside MUMPS";
    public override int Rank => 4;

    public override void Run(Bench bench)
    {
        CoreMatrix matrix = CoreMatrix.On(MillionNodes(bench));
        string work = $"ordering and factorising {matrix.Pattern.Size:N0} unknowns";

        // Alternated, so that a slow spell of the machine does not fall on one of them.
        Timing[][] rounds = [.. Enumerable.Range(0, 3).Select(_ => new[] { Time(matrix, threads: 1), Time(matrix, threads: 2) })];
        Timing Median(int column) => rounds.Select(round => round[column]).OrderBy(timing => timing.Seconds).ElementAt(1);
        Timing one = Median(0), two = Median(1);
        bench.Report(Row.Faster($"{work}: one thread against two", 1.6, one.Seconds, two.Seconds));

        Mumps peer = Mumps.Best(bench, matrix.Pattern, matrix.Values);
        bench.Report(Row.Faster(
            $"the same on one thread, beside MUMPS with {peer.Ordering}, its fastest", 1, peer.Seconds, one.Seconds));
        bench.Report(Row.Figure(
            "the same: ordering + factorising, and entries stored",
            $"{peer.Run["order_s"]:F2} + {peer.Run["factor_s"]:F2} s, {peer.Run["entries"] / 1e6:F0} million, against "
            + $"{one.Order:F2} + {one.Factor:F2} s, {one.Entries / 1e6:F0} million"));
    }

    private static Mesh MillionNodes(Bench bench)
    {
        Mesh Sized(double size) => DeviceMesher.Build(CaseFile.Load(
            bench.InRepository("cases/three-limb-linear.toml"), [new("mesh.order", "1"), new("mesh.size", $"{size:G4}")]).Device);
        return Sized(0.6 * Math.Sqrt(Sized(0.6).Vertices.Length / 1e6));
    }

    private static Timing Time(CoreMatrix matrix, int threads)
    {
        // The last round's memory goes back to the system, so that this one pays for fresh pages as MUMPS does.
        HugePages.ReturnGarbage();
        Workers.Limit = threads;
        var clock = Stopwatch.StartNew();
        SymbolicFactor symbolic = SymbolicFactor.Analyse(matrix.Pattern, matrix.Positions, 0);
        double order = clock.Elapsed.TotalSeconds;
        new SparseLdlt(symbolic).Factor(matrix.Values);
        Workers.Limit = Environment.ProcessorCount;
        return new(order, clock.Elapsed.TotalSeconds - order, symbolic.FactorEntries);
    }

    private sealed record Timing(double Order, double Factor, long Entries)
    {
        public double Seconds => Order + Factor;
    }
}
