using System.Globalization;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>
/// The folder of one job array: its own copy of the plan, the points of each task, the script and the tasks' logs.
/// </summary>
internal sealed record SlurmSubmission(string Folder)
{
    private const string TasksName = "tasks.txt", TasksHeader = "format = 1";

    // The same for every study: paths arrive as arguments, so no name is ever read as code.
    private const string Script = """
        #!/bin/sh
        # One task of a FemMag study. The arguments are this folder, then the command that starts femmag.
        folder=$1
        shift
        task=${SLURM_ARRAY_TASK_ID:-0}
        exec >>"$folder/task-$task.log" 2>&1
        exec "$@" sweep --out "$folder" --slurm-task "$task" --threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"

        """;

    /// <summary>
    /// Unique, so that the job is found again even where job numbers are reused, or this run died before it learnt the number.
    /// </summary>
    public string JobName => $"femmag-{Path.GetFileName(Folder)}";

    public string ScriptPath => Path.Combine(Folder, "task.sh");

    /// <summary>The study's own folder.</summary>
    public string Home => Path.GetFullPath(Path.Combine(Folder, "..", ".."));

    /// <summary>All that were made for this study, with its inputs as they are now.</summary>
    public static SlurmSubmission[] Of(StudyFolder home) => Directory.Exists(Parent(home))
        ? [.. Directory.GetDirectories(Parent(home), $"{home.Study.Name}-*").Select(folder => new SlurmSubmission(folder))]
        : [];

    public static SlurmSubmission Create(StudyFolder home, IEnumerable<StudyPoint[]> tasks)
    {
        var submission =
            new SlurmSubmission(Path.Combine(Parent(home), $"{home.Study.Name}-{Guid.NewGuid().ToString("N")[..8]}"));
        new StudyFile(home.Study.Plan, Environment.CurrentDirectory).Write(submission.Folder);
        IEnumerable<string> lines = tasks.Select(points => string.Join(' ', points.Select(point => point.Index)));
        AtomicFile.WriteText(Path.Combine(submission.Folder, TasksName), string.Join('\n', [TasksHeader, .. lines]));
        AtomicFile.WriteText(submission.ScriptPath, Script.ReplaceLineEndings("\n"));
        return submission;
    }

    /// <summary>The numbers of each task's points, in the order to solve them.</summary>
    public int[][] Tasks() => TextFile.Read(Path.Combine(Folder, TasksName)).Split('\n') is [TasksHeader, .. var lines]
        ? [.. lines.Select(line => line.Split(' ').Select(word => int.Parse(word, CultureInfo.InvariantCulture)).ToArray())]
        : throw new InputException(new(Folder), "this job was submitted by another version of FemMag.");

    /// <summary>What a node does. A task that Slurm has requeued goes on where it was stopped.</summary>
    public void RunTask(StudyPlan plan, int task, CancellationToken stop)
    {
        var inputs = new StudyInputs(plan);
        Journal journal = new Journal(Home).Refresh();
        int[] mine = Tasks().ElementAtOrDefault(task) ?? throw new InputException(new(Folder), $"this job has no task {task}.");
        StudyPoint[] points = [.. mine.Select(index => StudyPoint.Read(inputs, index))];
        new PointSolver(inputs, Home, stop).Solve([.. points.Where(point => !journal.IsFinished(point, retry: true))]);

        // It could be read where it was submitted, so this node lacks a file, or the case has changed.
        if (points.FirstOrDefault(point => point.Refusal is not null) is { } unreadable)
        {
            throw new InputException(unreadable.Refusal!);
        }
    }

    private static string Parent(StudyFolder home) => Path.GetFullPath(Path.Combine(home.Location, "slurm"));
}
