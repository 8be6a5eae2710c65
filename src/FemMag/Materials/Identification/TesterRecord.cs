using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>The waveforms that a 2D sheet tester recorded for one locus: at least one period, from any starting phase.</summary>
/// <param name="Time">Rising [s].</param>
internal sealed record TesterRecord(double[] Time, Vec2[] B, Vec2[] H, SourceLocation Where)
{
    /// <summary>[Hz], or 0 when it must be found from the waveform.</summary>
    public double Frequency { get; init; }

    public double Span => Time[^1] - Time[0];

    /// <summary>The mean time between samples [s].</summary>
    public double Step => Span / (Time.Length - 1);
}
