using System.Numerics;

namespace FemMag.Sheets;

/// <summary>A sheet's B-H curve cut into straight segments, each with its own permeability and excess coefficient.</summary>
internal sealed class Segments
{
    public const int Count = 12;
    private const double Width = 0.2;

    // The front sets in where the curve's slope has fallen to a fifth of its highest, and is complete at a hundredth.
    private const double KneeRatio = 5, SaturationRatio = 100;

    private readonly double[] permeabilities = new double[Count], excess = new double[Count];
    private readonly double knee, saturation;

    public Segments(Sheet sheet)
    {
        for (int i = 0; i < Count; i++)
        {
            permeabilities[i] = Width / (sheet.Curve.At((i + 1) * Width) - sheet.Curve.At(i * Width));
            excess[i] = sheet.Excess?.At(Centre(i)) ?? 0;
        }

        knee = Reaches(sheet.Curve, KneeRatio);
        saturation = Math.Max(Reaches(sheet.Curve, SaturationRatio), knee + 0.1);
    }

    public static int Of(double b) => (int)Math.Min(Math.Abs(b) / Width, Count - 1);

    public static double Centre(int segment) => (segment + 0.5) * Width;

    /// <summary>√(σ·G·S·V0) of a segment.</summary>
    public double Excess(int segment) => excess[segment];

    /// <summary>
    /// The saturated front's share of the eddy field. It rises smoothly from 0 to 1 as the amplitude passes the knee.
    /// </summary>
    public double FrontShare(double amplitude)
    {
        double s = Math.Clamp((amplitude - knee) / (saturation - knee), 0, 1);
        return s * s * (3 - 2 * s);
    }

    /// <summary>
    /// Whether the skin effect takes the surface past the knee. The segments go by the mean flux density, and then give too
    /// little.
    /// </summary>
    public bool SurfaceSaturates(double amplitude, double skinDepths) =>
        skinDepths > 3 && amplitude * skinDepths / Math.Sqrt(2) > knee;

    /// <summary>A harmonic's eddy field over its dB/dt: (x/tanh x − 1)/(jωμ), which is σd²/12 at low frequency.</summary>
    public Complex Admittance(int segment, double frequency, double sigmaD2)
    {
        double xi = Math.Sqrt(Math.PI * frequency * sigmaD2 * permeabilities[segment]);
        var squared = new Complex(0, xi * xi / 2);
        if (xi < 0.6)
        {
            return sigmaD2 / 12 * (1 + squared * (-1.0 / 15 + squared * (2.0 / 315 - squared / 1575)));
        }

        Complex x = new(xi / 2, xi / 2), decay = xi > 20 ? 0 : Complex.Exp(-2 * x);
        return sigmaD2 / 4 * (x * (1 + decay) / (1 - decay) - 1) / squared;
    }

    // The flux density past which dH/dB is that many times its least. A linear sheet never gets there.
    private double Reaches(OddCurve curve, double ratio)
    {
        const double Step = 0.01, Never = 1000;
        double steepest = permeabilities.Max();
        for (double b = Centre(Array.IndexOf(permeabilities, steepest)); b < Count * Width; b += Step)
        {
            if ((curve.At(b + Step) - curve.At(b)) / Step * steepest > ratio)
            {
                return b;
            }
        }

        return ratio == KneeRatio ? Never : Count * Width;
    }
}
