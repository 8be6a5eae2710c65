namespace FemMag.Studies;

/// <summary>
/// Deals the positions 0 to count − 1 to workers in unbroken runs, so that each solves neighbours. A worker that runs out
/// takes the far half of the longest run that is left.
/// </summary>
internal sealed class PointQueue(int count, int workers)
{
    private readonly (int Next, int End)[] runs =
        [.. Enumerable.Range(0, workers).Select(w => ((int)((long)count * w / workers), (int)((long)count * (w + 1) / workers)))];

    /// <summary>Null when all are taken.</summary>
    public int? Take(int worker)
    {
        lock (runs)
        {
            if (runs[worker].Next == runs[worker].End)
            {
                int longest = Enumerable.Range(0, runs.Length).MaxBy(w => runs[w].End - runs[w].Next);
                (int next, int end) = runs[longest];
                runs[longest].End = (next + end) / 2;
                runs[worker] = ((next + end) / 2, end);
            }

            return runs[worker].Next < runs[worker].End ? runs[worker].Next++ : null;
        }
    }

    /// <summary>Leaves nothing to take.</summary>
    public void Abandon()
    {
        lock (runs)
        {
            Array.Clear(runs);
        }
    }
}
