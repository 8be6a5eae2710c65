using System.Diagnostics;
using FemMag.Studies;
using FemMag.Tests.Support;

namespace FemMag.Tests.Studies;

public sealed class SlurmTests
{
    private const string Vary = "volts=5:14:9";

    [Theory]
    [InlineData("MaxArraySize            = 4\nMaxJobCount = 10000\n", 4)]
    [InlineData("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500\n", 500)]
    [InlineData("MaxArraySize = 0\n", 0)]
    public void The_array_limit_is_the_clusters_own(string configuration, int limit) =>
        Assert.Equal(limit, SlurmClient.ArrayLimit(configuration));

    [Fact]
    public void Without_slurm_the_message_says_so()
    {
        using var bench = new StudyBench();
        var start = new ProcessStartInfo(Command.FemmagPath, bench.Arguments("--vary", Vary, "--slurm"));
        start.Environment["PATH"] = bench.Out;
        Outcome outcome = Command.Run(start);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("'sbatch' cannot be started", outcome.Error);
    }

    [SkippableFact]
    public void A_study_on_a_real_cluster_gives_the_same_table()
    {
        string withSlurm = Repository.Shared("with-slurm");
        Repository.Tool("slurmctld");
        Skip.IfNot(Environment.IsPrivilegedProcess, "a private Slurm needs root");

        // Three tasks are held. Asking again submits nothing; with one task cancelled, it submits that task's points.
        const string Session = """
            set -e
            echo MaxArraySize=3 >> "$SLURM_CONF"
            scontrol reconfigure
            for attempt in $(seq 50); do scontrol show config | grep -q 'MaxArraySize *= 3$' && break; sleep 0.2; done
            "$@" --detach --tasks 9 --sbatch=--hold
            "$@" --detach
            job=$(squeue --noheader --format=%F)
            scancel "${job}_1"
            scontrol release "$job"
            "$@"
            """;
        using var bench = new StudyBench("it's 100%a \"$(touch leak)\"; `touch leak`");
        var start = new ProcessStartInfo(
            withSlurm, ["sh", "-c", Session, "sh", Command.FemmagPath, .. bench.Arguments("--vary", Vary, "--slurm")])
        {
            WorkingDirectory = bench.Scratch.Folder,
        };
        Outcome outcome = Command.Run(start);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Contains("9 points in 3 tasks.", outcome.Error);
        Assert.Contains("Nothing to submit. 9 points already queued.", outcome.Error);
        Assert.Contains("3 points in 3 tasks.", outcome.Error);
        Assert.Equal(9, bench.Solves);
        Assert.Empty(Directory.GetFiles(bench.Scratch.Folder, "leak", SearchOption.AllDirectories));
        StudyBench.AssertSameTable(StudyBench.Uninterrupted(Vary), bench.Table());
    }
}
