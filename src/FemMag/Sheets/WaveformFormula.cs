using System.Numerics;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// The loss formula under any alternating flux: one loop of hysteresis, and the other terms summed over the harmonics.
/// </summary>
internal static class WaveformFormula
{
    /// <summary>[W/kg], along the rolling direction.</summary>
    public static LossTerms Loss(ILossModel formula, IMagnetisationLaw? law, FluxWave wave)
    {
        double mean = wave.Curve.Mean, peak = wave.Curve.Values.Max(b => Math.Abs(b - mean));
        if (peak == 0)
        {
            return default;
        }

        // Harmonics of straight lines fall as 1/n², so those beyond eight times the corners' count matter little.
        int count = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(16L * wave.Curve.Times.Length, 1 << 14, 1 << 20));
        Complex[] spectrum = [.. Enumerable.Range(0, count).Select(i => new Complex(wave.Curve.At((double)i / count), 0))];
        new FourierPlan(count).Transform(spectrum, -1);

        var locus = new FluxLocus(peak, 0, 0, law?.AmplitudePermeability(new(peak, 0, 0)) ?? 0);
        var loss = new LossTerms(formula.Hysteresis(locus, wave.Frequency), 0, 0);
        for (int n = 1; n < count / 2; n++)
        {
            (double eddy, double excess) =
                formula.Dynamic(locus, new Phasor2(2.0 / count * spectrum[n], Complex.Zero), n * wave.Frequency);
            loss += new LossTerms(0, eddy, excess);
        }

        return loss;
    }
}
