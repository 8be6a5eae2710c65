using System.Numerics;

namespace FemMag.Sheets;

/// <summary>One period of straight lines. A time given twice is a jump, and so is a last value unlike the first.</summary>
/// <param name="Times">Fractions of the period, never falling, from 0 to 1.</param>
internal sealed record PeriodicCurve(double[] Times, double[] Values)
{
    /// <summary>The curve through samples whose times span exactly one period, in any unit and from any start.</summary>
    public static PeriodicCurve Through(IReadOnlyList<double> times, IReadOnlyList<double> values) =>
        new([.. times.Select(t => (t - times[0]) / (times[^1] - times[0]))], [.. values]);

    public double Mean
    {
        get
        {
            double sum = 0;
            for (int i = 1; i < Times.Length; i++)
            {
                sum += (Times[i] - Times[i - 1]) * (Values[i] + Values[i - 1]) / 2;
            }

            return sum;
        }
    }

    /// <summary>The value at a fraction of the period; at a jump, the value after it.</summary>
    public double At(double time)
    {
        time -= Math.Floor(time);
        int low = 0, high = Times.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = Times[middle] <= time ? (middle, high) : (low, middle);
        }

        double span = Times[high] - Times[low];
        return span > 0 ? Values[low] + (Values[high] - Values[low]) * (time - Times[low]) / span : Values[high];
    }

    /// <summary>The exact Fourier series as peak cosine phasors by order; [0] is the mean.</summary>
    public Complex[] Spectrum(int highest)
    {
        var spectrum = new Complex[highest + 1];
        for (int i = 0; i < Times.Length; i++)
        {
            // Each piece of the derivative is a box, whose transform is a sinc. This form keeps its digits on short steps.
            bool closing = i == Times.Length - 1;
            double rise = Values[closing ? 0 : i + 1] - Values[i], width = closing ? 0 : Times[i + 1] - Times[i];
            if (rise == 0)
            {
                continue;
            }

            Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * (Times[i] + width / 2)), delay = 1;
            Complex widen = Complex.FromPolarCoordinates(1, Math.PI * width), spread = 1;
            for (int n = 1; n <= highest; n++)
            {
                delay *= turn;
                spread *= widen;
                spectrum[n] += rise * (width > 0 ? spread.Imaginary / (Math.PI * n * width) : 1) * delay;
            }
        }

        for (int n = 1; n <= highest; n++)
        {
            spectrum[n] /= new Complex(0, Math.PI * n);
        }

        spectrum[0] = Mean;
        return spectrum;
    }

    /// <summary>
    /// The integral of a curve made of flat steps, such as a converter's voltage, over fractions of the period.
    /// The curve's mean is taken out first, so that the integral closes.
    /// </summary>
    public PeriodicCurve IntegralOfSteps()
    {
        List<double> times = [0], values = [0];
        double mean = Mean;
        for (int i = 1; i < Times.Length; i++)
        {
            if (Times[i] > times[^1])
            {
                values.Add(values[^1] + (Times[i] - times[^1]) * (Values[i] - mean));
                times.Add(Times[i]);
            }
        }

        values[^1] = 0;
        return new([.. times], [.. values]);
    }
}
