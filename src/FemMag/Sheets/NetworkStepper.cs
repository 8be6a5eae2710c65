using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// Steps a <see cref="SheetNetwork"/> to its periodic state with Alexander's two-stage Runge-Kutta method. That is of second
/// order, does not ring in stiff saturation, and keeps no history that a switching edge or an uneven step could spoil.
/// </summary>
internal sealed class NetworkStepper(SheetNetwork network, PlayModel play, double accuracy)
{
    private const double Gamma = 0.29289321881345254;
    private const int MostPasses = 400;

    private readonly NetworkStage stage = new(network, play);
    private readonly double[] fluxes = new double[network.Size], before = new double[network.Size];

    /// <summary>The energies lost in one period [J/m³]. <paramref name="h"/> is as for <see cref="ISheetModel.Run"/>.</summary>
    public LossTerms Run(FluxSteps flux, double frequency, double sigmaD2, double excess, Span<double> h)
    {
        double start = flux.B[flux.Start];
        LossTerms last = default, beforeLast = default;
        stage.Begin(start, sigmaD2, excess, flux.RmsRate * frequency, accuracy);
        for (int k = 0; k < fluxes.Length; k++)
        {
            fluxes[k] = start * network.Uniform[k];
        }

        int steps = flux.IsHalfWaveSymmetric ? flux.Count / 2 : flux.Count, from = flux.Start;
        for (int pass = 0; pass < MostPasses; pass++, from = (from + steps) % flux.Count)
        {
            fluxes.CopyTo(before, 0);
            LossTerms energy = Pass(flux, frequency, from, steps, []);

            // The first pass only gives the steel its memory. Hysteresis can hold a small bias between the depths for good,
            // and then the two halves of a period differ, so the loss is compared with that of the pass before last.
            bool closed = pass > 0 && Drift(flux) < accuracy / 3;
            if (closed
                || (pass > 2 && Math.Abs(energy.Total - beforeLast.Total) <= accuracy * (0.2 + 0.01 * pass) * energy.Total))
            {
                return h.IsEmpty
                    ? (double)flux.Count / steps * (closed ? energy : 0.5 * (energy + last))
                    : Pass(flux, frequency, (from + steps) % flux.Count, flux.Count, h);
            }

            (last, beforeLast) = (energy, last);
        }

        throw new ConvergenceException($"the sheet did not reach a periodic state in {MostPasses} periods.");
    }

    private double Drift(FluxSteps flux)
    {
        double drift = 0, sign = flux.IsHalfWaveSymmetric ? -1 : 1;
        for (int k = 1; k < fluxes.Length; k++)
        {
            drift = Math.Max(drift, Math.Abs(fluxes[k] - sign * before[k]));
        }

        return drift / flux.Amplitude;
    }

    private LossTerms Pass(FluxSteps flux, double frequency, int from, int steps, Span<double> h)
    {
        LossTerms energy = default;
        double terminal = 0, firstField = 0;
        for (int n = 0, i = from; n < steps; n++, i = i + 1 < flux.Count ? i + 1 : 0)
        {
            double dt = (flux.Times[i + 1] - flux.Times[i]) / frequency, rise = flux.B[i + 1] - flux.B[i];
            (fluxes[0], stage.Voltages[0]) = (flux.B[i], rise / dt);
            energy += Stage(dt, 1 - Gamma);
            double meanField = (1 - Gamma) * stage.ResistorField;
            energy += Stage(dt, Gamma);
            meanField += Gamma * stage.ResistorField;
            terminal += meanField * rise;
            if (!h.IsEmpty)
            {
                // The resistors' current belongs to the middle of a step, so on a smooth curve a point takes the mean of two.
                h[i + 1] = stage.SurfaceField + (flux.IsCorner(i + 1) ? 0 : meanField / 2 - stage.ResistorField);
                firstField = n == 0 ? meanField : firstField;
                h[i == 0 ? flux.Count : i] += n == 0 || flux.IsCorner(i) ? 0 : meanField / 2;
            }
        }

        if (!h.IsEmpty)
        {
            h[from == 0 ? flux.Count : from] += flux.IsCorner(from) ? 0 : firstField / 2;
            h[0] = h[flux.Count];
        }

        // Finite-difference inductors do not conserve energy, so there the terminals decide what the resistors' shares add up to.
        double scale = network.IsReciprocal ? 1 : terminal / (energy.Eddy + energy.Excess);
        return new(energy.Hysteresis, scale * energy.Eddy, scale * energy.Excess);
    }

    private LossTerms Stage(double dt, double weight)
    {
        LossTerms energy = stage.Advance(fluxes, Gamma * dt, weight * dt);
        for (int k = 0; k < fluxes.Length; k++)
        {
            fluxes[k] += weight * dt * stage.Voltages[k];
        }

        return energy;
    }
}
