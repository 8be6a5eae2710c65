namespace FemMag.Sheets;

/// <summary>
/// One period of a sheet's mean flux density, cut into time steps over each of which it is straight. It is filled again and
/// again, and allocates only to grow.
/// </summary>
internal sealed class FluxSteps
{
    private double[] times = new double[129], flux = new double[129];
    private double steepest;

    /// <summary>The number of steps. There is one more point, which repeats the first.</summary>
    public int Count { get; private set; }

    /// <summary>Fractions of the period, from 0 to 1.</summary>
    public ReadOnlySpan<double> Times => times.AsSpan(0, Count + 1);

    /// <summary>[T]</summary>
    public ReadOnlySpan<double> B => flux.AsSpan(0, Count + 1);

    /// <summary>Half of peak to peak [T].</summary>
    public double Amplitude { get; private set; }

    /// <summary>Midway between the extremes [T].</summary>
    public double Bias { get; private set; }

    /// <summary>The rms of dB/dt, with time in periods [T].</summary>
    public double RmsRate { get; private set; }

    /// <summary>Whether the swing is too small to tell from round-off.</summary>
    public bool IsConstant => Amplitude < 1e-9;

    /// <summary>
    /// The order of the sinusoid of this amplitude that is as steep: 1 for a sinusoid, and much more for a short pulse.
    /// </summary>
    public double Steepness { get; private set; }

    /// <summary>How often dB/dt swings, weighted by how far: about the carrier ratio for PWM. At least the steepness.</summary>
    public double Switching { get; private set; }

    /// <summary>The point nearest to <see cref="Bias"/>, where a run has the shortest transient.</summary>
    public int Start { get; private set; }

    /// <summary>Whether the second half of the steps mirrors the first, so that half a period tells all.</summary>
    public bool IsHalfWaveSymmetric { get; private set; }

    public FluxSteps Sinusoid(double amplitude, int steps) => Sample(t => amplitude * Math.Sin(Math.Tau * t), steps);

    /// <summary>Fills from a smooth function of the fraction of the period.</summary>
    public FluxSteps Sample(Func<double, double> b, int steps)
    {
        Begin(b(0));
        for (int i = 1; i <= steps; i++)
        {
            Add((double)i / steps, b((double)i / steps));
        }

        return End();
    }

    /// <summary>
    /// Fills from straight lines, each cut so that no step is longer than 1/<paramref name="steps"/> of the period.
    /// </summary>
    /// <param name="afterCorner">The least number of steps on a line that starts with a sharp change of dB/dt.</param>
    public FluxSteps Subdivide(PeriodicCurve curve, int steps, int afterCorner)
    {
        (double[] t, double[] b) = curve;
        double Slope(int i) => (b[i + 1] - b[i]) / (t[i + 1] - t[i]);
        double corner = 0.25 * Enumerable.Range(0, t.Length - 1).Max(i => Math.Abs(Slope(i)));
        Begin(b[0]);
        for (int i = 0; i < t.Length - 1; i++)
        {
            // Steps start short after a corner, to follow the skin of current that it launches.
            bool sharp = Math.Abs(Slope(i) - Slope(i > 0 ? i - 1 : t.Length - 2)) > corner;
            int parts = (int)Math.Ceiling((t[i + 1] - t[i]) * steps - 1e-6);
            parts = sharp ? Math.Max(parts * 3 / 2, afterCorner) : Math.Max(parts, 1);
            for (int k = 1; k <= parts; k++)
            {
                double share = sharp ? Math.Pow((double)k / parts, 1.5) : (double)k / parts;
                Add(t[i] + share * (t[i + 1] - t[i]), b[i] + share * (b[i + 1] - b[i]));
            }
        }

        return End();
    }

    /// <summary>
    /// Fills from evenly spaced samples, joining neighbours whose slopes are nearly the same, up to 1/<paramref name="steps"/>
    /// of the period. Every reversal is kept, and the mean square of dB/dt changes by under 0.3%.
    /// </summary>
    public FluxSteps Thin(ReadOnlySpan<double> samples, int steps)
    {
        int n = samples.Length;
        double squares = 0, asymmetry = n % 2;
        for (int i = 0; i < n; i++)
        {
            double rise = samples[i + 1 < n ? i + 1 : 0] - samples[i];
            squares += rise * rise;
            asymmetry = Math.Max(asymmetry, i < n / 2 ? Math.Abs(samples[i] + samples[i + n / 2]) : 0);
        }

        double rms = Math.Sqrt(squares / n);
        bool mirrored = asymmetry < 1e-6 * rms;
        int end = mirrored ? n / 2 : n, longest = Math.Max(n / steps, 1), length = longest;
        Begin(samples[0]);
        for (int i = 0; i < end;)
        {
            double least = double.MaxValue, most = double.MinValue;
            for (int from = i; i < Math.Min(end, from + length); i++)
            {
                double rise = samples[i + 1 < n ? i + 1 : 0] - samples[i];
                (least, most) = (Math.Min(least, rise), Math.Max(most, rise));
                if (most - least > 0.1 * rms || least * most < 0)
                {
                    break;
                }
            }

            // Steps start short after a sharp corner, as in Subdivide.
            Add((double)i / n, samples[i % n]);
            length = most - least > 0.3 * rms ? Math.Max(longest / 6, 1) : Math.Min(2 * length, longest);
        }

        for (int i = 1, half = Count; mirrored && i <= half; i++)
        {
            Add(times[i] + 0.5, -flux[i]);
        }

        return End();
    }

    /// <summary>dB/dt over a step, with time in periods. Steps are counted round the period.</summary>
    public double Rate(int step)
    {
        step = step < 0 ? step + Count : step >= Count ? step - Count : step;
        return (flux[step + 1] - flux[step]) / (times[step + 1] - times[step]);
    }

    /// <summary>Whether dB/dt jumps at a point, rather than changing as a sampled smooth curve does.</summary>
    public bool IsCorner(int point) => Math.Abs(Rate(point) - Rate(point - 1)) > 0.15 * steepest;

    private void Begin(double b) => (Count, times[0], flux[0]) = (0, 0, b);

    private void Add(double time, double b)
    {
        if (++Count == times.Length)
        {
            Array.Resize(ref times, 2 * Count);
            Array.Resize(ref flux, 2 * Count);
        }

        (times[Count], flux[Count]) = (time, b);
    }

    private FluxSteps End()
    {
        (times[Count], flux[Count]) = (1, flux[0]);
        double lowest = flux[0], highest = flux[0], squares = 0, travel = 0, swings = 0, previous = Rate(-1);
        steepest = 0;
        for (int i = 0; i < Count; i++)
        {
            double rate = Rate(i);
            (lowest, highest) = (Math.Min(lowest, flux[i]), Math.Max(highest, flux[i]));
            squares += rate * rate * (times[i + 1] - times[i]);
            travel += Math.Abs(flux[i + 1] - flux[i]);
            swings += Math.Abs(rate - previous);
            (steepest, previous) = (Math.Max(steepest, Math.Abs(rate)), rate);
        }

        (Amplitude, Bias, RmsRate) = ((highest - lowest) / 2, (highest + lowest) / 2, Math.Sqrt(squares));
        Steepness = IsConstant ? 1 : squares / travel / (Math.PI * Math.PI / 2 * Amplitude);
        Switching = IsConstant ? 1 : Math.Max(swings / (4 * steepest), Steepness);
        (Start, IsHalfWaveSymmetric) = (0, Count % 2 == 0);
        for (int i = 0, half = Count / 2; i < Count; i++)
        {
            Start = Math.Abs(flux[i] - Bias) < Math.Abs(flux[Start] - Bias) ? i : Start;
            IsHalfWaveSymmetric &= i >= half
                || (Math.Abs(flux[i] + flux[i + half]) <= 1e-5 * Amplitude && Math.Abs(times[i + half] - times[i] - 0.5) < 1e-9);
        }

        return this;
    }
}
