using System.Diagnostics;
using FemMag.Foundation;
using FemMag.Studies;
using FemMag.Tests.Support;

namespace FemMag.Tests.Studies;

public sealed class ResumeTests : IDisposable
{
    private const string Long = "volts=5:14:40", Short = "volts=5:14:6";

    private static readonly Lazy<string[][]> LongTable = new(() => StudyBench.Uninterrupted(Long));

    private readonly StudyBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_killed_study_resumes_and_redoes_nothing()
    {
        using Process process = bench.StartSweep("--vary", Long);
        process.Kill();
        process.WaitForExit();
        Assert.InRange(bench.Solves, 1, 39);

        Assert.Equal(0, bench.SweepHere("--vary", Long));
        Assert.Equal(40, bench.Solves);
        StudyBench.AssertSameTable(LongTable.Value, bench.Table());
    }

    [SkippableFact]
    public void A_study_that_is_asked_to_stop_writes_what_it_has()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGTERM");
        using Process process = bench.StartSweep("--vary", Long);
        Command.Run("sh", "-c", $"kill -TERM {process.Id}");
        process.WaitForExit();
        Assert.Equal(143, process.ExitCode);
        Assert.Equal(40 - bench.Solves, bench.Column("status").Count(status => status == "pending"));

        Assert.Equal(0, Command.Femmag("sweep", "--out", bench.Out).ExitCode);
        StudyBench.AssertSameTable(LongTable.Value, bench.Table());
    }

    [SkippableFact]
    public void A_study_that_runs_out_of_room_stops_and_resumes()
    {
        // A limit on the size of files stands in for a full disk. The runtime's own code mapping would count against it.
        Skip.IfNot(OperatingSystem.IsLinux(), "the limit is set with Linux's ulimit");
        const string Limited = "trap '' XFSZ; ulimit -f 16; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";
        Outcome outcome = Command.Run("sh", ["-c", Limited, "sh", Command.FemmagPath, .. bench.Arguments("--vary", Long)]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("the same command resumes", outcome.Error);
        Assert.InRange(bench.Solves, 1, 39);

        bench.Run(Long);
        Assert.Equal(40, bench.Solves);
        StudyBench.AssertSameTable(LongTable.Value, bench.Table());
    }

    [Fact]
    public void A_damaged_line_is_solved_again()
    {
        bench.Run(Short);
        string[][] whole = bench.Table();
        string[] lines = File.ReadAllLines(bench.JournalFiles[0]);
        lines[3] = lines[3].Replace("\t0.", "\t9.");
        File.WriteAllLines(bench.JournalFiles[0], lines);
        bench.Run(Short);
        Assert.Equal(7, bench.Solves);
        StudyBench.AssertSameTable(whole, bench.Table());
    }

    [Theory]
    [InlineData("ring.toml", "depth = 20", "depth = 21")]
    [InlineData("steel.toml", "nu_xi = 0.1", "nu_xi = 0.2")]
    [InlineData("bh.csv", "b_t", "j_t")]
    public void A_changed_file_makes_every_point_new(string file, string before, string after)
    {
        bench.Run(Short);
        string[] earlier = bench.Column("power.input_w");
        bench.Scratch.Write(file, File.ReadAllText(bench.Scratch[file]).Replace(before, after));
        bench.Run(Short);
        Assert.Equal(12, bench.Solves);
        Assert.Empty(bench.Column("power.input_w").Intersect(earlier));
    }

    [Fact]
    public void A_file_that_changes_during_a_run_stops_it()
    {
        Study study = bench.Read(Short);
        bench.Scratch.Write("steel.toml", StudyBench.Steel.Replace("0.1", "0.2"));
        File.SetLastWriteTimeUtc(bench.Scratch["steel.toml"], DateTime.UtcNow.AddSeconds(5));
        Assert.Contains("has changed",
            Assert.Throws<InputException>(() => new PointSolver(study.Inputs, bench.Out, default).Solve(study.Points)).Message);
        Assert.Equal(0, bench.Solves);
    }

    [Fact]
    public void A_wider_study_keeps_the_points_that_it_shares()
    {
        bench.Run("volts=5,6");
        bench.Run("volts=4:7:4");
        Assert.Equal(4, bench.Solves);
    }

    [Fact]
    public void Shards_at_once_in_one_folder_make_the_whole_table()
    {
        using Process other = bench.StartSweep("--vary", Long, "--shard", "1/3");
        Assert.Equal([0, 0], "23".AsParallel().Select(shard => bench.SweepHere("--vary", Long, "--shard", $"{shard}/3")));
        other.WaitForExit();
        Assert.Equal(0, other.ExitCode);
        Assert.Equal(40, bench.Solves);
        StudyBench.AssertSameTable(LongTable.Value, bench.Table());
    }

    [Fact]
    public void A_shard_from_another_place_is_collected_from_its_journal()
    {
        using var elsewhere = new StudyBench();
        elsewhere.SweepHere("--vary", Short, "--shard", "2/2");
        Directory.CreateDirectory(bench.Out);
        Directory.Move(Path.Combine(elsewhere.Out, "journal"), Path.Combine(bench.Out, "journal"));
        Assert.Equal(1, bench.SweepHere("--vary", Short, "--collect"));
        Assert.Equal(["pending", "pending", "pending", "ok", "ok", "ok"], bench.Column("status"));
    }

    [Fact]
    public void Collecting_after_an_edit_leaves_the_earlier_table()
    {
        bench.Run("volts=5");
        File.AppendAllText(bench.Case, "# edited");
        Assert.Equal(1, bench.SweepHere("--vary", "volts=5", "--collect"));
        Assert.Equal(["ok"], bench.Column("status"));
    }

    [Fact]
    public void Another_study_cannot_start_in_a_folder_that_is_in_use()
    {
        using (new StudyFolder(bench.Out, bench.Read(Short)))
        {
            Assert.Contains("another study", Assert.Throws<InputException>(() => bench.Run("volts=1")).Message);
        }

        Assert.Equal("1 point: 1 ok", bench.Run("volts=1").Tally);
    }

    [Fact]
    public void A_later_format_is_refused()
    {
        bench.Scratch.Write("study/study.json", """{ "format": 2 }""");
        Assert.Contains("not format 2", Assert.Throws<InputException>(() => StudyFile.Read(bench.Out)).Message);
        bench.Scratch.Write(
            "study/journal/later.points", System.Text.Encoding.ASCII.GetString(JournalLine.Encode("format", "2")));
        Assert.Contains("not format 2", Assert.Throws<InputException>(() => bench.Run(Short)).Message);
    }
}
