using System.CommandLine;
using System.Diagnostics;
using FemMag.Output;
using FemMag.Studies;

namespace FemMag.Cli;

internal sealed class SweepCommand(SweepOptions options, ParseResult parsed)
{
    private readonly ProgressLine progress = new();
    private readonly bool asJson = parsed.GetValue(options.Json), retry = parsed.GetValue(options.Retry);

    public static Command Create()
    {
        var options = new SweepOptions();
        Command command = options.Command();
        command.SetAction(parsed => new SweepCommand(options, parsed).Run());
        return command;
    }

    private int Run()
    {
        options.RefuseMisuse(parsed);
        string? folder = parsed.GetValue(options.Out);
        if (options.CasePath(parsed) is not { } path)
        {
            return RunStored(Path.GetFullPath(folder!));
        }

        StudyPlan plan = options.Plan(parsed, path);
        if (folder is not null || !asJson)
        {
            return Run(plan, folder ?? Path.GetFileNameWithoutExtension(path) + ".study");
        }

        DirectoryInfo temporary = Directory.CreateTempSubdirectory("femmag-");
        try
        {
            return Run(plan, temporary.FullName);
        }
        finally
        {
            temporary.Delete(recursive: true);
        }
    }

    private int RunStored(string folder)
    {
        var stored = StudyFile.Read(folder);

        // A study that has moved to another machine finds its case from here instead.
        if (File.Exists(Path.Combine(stored.WorkingFolder, stored.Plan.CasePath)) && Directory.Exists(stored.WorkingFolder))
        {
            Environment.CurrentDirectory = stored.WorkingFolder;
        }

        if (parsed.GetValue(options.SlurmTask) is not { } task)
        {
            return Run(stored.Plan, folder);
        }

        using var interruption = new Interruption();
        new SlurmSubmission(folder).RunTask(stored.Plan, task, interruption.Token);
        Terminal.Information(interruption.ExitCode is null ? "Finished." : "The job was cancelled, or reached its time limit.");
        return interruption.ExitCode ?? ExitCode.Done;
    }

    private int Run(StudyPlan plan, string location)
    {
        (int part, int parts) = parsed.GetValue(options.Shard) is { } shard ? SolveOrder.ParseShard(shard) : (0, 1);
        StudyFolder.RefuseObstacles(parsed.GetValue(options.Points) is { } table ? [table] : [], location);
        var study = Study.Read(plan, progress.Report);
        StudyPoint[] mine = SolveOrder.Share(SolveOrder.Of(study), part, parts);
        using var folder = new StudyFolder(location, study);
        using var interruption = new Interruption();
        if (!parsed.GetValue(options.Collect))
        {
            new StudyFile(plan, Environment.CurrentDirectory).Write(location);
            Announce(folder, mine);
        }

        if (parsed.GetValue(options.Slurm))
        {
            RunOnSlurm(folder, mine, interruption.Token);
        }
        else if (!parsed.GetValue(options.Collect))
        {
            StudyPoint[] missing = folder.Missing(mine, retry);
            new PointSolver(study.Inputs, location, interruption.Token) { Progress = Countdown(missing.Length) }.Solve(missing);
        }

        return Finish(folder, mine, interruption.ExitCode);
    }

    private void Announce(StudyFolder folder, StudyPoint[] mine)
    {
        int kept = mine.Count(point => point.Refusal is null && folder.Journal.IsFinished(point, retry));
        if (kept > 0)
        {
            Terminal.Information($"Resuming: {kept:N0} of {StudyDigest.Points(mine.Length)} finished earlier.");
        }
        else if (folder.Journal.Count > 0 && !folder.Journal.HoldsAnyOf(folder.Study.Points))
        {
            Terminal.Information(
                "The folder's earlier results are of other points, or the case or one of its files has changed: none is used.");
        }

        // Said before a long wait, while it is cheap to put right.
        if (mine.Where(point => point.Refusal is not null)
            .ToArray() is [var first, ..] refused && !parsed.GetValue(options.Detach))
        {
            Terminal.Warning($"{StudyDigest.Points(refused.Length)} cannot be read, and will be left out. {first.Refusal}");
        }
    }

    private void RunOnSlurm(StudyFolder folder, StudyPoint[] mine, CancellationToken stop)
    {
        string program = Environment.ProcessPath!;
        var run = new SlurmRun(folder)
        {
            Program = Path.GetFileNameWithoutExtension(program) == "dotnet"
                ? [program, Path.Combine(AppContext.BaseDirectory, "femmag.dll")]
                : [program],
            SbatchOptions = parsed.GetValue(options.Sbatch) ?? [],
            Tasks = parsed.GetValue(options.Tasks),
        };
        if (!parsed.GetValue(options.Collect))
        {
            Terminal.Information(run.Submit(mine, retry));
        }

        if (!parsed.GetValue(options.Detach))
        {
            int missing = folder.Missing(mine).Length;
            Action<int> report = Countdown(missing);
            run.Wait(() => report(missing - folder.Missing(mine).Length), stop);
        }
    }

    // The rate is taken from the first finished point on, since that one also waited for start-up, the mesh or the queue.
    private Action<int> Countdown(int total)
    {
        var clock = Stopwatch.StartNew();
        (int Count, double Seconds) first = default;
        return finished =>
        {
            lock (clock)
            {
                double now = clock.Elapsed.TotalSeconds;
                first = first.Count == 0 ? (finished, now) : first;
                double each = finished > 2 * first.Count + 2 ? (now - first.Seconds) / (finished - first.Count) : now / finished;
                string left = finished == 0 || finished == total ? "" : $", about {Duration(each * (total - finished))} left";
                progress.Report($"{finished:N0} of {StudyDigest.Points(total)}{left}");
            }
        };
    }

    private static string Duration(double seconds) =>
        seconds < 100 ? $"{Math.Ceiling(seconds)} s" : seconds < 6000 ? $"{seconds / 60:F0} min" : $"{seconds / 3600:F1} h";

    private int Finish(StudyFolder folder, StudyPoint[] mine, int? interrupted)
    {
        // An empty table must not take the place of an earlier one, as it would after the case has been edited.
        if (parsed.GetValue(options.Collect) && !folder.Journal.Refresh().HoldsAnyOf(folder.Study.Points))
        {
            Terminal.Error(
                $"{folder.Location}: nothing to collect. No point is finished yet, or the case or one of its files has changed.");
            return interrupted ?? ExitCode.CheckFailed;
        }

        StudyDigest digest = folder.Collect();
        if (asJson)
        {
            new StudyTable(folder.Study, folder.Journal).WriteJson(Console.Out);
        }
        else
        {
            Summarise(digest, folder.Location);
        }

        digest.Warnings.ToList().ForEach(Terminal.Warning);
        digest.Failures.ToList().ForEach(Terminal.Error);
        if (digest.Pending > 0)
        {
            Terminal.Information(
                $"{StudyDigest.Points(digest.Pending)} pending. {WhatNext(folder.Location, interrupted is not null)}");
        }

        return interrupted ?? (parsed.GetValue(options.Detach)
            || mine.All(folder.Journal.IsSolved) ? ExitCode.Done : ExitCode.CheckFailed);
    }

    private static void Summarise(StudyDigest digest, string location)
    {
        if (StudyReport.ForConsole(digest) is { } table)
        {
            ConsoleSummary.WriteRows([table.Header, .. table.Rows], table.TextColumns, Console.Out);
            Console.Out.WriteLine();
        }

        string[] files = [StudyFolder.TableName, StudyFolder.ReportName, StudyFolder.PlotsName];
        string written = string.Join(", ", files.Where(name => File.Exists(Path.Combine(location, name))));
        Console.Out.WriteLine($"{digest.Tally}. Written to {location}: {written}");
    }

    private string WhatNext(string location, bool interrupted) =>
        parsed.GetValue(options.Slurm) && (interrupted || parsed.GetValue(options.Detach))
            ? "The jobs go on. The same command with --collect gathers their results."
        : parsed.GetValue(options.Slurm)
            ? $"The tasks' logs in {Path.Combine(location, "slurm")} may say why. --slurm submits these points again."
        : interrupted ? "The same command resumes."
        : parsed.GetValue(options.Shard) is not null ? "They belong to other shards."
        : "Without --collect, they are solved here; with --slurm, on the cluster.";
}
