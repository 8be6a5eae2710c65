using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// Goes between the phasors of a vector and its evenly spaced samples in time. The samples lie in pairs at ±t, which share
/// their cosine and sine sums, so one SIMD multiply-add serves two samples of both components. At the few dozen orders of
/// a solve that beats an FFT.
/// </summary>
internal sealed class TimeSampler
{
    private const int Unroll = 4;

    private readonly Harmonics harmonics;
    private readonly int pairs;

    // (cos, cos, sin, sin) by [harmonic][pair], to match a phasor's (Re.X, Re.Y, Im.X, Im.Y).
    private readonly double[] table;

    /// <param name="perPeriod">The least number of samples in a whole period.</param>
    /// <param name="wholePeriod">Whether to sample the second half period even where it mirrors the first.</param>
    public TimeSampler(Harmonics harmonics, int perPeriod, bool wholePeriod = false)
    {
        this.harmonics = harmonics;
        HalfPeriod = harmonics.HalfWave && !wholePeriod;
        int multiple = (HalfPeriod ? 4 : 2) * Unroll;
        pairs = harmonics.IsStatic ? 0 : (perPeriod + multiple - 1) / multiple * Unroll;
        Count = Math.Max(1, 2 * pairs);
        Step = (HalfPeriod ? Math.PI : 2 * Math.PI) / Count;
        table = new double[4 * pairs * harmonics.Count];
        for (int h = 0, at = 0; h < harmonics.Count; h++)
        {
            for (int m = 0; m < pairs; m++, at += 4)
            {
                (double sin, double cos) = Math.SinCos(harmonics.Orders[h] * Phase(pairs + m));
                (table[at], table[at + 1], table[at + 2], table[at + 3]) = (cos, cos, sin, sin);
            }
        }
    }

    public int Count { get; }
    public bool HalfPeriod { get; }

    /// <summary>The fundamental's phase between two samples [rad].</summary>
    public double Step { get; }

    /// <summary>The fundamental's phase ωt at a sample.</summary>
    public double Phase(int sample) => (sample - pairs + 0.5) * Step;

    public void ToSamples(ReadOnlySpan<Phasor2> phasors, Span<Vec2> samples)
    {
        if (pairs == 0)
        {
            samples[0] = phasors[0].Re;
            return;
        }

        Synthesise(
            MemoryMarshal.Cast<Phasor2, double>(phasors[..harmonics.Count]), MemoryMarshal.Cast<Vec2, double>(samples[..Count]));
    }

    public void ToPhasors(ReadOnlySpan<Vec2> samples, Span<Phasor2> phasors)
    {
        if (pairs == 0)
        {
            phasors[0] = new(samples[0], default(Vec2));
            return;
        }

        Analyse(
            MemoryMarshal.Cast<Vec2, double>(samples[..Count]), MemoryMarshal.Cast<Phasor2, double>(phasors[..harmonics.Count]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Synthesise(ReadOnlySpan<double> phasors, Span<double> samples)
    {
        fixed (double* source = phasors, target = samples, start = table)
        {
            for (int m = 0; m < pairs; m += Unroll)
            {
                Vector256<double> a = default, b = default, c = default, d = default;
                double* row = start + 4 * m;
                for (int k = 0; k < phasors.Length; k += 4, row += 4 * pairs)
                {
                    Vector256<double> phasor = Vector256.Load(source + k);
                    a = Vector256.MultiplyAddEstimate(phasor, Vector256.Load(row), a);
                    b = Vector256.MultiplyAddEstimate(phasor, Vector256.Load(row + 4), b);
                    c = Vector256.MultiplyAddEstimate(phasor, Vector256.Load(row + 8), c);
                    d = Vector256.MultiplyAddEstimate(phasor, Vector256.Load(row + 12), d);
                }

                double* later = target + 2 * (pairs + m), earlier = target + 2 * (pairs - 1 - m);
                StorePair(a, later, earlier);
                StorePair(b, later + 2, earlier - 2);
                StorePair(c, later + 4, earlier - 4);
                StorePair(d, later + 6, earlier - 6);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void StorePair(Vector256<double> sums, double* later, double* earlier)
    {
        (sums.GetLower() - sums.GetUpper()).Store(later);
        (sums.GetLower() + sums.GetUpper()).Store(earlier);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Analyse(ReadOnlySpan<double> samples, Span<double> phasors)
    {
        double* folded = stackalloc double[4 * pairs];
        fixed (double* source = samples, target = phasors, start = table)
        {
            for (int m = 0; m < pairs; m++)
            {
                Vector128<double> later = Vector128.Load(source + 2 * (pairs + m));
                Vector128<double> earlier = Vector128.Load(source + 2 * (pairs - 1 - m));
                Vector256.Create(earlier + later, earlier - later).Store(folded + 4 * m);
            }

            double* row = start;
            int[] orders = harmonics.Orders;
            for (int h = 0; h < orders.Length; h++, row += 4 * pairs)
            {
                Vector256<double> a = default, b = default, c = default, d = default;
                for (int k = 0; k < 4 * pairs; k += 4 * Unroll)
                {
                    a = Vector256.MultiplyAddEstimate(Vector256.Load(folded + k), Vector256.Load(row + k), a);
                    b = Vector256.MultiplyAddEstimate(Vector256.Load(folded + k + 4), Vector256.Load(row + k + 4), b);
                    c = Vector256.MultiplyAddEstimate(Vector256.Load(folded + k + 8), Vector256.Load(row + k + 8), c);
                    d = Vector256.MultiplyAddEstimate(Vector256.Load(folded + k + 12), Vector256.Load(row + k + 12), d);
                }

                ((a + b + (c + d)) * ((orders[h] == 0 ? 1.0 : 2.0) / Count)).Store(target + 4 * h);
            }
        }
    }
}
