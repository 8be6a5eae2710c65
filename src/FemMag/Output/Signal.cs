using System.Numerics;
using FemMag.Foundation;
using MathNet.Numerics.IntegralTransforms;

namespace FemMag.Output;

/// <summary>A periodic quantity, given as one peak phasor per ascending harmonic order. Order 0 holds its DC value.</summary>
internal sealed class Signal(IReadOnlyList<int> orders, Complex[] phasors)
{
    // Above this many terms a sum costs more than loading the FFT does.
    private const long DirectSumLimit = 2_000_000;

    public IReadOnlyList<int> Orders => orders;
    public bool IsStatic => orders is [0];
    public double Dc => Of(0).Real;

    /// <summary>The phasor of order 1, or the static value.</summary>
    public Complex Fundamental => IsStatic ? Dc : Of(1);

    /// <summary>The fundamental's peak, or the static value with its sign.</summary>
    public double Amplitude => IsStatic ? Dc : Fundamental.Magnitude;

    public double Rms => Math.Sqrt(MeanProduct(this));

    /// <summary>
    /// The rms of all orders above the first over that of the first, in percent; null where there is no fundamental.
    /// </summary>
    public double? ThdPercent
    {
        get
        {
            double squares = 0, first = Of(1).Magnitude;
            for (int k = 0; k < orders.Count; k++)
            {
                squares += orders[k] > 1 ? phasors[k].Real * phasors[k].Real + phasors[k].Imaginary * phasors[k].Imaginary : 0;
            }

            // A fundamental that is only round-off would give a huge, meaningless figure.
            return first > 1e-9 * Rms ? 100 * Math.Sqrt(squares) / first : null;
        }
    }

    /// <summary>max |x(t)|.</summary>
    public double Peak => PeakLength(this, new(orders, new Complex[orders.Count]));

    /// <summary>
    /// Whether the upper half of the spectrum could still move the waveform by 2% of its rms. It does so where a step has been
    /// cut
    /// off at some order, and the sum then overshoots however high that order is.
    /// </summary>
    public bool Rings => PeakByOrder().Where((_, k) => 2 * orders[k] > orders[^1]).Sum() > 0.02 * Rms;

    /// <summary>Enough samples of a period to draw the highest order, as a power of two.</summary>
    public int SampleCount => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(256, 8 * orders[^1]));

    public static (Signal X, Signal Y) Components(IReadOnlyList<int> orders, Phasor2[] vector)
    {
        Complex[] x = new Complex[vector.Length], y = new Complex[vector.Length];
        for (int k = 0; k < vector.Length; k++)
        {
            (x[k], y[k]) = (vector[k].X, vector[k].Y);
        }

        return (new(orders, x), new(orders, y));
    }

    /// <summary>Of a cosine, in (−180, 180]; 0 for a zero phasor.</summary>
    public static double Degrees(Complex phasor) =>
        phasor.Imaginary == 0 ? (phasor.Real < 0 ? 180 : 0) : double.RadiansToDegrees(phasor.Phase);

    /// <summary>The greatest length that the vector (x(t), y(t)) reaches, on the continuous curve.</summary>
    public static double PeakLength(Signal x, Signal y)
    {
        if (x.Orders is [0 or 1])
        {
            return FluxEllipse.Of(new(x.Fundamental, y.Fundamental)).BMax;
        }

        int count = 4 * x.SampleCount, best = 0;
        double[] xs = x.Samples(count), ys = y.Samples(count);
        for (int i = 1; i < count; i++)
        {
            best = xs[i] * xs[i] + ys[i] * ys[i] > xs[best] * xs[best] + ys[best] * ys[best] ? i : best;
        }

        double Length(double sample) => double.Hypot(x.At(Math.Tau * sample / count), y.At(Math.Tau * sample / count));
        double low = best - 1, high = best + 1;
        while (high - low > 1e-5)
        {
            double third = (high - low) / 3;
            (low, high) = Length(low + third) < Length(high - third) ? (low + third, high) : (low, high - third);
        }

        return Length(low);
    }

    /// <summary>The rms of each order. That of the DC term is its size.</summary>
    public double[] RmsByOrder() =>
        ByOrder((order, phasor) => order == 0 ? Math.Abs(phasor.Real) : phasor.Magnitude / Math.Sqrt(2));

    public double[] PeakByOrder() => ByOrder((order, phasor) => order == 0 ? Math.Abs(phasor.Real) : phasor.Magnitude);

    public double[] DegreesByOrder() => ByOrder((order, phasor) => Degrees(order == 0 ? phasor.Real : phasor));

    /// <summary>The time average of this signal times another with the same orders.</summary>
    public double MeanProduct(Signal other)
    {
        double sum = 0;
        for (int k = 0; k < orders.Count; k++)
        {
            Complex a = phasors[k], b = other[k];
            sum += orders[k] == 0 ? a.Real * b.Real : (a.Real * b.Real + a.Imaginary * b.Imaginary) / 2;
        }

        return sum;
    }

    /// <summary>The value at ωt = <paramref name="angle"/>.</summary>
    public double At(double angle)
    {
        double sum = 0;
        for (int k = 0; k < orders.Count; k++)
        {
            (double sin, double cos) = Math.SinCos(orders[k] * angle);
            sum += phasors[k].Real * cos - phasors[k].Imaginary * sin;
        }

        return sum;
    }

    /// <summary>
    /// One period at <paramref name="count"/> even steps, which must exceed the highest order, and then the first value again.
    /// </summary>
    public double[] Samples(int count)
    {
        double[] values = (long)count * orders.Count > DirectSumLimit ? Transformed(count) : Summed(count);
        values[count] = values[0];
        return values;
    }

    private Complex this[int k] => phasors[k];

    private double[] Summed(int count)
    {
        double[] values = new double[count + 1];
        for (int k = 0; k < orders.Count; k++)
        {
            Complex term = phasors[k], turn = Complex.FromPolarCoordinates(1, Math.Tau * orders[k] / count);
            for (int i = 0; i < count; i++, term *= turn)
            {
                values[i] += term.Real;
            }
        }

        return values;
    }

    private double[] Transformed(int count)
    {
        var terms = new Complex[count];
        for (int k = 0; k < orders.Count; k++)
        {
            terms[orders[k]] = phasors[k];
        }

        Fourier.Inverse(terms, FourierOptions.NoScaling);
        return [.. terms.Select(term => term.Real), 0];
    }

    private double[] ByOrder(Func<int, Complex, double> figure)
    {
        double[] values = new double[orders.Count];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = figure(orders[k], phasors[k]);
        }

        return values;
    }

    private Complex Of(int order)
    {
        for (int k = 0; k < orders.Count && orders[k] <= order; k++)
        {
            if (orders[k] == order)
            {
                return phasors[k];
            }
        }

        return Complex.Zero;
    }
}
