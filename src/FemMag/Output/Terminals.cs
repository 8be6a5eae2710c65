using System.Numerics;
using FemMag.Analysis;

namespace FemMag.Output;

/// <summary>What instruments at a winding's terminals would read.</summary>
internal sealed class Terminals(SolveResult result, WindingResult winding)
{
    public string Name => winding.Name;
    public Signal Current { get; } = new(result.Orders, winding.Current);
    public Signal Voltage { get; } = new(result.Orders, winding.Voltage);
    public Signal FluxLinkage { get; } = new(result.Orders, winding.FluxLinkage);
    public Signal? LineCurrent { get; } = winding.LineCurrent is { } line ? new(result.Orders, line) : null;

    /// <summary>[V]; null where a switched source makes the sum of harmonics overshoot.</summary>
    public double? PeakVoltage =>
        result.Device.Windings.Any(w => (w.Voltage ?? w.Current) is { Broadband: true }) && Voltage.Rings ? null : Voltage.Peak;

    /// <summary>[A]; the same where the current itself is switched.</summary>
    public double? PeakCurrent =>
        result.Device.Windings.Any(w => w.Name == Name && w.Current is { Broadband: true }) && Current.Rings
            ? null
            : Current.Peak;

    /// <summary>[W] over all harmonics, positive inward.</summary>
    public double Power => Voltage.MeanProduct(Current);

    /// <summary>[var] of the fundamental, positive when the current lags.</summary>
    public double ReactivePower => (Voltage.Fundamental * Complex.Conjugate(Current.Fundamental)).Imaginary / 2;

    /// <summary>[VA]</summary>
    public double ApparentPower => Voltage.Rms * Current.Rms;

    public static Terminals[] Of(SolveResult result) => [.. result.Windings.Select(winding => new Terminals(result, winding))];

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
