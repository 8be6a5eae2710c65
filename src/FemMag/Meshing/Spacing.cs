namespace FemMag.Meshing;

/// <summary>The size wanted along one segment, as a step function of its parameter.</summary>
internal sealed class Spacing
{
    private readonly List<double> ends = [0], sizes = [], counts = [0];
    private readonly double length;

    /// <summary>Samples a size, in steps no longer than the given share of it.</summary>
    public Spacing(double length, double share, Func<double, double> sizeAt)
    {
        this.length = length;
        Sample(0, 1, share, sizeAt);
    }

    public int Steps => sizes.Count;

    public double Middle(int step) => (ends[step] + ends[step + 1]) / 2;

    public double Size(int step) => sizes[step];

    public double SizeAt(double t) => sizes[Step(ends, t)];

    /// <summary>How many edges of the wanted size fit between the start and t.</summary>
    public double CountTo(double t)
    {
        int step = Step(ends, t);
        return counts[step] + (t - ends[step]) * length / sizes[step];
    }

    /// <summary>The inverse of <see cref="CountTo"/>.</summary>
    public double Reach(double count)
    {
        int step = Step(counts, count);
        return ends[step] + (count - counts[step]) * sizes[step] / length;
    }

    /// <summary>The interval of a rising list that holds a value.</summary>
    public static int Step(List<double> bounds, double value)
    {
        int low = 0, high = bounds.Count - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (bounds[middle] <= value)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private void Sample(double from, double to, double share, Func<double, double> sizeAt)
    {
        double middle = (from + to) / 2, size = sizeAt(middle);
        if ((to - from) * length > share * size && to - from > 1e-9)
        {
            Sample(from, middle, share, sizeAt);
            Sample(middle, to, share, sizeAt);
            return;
        }

        ends.Add(to);
        sizes.Add(size);
        counts.Add(counts[^1] + (to - from) * length / size);
    }
}
