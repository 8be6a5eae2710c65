using System.Numerics;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Machines;

/// <summary>
/// The positions from which one part's spectrum is taken. They are evenly spaced over whole periods of that part, or over
/// half a period where the second half mirrors the first.
/// </summary>
/// <param name="First">Among all the positions.</param>
/// <param name="PerPeriod">Positions in one period of the part.</param>
/// <param name="Rate">The part's periods in one electrical period.</param>
internal sealed record Sampling(int First, int Count, int PerPeriod, double Rate)
{
    // More orders than this only cost time.
    private const int MostOrders = 499;

    /// <summary>Of a part whose field does not change.</summary>
    public static Sampling Steady(int count) => new(0, count, 1, 0);

    public bool HalfWave => Count < PerPeriod;

    /// <summary>All that the positions resolve.</summary>
    public int[] Orders =>
        [.. Enumerable.Range(0, Math.Min((PerPeriod - 1) / 2, MostOrders) + 1).Where(order => !HalfWave || order % 2 == 1)];

    public Harmonics At(double electricalFrequency) => new(Rate * electricalFrequency, Orders);

    /// <summary>The peak phasors of many signals, order after order.</summary>
    /// <param name="values">By position, all of them, and signal.</param>
    public Complex[] Spectra(IReadOnlyList<double[]> values)
    {
        int[] orders = Orders;
        int size = values[First].Length;
        Vec2[] turns = [.. Enumerable.Range(0, PerPeriod).Select(i => Vec2.FromAngle(-Math.Tau * i / PerPeriod))];
        var spectra = new Complex[orders.Length * size];
        Workers.ForRanges(size, 512, (from, to) =>
        {
            double[] re = new double[to - from], im = new double[to - from];
            for (int n = 0; n < orders.Length; n++)
            {
                for (int i = 0; i < Count; i++)
                {
                    Vec2 weight = (orders[n] == 0 ? 1.0 : 2.0) / Count * turns[(int)((long)orders[n] * i % PerPeriod)];
                    AddScaled(re, weight.X, values[First + i].AsSpan(from, to - from));
                    AddScaled(im, weight.Y, values[First + i].AsSpan(from, to - from));
                }

                for (int k = 0; k < re.Length; k++)
                {
                    (spectra[n * size + from + k], re[k], im[k]) = (new(re[k], im[k]), 0, 0);
                }
            }
        });
        return spectra;
    }

    private static void AddScaled(Span<double> sum, double scale, ReadOnlySpan<double> values)
    {
        int k = 0;
        for (; k + Vector<double>.Count <= sum.Length; k += Vector<double>.Count)
        {
            (new Vector<double>(sum[k..]) + scale * new Vector<double>(values[k..])).CopyTo(sum[k..]);
        }

        for (; k < sum.Length; k++)
        {
            sum[k] += scale * values[k];
        }
    }
}
