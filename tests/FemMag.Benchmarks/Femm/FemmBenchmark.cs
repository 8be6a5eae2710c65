namespace FemMag.Benchmarks.Femm;

/// <summary>
/// Whole processes on the same files, each at its own mesh. The models are other people's, so they are not in the checkout.
/// </summary>
internal sealed class FemmBenchmark : Benchmark
{
    private const string Script =
        "open('model.fem')\nmi_analyze()\nmi_loadsolution()\nmo_groupselectblock()\nprint(mo_blockintegral(2))\n";

    public override string Name => "femm";
    public override string Summary => "FEMM models beside xfemm's femmcli (FEMMAG_FEMM_MODELS names their folder)";

    public override void Run(Bench bench)
    {
        string peer = Bench.Tool("femmcli");
        string folder = Environment.GetEnvironmentVariable("FEMMAG_FEMM_MODELS") ?? bench.InRepository("../shared/femm");
        if (!Directory.Exists(folder))
        {
            throw new PeerAbsentException("FEMMAG_FEMM_MODELS names no folder of models");
        }

        File.WriteAllText(Path.Combine(bench.Folder, "model.lua"), Script);
        foreach (string model in Directory.GetFiles(folder, "*.fem", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
        {
            // femmcli writes beside the model, and saves it again.
            File.WriteAllBytes(Path.Combine(bench.Folder, "model.fem"), File.ReadAllBytes(model));
            Measurement ours = bench.Femmag("solve", "model.fem", "--json");
            Measurement theirs = Bench.Median(() => bench.Run(peer, "--lua-script=model.lua"));
            string name = Path.GetFileName(model);
            double target = name == "gapped-inductor-60hz.fem" ? 15 : 1;
            bench.Report(Row.Faster($"{name} beside femmcli", target, theirs.Seconds, ours.Seconds));
        }
    }
}
