using System.Runtime.CompilerServices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>The point of a path that is farthest from, or nearest to, its centre, and the fundamental's phase there.</summary>
internal readonly record struct Extreme(Vec2 B, double Phase);

/// <summary>The extremes of |B(t)|, taken from the continuous curve: samples alone miss the zero crossing.</summary>
/// <param name="Moment">
/// Twice the time average of B⊗B. Its major axis is the path's direction: that of the peak would jump between rival peaks.
/// </param>
internal readonly record struct FluxPath(Extreme Farthest, Extreme Nearest, Tensor2 Moment)
{
    public double Peak => Farthest.B.Length;

    public FluxLocus Locus(double permeability)
    {
        double peak = Peak, theta = Math.Atan2(2 * Moment.Xy, Moment.Xx - Moment.Yy) / 2;
        return new(peak, peak > 0 ? Math.Min(1, Nearest.B.Length / peak) : 0, theta < 0 ? theta + Math.PI : theta, permeability);
    }

    /// <summary>The path less its DC part. The sampler only brackets the extremes.</summary>
    [SkipLocalsInit]
    public static FluxPath Of(Harmonics harmonics, TimeSampler sampler, ReadOnlySpan<Phasor2> b)
    {
        if (harmonics.IsStatic)
        {
            return default;
        }

        if (harmonics.Count - harmonics.Fundamental == 1)
        {
            return OfEllipse(b[^1], harmonics.Highest);
        }

        Span<Vec2> samples = stackalloc Vec2[sampler.Count];
        sampler.ToSamples(b, samples);
        Vec2 centre = harmonics.Orders[0] == 0 ? b[0].Re : default;
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] -= centre;
        }

        Tensor2 moment = default;
        for (int n = harmonics.Fundamental; n < b.Length; n++)
        {
            moment += b[n].Moment;
        }

        return new(
            Search(harmonics, sampler, b, samples, default, 1), Search(harmonics, sampler, b, samples, default, -1), moment);
    }

    /// <summary>max |B(t)| with the DC part left in.</summary>
    [SkipLocalsInit]
    public static double PeakWithBias(Harmonics harmonics, TimeSampler sampler, ReadOnlySpan<Phasor2> b)
    {
        if (harmonics.IsStatic)
        {
            return b[0].Re.Length;
        }

        Span<Vec2> samples = stackalloc Vec2[sampler.Count];
        sampler.ToSamples(b, samples);
        return Search(harmonics, sampler, b, samples, harmonics.Orders[0] == 0 ? b[0].Re : default, 1).B.Length;
    }

    public static FluxPath OfEllipse(in Phasor2 b, int order = 1)
    {
        double phase = Math.Atan2(-2 * b.Re.Dot(b.Im), b.Re.LengthSquared - b.Im.LengthSquared) / 2;
        (double sin, double cos) = Math.SinCos(phase);
        Vec2 major = cos * b.Re - sin * b.Im, minor = -sin * b.Re - cos * b.Im;
        return new(new(major, phase / order), new(minor, (phase + Math.PI / 2) / order), b.Moment);
    }

    // Polishes every sampled extreme that could still be the best, so that the answer is continuous in the phasors.
    private static Extreme Search(
        Harmonics harmonics, TimeSampler sampler, ReadOnlySpan<Phasor2> b, ReadOnlySpan<Vec2> samples, Vec2 bias, int sign)
    {
        int count = samples.Length, first = 0;
        for (int i = 1; i < count; i++)
        {
            first = sign * samples[i].LengthSquared > sign * samples[first].LengthSquared ? i : first;
        }

        Extreme best = Polish(harmonics, b, bias, sampler.Phase(first), sampler.Step, sign);
        double wrap = sampler.HalfPeriod ? -1 : 1;
        for (int i = 0; i < count; i++)
        {
            Vec2 before = i > 0 ? samples[i - 1] : wrap * samples[^1], after = i + 1 < count ? samples[i + 1] : wrap * samples[0];
            double here = sign * samples[i].LengthSquared, left = sign * before.LengthSquared, right = sign * after.LengthSquared;

            // A parabola through three samples rises past the middle one by an eighth of this margin at most.
            if (i != first && here > left && here >= right && 3 * here - left - right > sign * best.B.LengthSquared)
            {
                Extreme rival = Polish(harmonics, b, bias, sampler.Phase(i), sampler.Step, sign);
                best = sign * rival.B.LengthSquared > sign * best.B.LengthSquared ? rival : best;
            }
        }

        return best;
    }

    // Newton's method on d|B|²/dt = 0, kept within one sample of the start.
    private static Extreme Polish(Harmonics harmonics, ReadOnlySpan<Phasor2> b, Vec2 bias, double phase, double reach, int sign)
    {
        double low = phase - reach, high = phase + reach;
        for (int i = 0; ; i++)
        {
            (Vec2 value, Vec2 rate, Vec2 bend) = At(harmonics, b, phase);
            value += bias;
            double slope = value.Dot(rate), step = -slope / (rate.LengthSquared + value.Dot(bend));
            (low, high) = sign * slope > 0 ? (phase, high) : (low, phase);
            if (Math.Abs(step) < 1e-4 * reach)
            {
                return new(value + step * rate + step * step / 2 * bend, phase + step);
            }

            if (slope == 0 || i == 20)
            {
                return new(value, phase);
            }

            phase = phase + step > low && phase + step < high ? phase + step : (low + high) / 2;
        }
    }

    private static (Vec2 Value, Vec2 Rate, Vec2 Bend) At(Harmonics harmonics, ReadOnlySpan<Phasor2> b, double phase)
    {
        Vec2 value = default, rate = default, bend = default;
        var turns = new PhaseWalk(phase);
        for (int h = harmonics.Fundamental; h < b.Length; h++)
        {
            int order = harmonics.Orders[h];
            Vec2 turn = turns.To(order), part = turn.X * b[h].Re - turn.Y * b[h].Im;
            value += part;
            rate -= order * (turn.Y * b[h].Re + turn.X * b[h].Im);
            bend -= (double)order * order * part;
        }

        return (value, rate, bend);
    }
}

/// <summary>(cos nφ, sin nφ) for ascending orders n, by turning the last one.</summary>
internal struct PhaseWalk(double phase)
{
    private readonly Vec2 unit = Vec2.FromAngle(phase);
    private Vec2 turn = new(1, 0);
    private int reached;

    public Vec2 To(int order)
    {
        if (order - reached > 8)
        {
            (turn, reached) = (Vec2.FromAngle(order * phase), order);
        }

        for (; reached < order; reached++)
        {
            turn = turn.Turned(unit);
        }

        return turn;
    }
}
