using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>The ellipse and the E&amp;S coefficients of one record.</summary>
/// <param name="Noise">The standard deviation of H's phasor over B_max [m/H].</param>
/// <param name="FluxNoise">That of B's phasor over B_max.</param>
/// <param name="Distortion">The harmonics of B over its fundamental.</param>
internal sealed record MeasuredLocus(EsRow Row, double Noise, double FluxNoise, double Distortion)
{
    private const int MostHarmonics = 25, FewestPerPeriod = 12;

    // Below this share of B_max, a component of B is too small to carry the energy of its own harmonics.
    private const double SmallComponent = 0.1;

    /// <param name="fundamentalOnly">
    /// Whether to take the fundamental of H over that of B, rather than the energy and loss integrals.
    /// </param>
    public static MeasuredLocus Of(TesterRecord record, bool fundamentalOnly)
    {
        (double[] weights, int harmonics) = Quadrature(record);
        Phasor2[] b = Spectrum(record, record.B, weights, harmonics), h = Spectrum(record, record.H, weights, harmonics);
        var ellipse = FluxEllipse.Of(b[1]);
        double fluxNoise = NoiseOf(b), rest = b.Skip(2).Sum(phasor => phasor.NormSquared);
        if (!(ellipse.BMax > 1e-6 && rest < b[1].NormSquared))
        {
            throw new InputException(record.Where,
                $"the B of this record is no sinusoid of {record.Frequency:G6} Hz. Check its time column and frequency.");
        }

        // By Parseval, ∫H·B and ∫H·dB/dt are sums over the harmonics. Those of B that are only noise are left out.
        Complex extraX = 0, extraY = 0;
        for (int n = 3; n <= harmonics && !fundamentalOnly; n += 2)
        {
            extraX += Products(h[n].X, b[n].X, n, fluxNoise);
            extraY += Products(h[n].Y, b[n].Y, n, fluxNoise);
        }

        (extraX, extraY) = b[1].X.Magnitude < SmallComponent * ellipse.BMax ? (0, extraX + extraY)
            : b[1].Y.Magnitude < SmallComponent * ellipse.BMax ? (extraX + extraY, 0)
            : (extraX, extraY);
        Complex Field(Complex fundamental, Complex extra, Complex flux) =>
            extra == 0 ? fundamental : fundamental + extra / Complex.Conjugate(flux);

        // Time is shifted so that B lies on its major axis at time 0.
        Complex start = b[1].Turned(Vec2.FromAngle(-ellipse.Theta)).X / ellipse.BMax;
        Phasor2 field = Complex.Conjugate(start) * new Phasor2(Field(h[1].X, extraX, b[1].X), Field(h[1].Y, extraY, b[1].Y));
        EsRow row = EsRow.Of(ellipse.BMax, double.RadiansToDegrees(ellipse.Theta), ellipse.Alpha, field, record.Frequency) with
        {
            Where = record.Where,
        };
        return new(row, NoiseOf(h) / ellipse.BMax, fluxNoise / ellipse.BMax, Math.Sqrt(rest / b[1].NormSquared));
    }

    private static Complex Products(Complex h, Complex b, int order, double noise) =>
        b.Magnitude > 4 * noise && h * Complex.Conjugate(b) is var product
            ? new Complex(product.Real, order * product.Imaginary)
            : 0;

    // A steel without bias has no even harmonics, so they show the noise on each part of each phasor.
    private static double NoiseOf(Phasor2[] spectrum) =>
        Math.Sqrt(spectrum.Where((_, n) => n > 0 && n % 2 == 0).Average(phasor => phasor.NormSquared) / 4);

    // The trapezoidal rule over the record's whole periods, closed on itself. Its weights sum to 1.
    private static (double[] Weights, int Harmonics) Quadrature(TesterRecord record)
    {
        double[] time = record.Time;
        double covered = (record.Span + record.Step) * record.Frequency;
        double periods = Math.Floor(covered + 0.6 * record.Step * record.Frequency + 0.002);
        double window = periods / record.Frequency;
        int count = time.Count(t => t - time[0] < window - 0.01 * record.Step);
        if (periods < 1 || count < FewestPerPeriod * periods)
        {
            throw new InputException(
                record.Where, $"this record has {time.Length} samples over {covered:G3} periods of {record.Frequency:G6} Hz. "
                + $"It needs a whole period, with at least {FewestPerPeriod} samples in each.");
        }

        double[] weights = new double[count];
        for (int i = 0; i < count; i++)
        {
            double next = i + 1 < count ? time[i + 1] : time[0] + window, last = i > 0 ? time[i - 1] : time[count - 1] - window;
            weights[i] = (next - last) / (2 * window);
        }

        return (weights, Math.Min(MostHarmonics, (int)(count / periods - 1) / 2));
    }

    private static Phasor2[] Spectrum(TesterRecord record, Vec2[] signal, double[] weights, int harmonics)
    {
        Vec2 offset = default;
        for (int i = 0; i < weights.Length; i++)
        {
            offset += weights[i] * signal[i];
        }

        var spectrum = new Phasor2[harmonics + 1];
        for (int i = 0; i < weights.Length; i++)
        {
            Vec2 step = Vec2.FromAngle(-Math.Tau * record.Frequency * (record.Time[i] - record.Time[0])), turn = step;
            Vec2 value = 2 * weights[i] * (signal[i] - offset);
            for (int n = 1; n <= harmonics; n++, turn = turn.Turned(step))
            {
                spectrum[n] += new Phasor2(turn.X * value, turn.Y * value);
            }
        }

        return spectrum;
    }
}
