using FemMag.Benchmarks.Peers;

namespace FemMag.Benchmarks.Speed;

/// <summary>Runs of three-limb-linear with linear elements, each made once.</summary>
internal static class LinearCore
{
    public static Measurement OnGmshMesh(Bench bench, double size) => bench.Once($"linear on gmsh {size}", () =>
    {
        Gmsh mesh = Gmsh.Mesh(bench, size);
        Measurement run = bench.Femmag("solve", mesh.Case(bench, "three-limb-linear"), "--json");
        bench.Tables.AddPhases($"linear, Gmsh's {mesh.Nodes:N0} nodes", run);
        return run;
    });

    public static Measurement OnOwnMesh(Bench bench, int nodes) => bench.Once($"linear on own {nodes}", () =>
    {
        Measurement run = bench.Femmag(["solve", .. Sized(bench, nodes)]);
        bench.Tables.AddPhases("linear, own mesh", run);
        return run;
    });

    /// <summary>The arguments that make our mesher give about so many nodes, found from two trial meshes.</summary>
    public static string[] Sized(Bench bench, int nodes) => bench.Once($"size for {nodes}", () =>
    {
        string file = bench.InRepository("cases/three-limb-linear.toml");
        string[] Arguments(double size) => [file, "--json", "--set", "mesh.order=1", "--set", $"mesh.size={size:G4}"];
        double size = 1;
        for (int trial = 0; trial < 2; trial++)
        {
            size *= Math.Sqrt(bench.Run(bench.FemmagPath, ["mesh", .. Arguments(size)])["mesh.vertices"] / nodes);
        }

        return Arguments(size);
    });

    public static void CompareOnSameMesh(Bench bench, double size, double speedTarget)
    {
        Bench.Tool("getdp");
        Measurement ours = OnGmshMesh(bench, size);
        GetDp peer = GetDp.Harmonic(bench, size);
        string work = $"three-limb-linear, the same {ours["mesh.unknowns"]:N0} unknowns as GetDP";
        bench.Report(Row.Agrees($"{work}: loss, W", 1e-8, peer.Loss, ours["loss.field_w"]));
        bench.Report(Row.Faster($"{work}: time", speedTarget, peer.Run.Seconds, ours.Seconds));
    }
}

internal sealed class LinearBenchmark : Benchmark
{
    public override string Name => "linear";
    public override string Summary => "100,000 unknowns beside GetDP";
    public override int Rank => 1;

    public override void Run(Bench bench)
    {
        LinearCore.CompareOnSameMesh(bench, Gmsh.Fine, 5);
        Measurement ours = LinearCore.OnOwnMesh(bench, Gmsh.Mesh(bench, Gmsh.Fine).Nodes);
        string work = $"three-limb-linear, {ours["mesh.unknowns"]:N0} unknowns, meshing included, beside GetDP's solve alone";
        bench.Report(Row.Faster(work, 3, GetDp.Harmonic(bench, Gmsh.Fine).Run.Seconds, ours.Seconds));
    }
}

internal sealed class MillionBenchmark : Benchmark
{
    public override string Name => "million";
    public override string Summary => "1,000,000 unknowns beside GetDP, which needs 8 GB";
    public override int Rank => 2;

    public override void Run(Bench bench)
    {
        LinearCore.CompareOnSameMesh(bench, Gmsh.Finest, 10);
        double peer = GetDp.Harmonic(bench, Gmsh.Finest).Run.PeakMegabytes;
        double ours = LinearCore.OnGmshMesh(bench, Gmsh.Finest).PeakMegabytes;
        bench.Report(Row.AtMost("the same: peak memory", 0.25, ours / peer, $"{peer:N0} MB against {ours:N0} MB"));
    }
}

internal sealed class MeshingBenchmark : Benchmark
{
    public override string Name => "meshing";
    public override string Summary => "1,000,000 nodes beside Gmsh";
    public override int Rank => 5;

    public override void Run(Bench bench)
    {
        Gmsh peer = Gmsh.Mesh(bench, Gmsh.Finest);
        Measurement ours = bench.Femmag(["mesh", .. LinearCore.Sized(bench, peer.Nodes)]);
        string work = $"meshing {ours["mesh.vertices"]:N0} nodes, beside Gmsh's {peer.Nodes:N0}";
        bench.Report(Row.Faster(work, 20, peer.Run.Seconds, ours.Seconds));
    }
}

internal sealed class ScalingBenchmark : Benchmark
{
    public override string Name => "scaling";
    public override string Summary => "ten times the unknowns";
    public override int Rank => 6;

    public override void Run(Bench bench)
    {
        Measurement small = LinearCore.OnOwnMesh(bench, 104_804), large = LinearCore.OnOwnMesh(bench, 1_048_040);
        string work = $"{small["mesh.unknowns"]:N0} to {large["mesh.unknowns"]:N0} unknowns, meshing included";
        bench.Report(Row.AtMost(
            $"{work}: time", 15, large.Seconds / small.Seconds, $"{small.Seconds:G3} s to {large.Seconds:G3} s"));
        double before = small.PeakMegabytes, after = large.PeakMegabytes;
        bench.Report(Row.AtMost($"{work}: peak memory", 13, after / before, $"{before:N0} MB to {after:N0} MB"));
    }
}
