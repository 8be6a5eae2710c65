using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>Solves points on all cores, and journals each as it is finished.</summary>
/// <param name="stop">Abandons the solves in hand, at their next step.</param>
internal sealed class PointSolver(StudyInputs inputs, string folder, CancellationToken stop)
{
    /// <summary>Told how many points are finished, at every step of every solve and from any thread.</summary>
    public Action<int>? Progress { get; init; }

    /// <param name="points">In the order to solve them.</param>
    public void Solve(IReadOnlyList<StudyPoint> points)
    {
        // A rotor's positions use the cores themselves, and one session keeps their field from speed to speed.
        int workers = points.Any(point => point.RotorSpeed is not null) ? 1 : Math.Min(Workers.Available, points.Count);
        int finished = 0;
        var queue = new PointQueue(points.Count, workers);
        using var journal = new JournalWriter(folder);
        void Step(string? _)
        {
            stop.ThrowIfCancellationRequested();
            Progress?.Invoke(Volatile.Read(ref finished));
        }

        Workers.For(workers, worker =>
        {
            var session = new SolveSession(new() { Progress = Step });
            try
            {
                while (queue.Take(worker) is { } next)
                {
                    journal.Append(points[next].Fingerprint, Outcome(session, Reload(points[next])));
                    Interlocked.Increment(ref finished);
                    Step(null);
                }
            }
            catch (OperationCanceledException)
            {
                // The caller knows that it asked to stop.
            }
            finally
            {
                queue.Abandon();
            }
        });
    }

    private static PointOutcome Outcome(SolveSession session, Device device)
    {
        try
        {
            return new(PointOutcome.Ok, ResultKeys.Flatten(session.Run(device)));
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            return new(e switch
            {
                InputException => e.Message,
                ConvergenceException => $"no convergence: {e.Message}",
                OutOfMemoryException => "out of memory. Use fewer --threads or a coarser mesh, and --retry.",
                _ => $"a fault in FemMag itself: {e.Message}",
            }, []);
        }
    }

    // Devices are not kept from the first reading, so that memory does not grow with the points.
    private Device Reload(StudyPoint point)
    {
        const string Advice = "The study has stopped, so as not to mix old results with new. Run it again.";
        try
        {
            (Device device, Fingerprint fingerprint) = inputs.Load(point.Index);
            return fingerprint == point.Fingerprint
                ? device
                : throw new InputException("the case's files have changed since the study began.");
        }
        catch (InputException e)
        {
            throw new InputException(e.Where, $"{e.Cause} {Advice}");
        }
    }
}
