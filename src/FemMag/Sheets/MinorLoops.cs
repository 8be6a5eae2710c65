using FemMag.Foundation;

namespace FemMag.Sheets;

/// <summary>
/// Rainflow counting of one period of flux density. An instance is one thread's workspace: it allocates only to grow,
/// and what it returns holds until its next call.
/// </summary>
internal sealed class MinorLoops
{
    // Loops below this share of the major one are round-off.
    private const double Negligible = 1e-9;

    private double[] projection = [], reversals = [], amplitudes = [];
    private int count;

    /// <summary>
    /// The peak amplitudes [T], half of peak to peak, of all loops but the major one. They are counted along the direction of the
    /// largest excursion from the mean and across it. The largest loop of each is left out: the two make up the major locus.
    /// </summary>
    public ReadOnlySpan<double> Amplitudes(ReadOnlySpan<Vec2> b)
    {
        Reserve(b.Length);
        Vec2 peak = LargestExcursion(b).Peak;
        if (peak.LengthSquared == 0)
        {
            return [];
        }

        Vec2 axis = Vec2.FromAngle(peak.Angle);
        foreach (Vec2 direction in (ReadOnlySpan<Vec2>)[axis, axis.Perpendicular])
        {
            for (int i = 0; i < b.Length; i++)
            {
                projection[i] = b[i].Dot(direction);
            }

            Count(projection.AsSpan(0, b.Length), Negligible * peak.Length);
        }

        return amplitudes.AsSpan(0, count);
    }

    /// <summary>The same for alternating flux.</summary>
    public ReadOnlySpan<double> Amplitudes(ReadOnlySpan<double> b)
    {
        Reserve(b.Length);
        double peak = 0;
        foreach (double value in b)
        {
            peak = Math.Max(peak, Math.Abs(value));
        }

        Count(b, Negligible * peak);
        return amplitudes.AsSpan(0, count);
    }

    /// <summary>The mean of a locus, and the largest departure from it.</summary>
    public static (Vec2 Mean, Vec2 Peak) LargestExcursion(ReadOnlySpan<Vec2> b)
    {
        Vec2 sum = default, peak = default;
        foreach (Vec2 sample in b)
        {
            sum += sample;
        }

        Vec2 mean = 1.0 / b.Length * sum;
        foreach (Vec2 sample in b)
        {
            peak = (sample - mean).LengthSquared > peak.LengthSquared ? sample - mean : peak;
        }

        return (mean, peak);
    }

    private void Reserve(int samples)
    {
        count = 0;
        if (projection.Length < samples)
        {
            (projection, reversals, amplitudes) = (new double[samples], new double[samples + 1], new double[samples]);
        }
    }

    // The four-point rule, from the highest sample round to it again. It leaves the major loop on the stack, uncounted.
    private void Count(ReadOnlySpan<double> b, double smallest)
    {
        int start = 0, top = -1;
        for (int i = 1; i < b.Length; i++)
        {
            start = b[i] > b[start] ? i : start;
        }

        double[] r = reversals;
        for (int i = 0; i <= b.Length && b.Length > 0; i++)
        {
            double value = b[start + i < b.Length ? start + i : start + i - b.Length];
            bool continues = top >= 1 && (value - r[top]) * (r[top] - r[top - 1]) >= 0;
            r[continues ? top : ++top] = value;
            while (top >= 3 && Math.Abs(r[top - 1] - r[top - 2]) is var range
                && range <= Math.Abs(r[top] - r[top - 1]) && range <= Math.Abs(r[top - 2] - r[top - 3]))
            {
                if (range > 2 * smallest)
                {
                    amplitudes[count++] = range / 2;
                }

                r[top - 2] = r[top];
                top -= 2;
            }
        }
    }
}
