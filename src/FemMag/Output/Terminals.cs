using System.Numerics;
using FemMag.Analysis;

namespace FemMag.Output;

/// <summary>What instruments at a winding's terminals would read.</summary>
internal sealed class Terminals(IReadOnlyList<int> orders, WindingResult winding)
{
    public string Name => winding.Name;
    public Signal Current { get; } = new(orders, winding.Current);
    public Signal Voltage { get; } = new(orders, winding.Voltage);
    public Signal FluxLinkage { get; } = new(orders, winding.FluxLinkage);
    public Signal? LineCurrent { get; } = winding.LineCurrent is { } line ? new(orders, line) : null;

    /// <summary>[W] over all harmonics, positive inward.</summary>
    public double Power => Voltage.MeanProduct(Current);

    /// <summary>[var] of the fundamental, positive when the current lags.</summary>
    public double ReactivePower => (Voltage.Fundamental * Complex.Conjugate(Current.Fundamental)).Imaginary / 2;

    /// <summary>[VA]</summary>
    public double ApparentPower => Voltage.Rms * Current.Rms;

    public static Terminals[] Of(SolveResult result) => [.. result.Windings.Select(winding => new Terminals(result.Orders, winding))];

    public static double TotalPower(SolveResult result)
    {
        double sum = 0;
        foreach (Terminals winding in Of(result))
        {
            sum += winding.Power;
        }

        return sum;
    }
}
