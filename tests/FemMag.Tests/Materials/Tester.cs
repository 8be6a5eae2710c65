using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Tests.Materials;

/// <summary>
/// Synthesised records of a 2D sheet tester on the <see cref="ReferenceSteel"/>, each from a random starting phase.
/// </summary>
internal sealed record Tester(int Seed)
{
    private readonly Random random = new(Seed);

    /// <summary>The standard deviation of each sample, and of each channel's offset, over the record's peak.</summary>
    public double Noise { get; init; }

    /// <summary>How far a locus may miss its aim: this share of B_max, this much in α, and 100 times as many degrees.</summary>
    public double Miss { get; init; }

    public double Frequency { get; init; } = 50;
    public double SamplesPerPeriod { get; init; } = 64;
    public int Samples { get; init; } = 64;
    public bool BothSenses { get; init; } = true;

    public List<TesterRecord> Records(double[] levels, double[] angles, double[] ratios) =>
        [.. from b in levels from theta in angles from alpha in ratios select Record(b, theta, alpha)];

    public TesterRecord Record(double bMax, double theta, double alpha)
    {
        double Off() => Miss * (2 * random.NextDouble() - 1);
        double sense = BothSenses && random.Next(2) == 0 ? -1 : 1, start = Math.Tau * random.NextDouble();
        Phasor2 b = new FluxEllipse(bMax * (1 + Off()), sense * double.DegreesToRadians(theta + 100 * Off()),
            sense * Math.Min(alpha + Off(), 1)).ToPhasor();
        (Vec2 B, Vec2 H)[] samples =
        [
            .. Enumerable.Range(0, Samples).Select(i => ReferenceSteel.At(b, start + Math.Tau * i / SamplesPerPeriod, Frequency)),
        ];
        return new([.. samples.Select((_, i) => 3 + i / (SamplesPerPeriod * Frequency))],
            Disturbed([.. samples.Select(sample => sample.B)]), Disturbed([.. samples.Select(sample => sample.H)]),
            new("tester", 1));
    }

    private Vec2[] Disturbed(Vec2[] signal)
    {
        double size = Noise * signal.Max(value => value.Length);
        Vec2 Normal() =>
            size * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Vec2.FromAngle(Math.Tau * random.NextDouble());
        Vec2 offset = Normal();
        return Array.ConvertAll(signal, value => value + offset + Normal());
    }
}
