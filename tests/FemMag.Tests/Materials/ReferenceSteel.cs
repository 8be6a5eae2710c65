using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Tests.Materials;

/// <summary>The law behind cases/oriented-steel-es.csv: H_k = (ν_k + 60·B_other² + 0.025·|B|¹⁴)·B_k + ν_ki·dB_k/dt.</summary>
internal static class ReferenceSteel
{
    public static Vec2 H(Vec2 b, Vec2 rate)
    {
        double saturation = 0.025 * Math.Pow(b.LengthSquared, 7);
        return new(
            (20 + 60 * b.Y * b.Y + saturation) * b.X + 0.06 * rate.X, (150 + 60 * b.X * b.X + saturation) * b.Y + 0.18 * rate.Y);
    }

    /// <summary>B and H at a phase of the sinusoid <paramref name="b"/>.</summary>
    public static (Vec2 B, Vec2 H) At(Phasor2 b, double phase, double frequency)
    {
        (double sin, double cos) = Math.SinCos(phase);
        Vec2 now = cos * b.Re - sin * b.Im;
        return (now, H(now, -Math.Tau * frequency * (sin * b.Re + cos * b.Im)));
    }

    public static Phasor2 Fundamental(Phasor2 b, double frequency = 50)
    {
        Phasor2 sum = default;
        for (int i = 0; i < 32; i++)
        {
            Vec2 h = At(b, Math.Tau * i / 32, frequency).H;
            sum += new Phasor2(Math.Cos(Math.Tau * i / 32) * h, -Math.Sin(Math.Tau * i / 32) * h);
        }

        return 2.0 / 32 * sum;
    }

    public static List<EsRow> Rows(IEnumerable<double> levels, IEnumerable<double> angles, IEnumerable<double> ratios,
        double frequency = 50) =>
    [
        .. from b in levels
           from theta in angles
           from alpha in ratios
           select EsRow.Of(b, theta, alpha,
               Fundamental(new FluxEllipse(b, double.DegreesToRadians(theta), alpha).ToPhasor(), frequency), frequency),
    ];

    public static double[] Steps(double first, double step, double last) =>
        [.. Enumerable.Range(0, (int)Math.Round((last - first) / step) + 1).Select(i => Math.Round(first + i * step, 9))];

    public static Phasor2 RandomFlux(Random random, double low, double high) =>
        System.Numerics.Complex.FromPolarCoordinates(1, Math.Tau * random.NextDouble())
        * new FluxEllipse(low + (high - low) * random.NextDouble(), Math.PI * random.NextDouble(), 2 * random.NextDouble() - 1)
            .ToPhasor();

    public static double Distance(Phasor2 expected, Phasor2 actual) =>
        Math.Sqrt((actual - expected).NormSquared / expected.NormSquared);
}
