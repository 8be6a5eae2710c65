using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>A loss model for alternating flux at an angle of 0° to 90° from the rolling direction.</summary>
internal sealed record DirectionModel(double Angle, ILossModel Model);

/// <summary>
/// Losses given in several directions, joined over cos 2θ by a curve that never leaves the range of its neighbours, so the
/// loss is never negative. Circular flux has r times the mean hysteresis loss of the first and last directions.
/// </summary>
/// <param name="Directions">At least two, by rising angle.</param>
internal sealed record DirectionalLoss(DirectionModel[] Directions, RotationalFactor Rotation) : ILossModel
{
    // sin²θ of each direction, which is linear in cos 2θ.
    private readonly double[] nodes = Array.ConvertAll(
        Directions, direction => Math.Pow(Math.Sin(double.DegreesToRadians(direction.Angle)), 2));

    public string Name => "bertotti (by direction)";

    public double Hysteresis(in FluxLocus locus, double frequency)
    {
        FluxLocus alternating = locus with { Circularity = 0 };
        Span<double> values = stackalloc double[nodes.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = Directions[k].Model.Hysteresis(alternating, frequency);
        }

        // The minor axis brings in the other directions as the square of its size.
        double sine = Math.Sin(locus.Theta), round = locus.Circularity * locus.Circularity;
        return Rotation.Gain(locus) * ((1 - round) * Join(values, sine * sine) + round * (values[0] + values[^1]) / 2);
    }

    public (double Eddy, double Excess) Dynamic(in FluxLocus locus, in Phasor2 b, double frequency)
    {
        if (b.NormSquared == 0)
        {
            return default;
        }

        Span<double> eddy = stackalloc double[nodes.Length], excess = stackalloc double[nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            (eddy[k], excess[k]) = Directions[k].Model.Dynamic(locus, b, frequency);
        }

        // The transverse share of the harmonic is sin²θ for alternating flux, and is defined for a circle too.
        double across = (b.Re.Y * b.Re.Y + b.Im.Y * b.Im.Y) / b.NormSquared;
        return (Join(eddy, across), Join(excess, across));
    }

    private double Join(ReadOnlySpan<double> values, double at)
    {
        int i = 0;
        while (i < nodes.Length - 2 && at > nodes[i + 1])
        {
            i++;
        }

        double width = nodes[i + 1] - nodes[i], t = Math.Min((at - nodes[i]) / width, 1), secant = Secant(values, i);
        double start = i > 0 ? Mean(Secant(values, i - 1), secant) : secant;
        double end = i < nodes.Length - 2 ? Mean(secant, Secant(values, i + 1)) : secant;
        return values[i] + width * t * (secant + (1 - t) * ((start - secant) * (1 - t) - (end - secant) * t));
    }

    private double Secant(ReadOnlySpan<double> values, int i) => (values[i + 1] - values[i]) / (nodes[i + 1] - nodes[i]);

    private static double Mean(double left, double right) => left * right > 0 ? 2 * left * right / (left + right) : 0;
}
