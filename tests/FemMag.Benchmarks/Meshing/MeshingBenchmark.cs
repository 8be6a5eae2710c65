using FemMag.Benchmarks.Peers;

namespace FemMag.Benchmarks.Meshing;

internal sealed class MeshingBenchmark : Benchmark
{
    public override string Name => "meshing";
    public override string Summary => "A million nodes on the three-limb core, beside Gmsh; and reading Gmsh's mesh.";

    public override void Run(Bench bench)
    {
        string core = bench.InRepository("cases/three-limb-linear.toml");
        Measurement small = bench.Femmag("mesh", core, "--json");
        bench.Report(Row.Figure("the default three-limb mesh, cold",
            $"{1e3 * small["timing.mesh_s"]:F0} ms for {small["mesh.elements"]:N0} triangles"));

        Measurement ours = bench.Femmag("mesh", core, "--json", "--set", "mesh.order=1", "--set", "mesh.size=0.39");
        bench.Report(Row.Figure("a fine mesh, whole process", $"{ours.Seconds:G3} s for {ours["mesh.vertices"]:N0} nodes"));

        // Gmsh's own clock leaves out its start-up and the writing of its file, which we do not do here.
        Gmsh peer = Gmsh.Mesh(bench, Gmsh.Finest);
        double seconds = double.Parse(peer.Run.Output.Split("Done meshing 2D (Wall ")[1].Split('s')[0], provider: null);
        bench.Report(Row.Faster($"meshing {peer.Nodes:N0} nodes or more, against Gmsh", 20, seconds, ours.Seconds));

        Measurement read = bench.Femmag("mesh", peer.Case(bench, "three-limb-linear"), "--json");
        bench.Report(Row.Figure("reading and checking Gmsh's mesh, whole process", $"{read.Seconds:G3} s"));
    }
}
