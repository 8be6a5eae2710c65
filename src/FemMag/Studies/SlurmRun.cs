using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>Runs a study as a Slurm job array. The nodes must see the study's folder, the case's files and the program.</summary>
internal sealed class SlurmRun(StudyFolder home)
{
    // Enough to pay for a task's start and its first, cold solve.
    private const int PointsPerTask = 10, FewestTasks = 4;
    private const int MostFailedLooks = 8;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5), LongestPause = TimeSpan.FromSeconds(30);

    /// <summary>What starts femmag: the program, and any arguments before the command's name.</summary>
    public required IReadOnlyList<string> Program { get; init; }

    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>How many tasks to share the points among; null chooses.</summary>
    public int? Tasks { get; init; }

    /// <summary>
    /// Submits those of the points that are neither finished nor in a task that is still queued, and says what it did.
    /// </summary>
    public string Submit(IEnumerable<StudyPoint> points, bool retry)
    {
        using FileStream turn = home.TakeTurn();

        // The queue first: a task that leaves it after this has its points counted one way or the other.
        HashSet<int> queued = QueuedPoints();
        home.Journal.Refresh();
        StudyPoint[] unfinished = home.Missing(points, retry);
        StudyPoint[] missing = [.. unfinished.Where(point => !queued.Contains(point.Index))];
        string waiting = unfinished.Length > missing.Length
            ? $" {StudyDigest.Points(unfinished.Length - missing.Length)} already queued."
            : "";
        if (missing.Length == 0)
        {
            return $"Nothing to submit.{waiting}";
        }

        int limit = SlurmClient.ArrayLimit();
        int tasks =
            Math.Clamp(Tasks ?? Math.Max(FewestTasks, missing.Length / PointsPerTask), 1, Math.Clamp(limit, 1, missing.Length));
        var submission =
            SlurmSubmission.Create(home, Enumerable.Range(0, tasks).Select(task => SolveOrder.Share(missing, task, tasks)));

        // Slurm would expand a '%' in the path of a log, so the script opens its own.
        string job = SlurmClient.Submit([
            "--output=/dev/null", .. SbatchOptions, $"--job-name={submission.JobName}",
            .. limit > 0 ? [$"--array=0-{tasks - 1}"] : Array.Empty<string>(),
            submission.ScriptPath, submission.Folder, .. Program]);
        return $"Submitted job {job}: {StudyDigest.Points(missing.Length)} in {tasks} task{(tasks == 1 ? "" : "s")}.{waiting}";
    }

    /// <summary>
    /// Returns when none of the study's tasks is queued, or when told to stop. The jobs then go on by themselves.
    /// </summary>
    /// <param name="looked">Called after each look at the journal.</param>
    public void Wait(Action looked, CancellationToken stop)
    {
        string[] jobs = [.. SlurmSubmission.Of(home).Select(submission => submission.JobName)];
        int failedLooks = 0;
        for (TimeSpan pause = FirstPause; !stop.IsCancellationRequested; pause = pause < LongestPause ? 1.15 * pause : pause)
        {
            try
            {
                if (SlurmClient.Queued(jobs).Count == 0)
                {
                    return;
                }

                failedLooks = 0;
            }
            catch (InputException e)
            {
                // A busy controller times out now and then.
                if (++failedLooks == MostFailedLooks)
                {
                    throw new InputException($"{e.Message} The jobs go on, and the same command waits for them again.");
                }
            }

            stop.WaitHandle.WaitOne(pause);
            home.Journal.Refresh();
            looked();
        }
    }

    private HashSet<int> QueuedPoints()
    {
        Dictionary<string, SlurmSubmission> byJob = SlurmSubmission.Of(home).ToDictionary(submission => submission.JobName);
        return
        [
            .. from job in SlurmClient.Queued(byJob.Keys).GroupBy(queued => queued.Job, queued => queued.Task)
               let tasks = byJob[job.Key].Tasks()
               from task in job
               from point in tasks.ElementAtOrDefault(task) ?? []
               select point,
        ];
    }
}
