using System.Runtime.CompilerServices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// One implicit stage of a <see cref="SheetNetwork"/>: finds the voltages v at which the currents balance, with the fluxes at
/// origin + span·v. Every branch is monotone, so this is the minimum of a convex function, found by Newton with a line search.
/// </summary>
internal sealed class NetworkStage
{
    private const int MostIterations = 200;

    private readonly SheetNetwork network;
    private readonly OddCurve reversible;
    private readonly PlayModel.State[] memories;
    private readonly BandMatrix unitConductance, tangent;
    private readonly double[] fluxes, currents, direction, inductorFluxes, keptFluxes, keptFields;
    private double sigmaD2, excess, roundingSquared, tolerance, eddyPower, excessPower;

    public NetworkStage(SheetNetwork network, PlayModel play)
    {
        int size = network.Size, inductors = network.Inductors.Length;
        (this.network, reversible) = (network, play.Hysteresis.Reversible);
        memories = [.. network.Inductors.Select(_ => new PlayModel.State(play))];
        (unitConductance, tangent) = (new(size, network.Band), new(size, network.Band));
        (Voltages, fluxes, currents, direction) = (new double[size], new double[size], new double[size], new double[size]);
        (inductorFluxes, keptFluxes, keptFields) = (new double[inductors], new double[inductors], new double[inductors]);
        foreach (Branch resistor in network.Resistors)
        {
            unitConductance.AddProduct(resistor.First, 1, resistor.Output, resistor.Input);
        }
    }

    /// <summary>[T/s]. The first is given; the others are the first guess of a stage, and then its answer.</summary>
    public double[] Voltages { get; }

    /// <summary>The surface field [A/m] at the last stage.</summary>
    public double SurfaceField => currents[0];

    /// <summary>The part of <see cref="SurfaceField"/> that the resistors carry.</summary>
    public double ResistorField { get; private set; }

    /// <summary>Starts a run from the demagnetised state, taken slowly to an even flux density <paramref name="b"/>.</summary>
    /// <param name="rmsRate">Of dB/dt [T/s]; it sets the scales.</param>
    /// <param name="accuracy">Of the voltages, as a share of <paramref name="rmsRate"/>.</param>
    public void Begin(double b, double sigmaD2, double excess, double rmsRate, double accuracy)
    {
        (this.sigmaD2, this.excess) = (sigmaD2, excess);

        // The square root's infinite slope at zero is rounded off, which changes its loss by under 0.01%.
        roundingSquared = 1e-4 * rmsRate * rmsRate;
        tolerance = accuracy * accuracy * sigmaD2 / 12 * rmsRate * rmsRate;
        Array.Clear(Voltages);
        for (int i = 0; i < memories.Length; i++)
        {
            keptFluxes[i] = b * Across(network.Inductors[i], network.Uniform);
            memories[i].Demagnetise();
            keptFields[i] = memories[i].Move(keptFluxes[i]);
        }
    }

    /// <summary>
    /// Solves the stage and moves the memories. Returns the energies lost [J/m³], the resistors' over <paramref name="weight"/>
    /// seconds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LossTerms Advance(double[] origin, double span, double weight)
    {
        Balance(origin, span);
        double work = 0;
        for (int i = 0; i < memories.Length; i++)
        {
            double field = memories[i].Move(inductorFluxes[i]);
            work += network.Inductors[i].Share * (field + keptFields[i]) / 2 * (inductorFluxes[i] - keptFluxes[i]);
            (keptFluxes[i], keptFields[i]) = (inductorFluxes[i], field);
        }

        return new(work, weight * eddyPower, weight * excessPower);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(double[] origin, double span)
    {
        Evaluate(origin, span);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            currents.CopyTo(direction.AsSpan());
            tangent.Solve(direction, from: 1);
            double descent = Descent();
            if (descent <= tolerance)
            {
                return;
            }

            // Step back by false position while the step overshoots the minimum along its line by much.
            double length = 1;
            Shift(length, origin, span);
            for (int back = 0; back < 40 && Descent() is var left && left < -0.4 * descent; back++)
            {
                double shorter = length * Math.Max(descent / (descent - left), 0.1);
                Shift(shorter - length, origin, span);
                length = shorter;
            }
        }

        throw new ConvergenceException(
            $"the field in the sheet did not converge in {MostIterations} iterations of one time step.");
    }

    private double Descent()
    {
        double sum = 0;
        for (int k = 1; k < currents.Length; k++)
        {
            sum += currents[k] * direction[k];
        }

        return sum;
    }

    private void Shift(double length, double[] origin, double span)
    {
        for (int k = 1; k < Voltages.Length; k++)
        {
            Voltages[k] -= length * direction[k];
        }

        Evaluate(origin, span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(double[] origin, double span)
    {
        for (int k = 0; k < fluxes.Length; k++)
        {
            (fluxes[k], currents[k]) = (origin[k] + span * Voltages[k], 0);
        }

        tangent.Set(sigmaD2, unitConductance);
        (eddyPower, excessPower) = (0, 0);
        foreach (Branch resistor in network.Resistors)
        {
            double v = Across(resistor, Voltages);
            Feed(resistor, sigmaD2 * v);
            eddyPower += resistor.Share * sigmaD2 * v * v;
        }

        foreach (Branch resistor in excess > 0 ? network.ExcessResistors : [])
        {
            double v = Across(resistor, Voltages), squared = v * v + roundingSquared;
            double conductance = excess / Math.Sqrt(Math.Sqrt(squared));
            Feed(resistor, conductance * v);
            tangent.AddProduct(resistor.First, conductance * (1 - 0.5 * v * v / squared), resistor.Output, resistor.Input);
            excessPower += resistor.Share * conductance * v * v;
        }

        ResistorField = currents[0];
        for (int i = 0; i < memories.Length; i++)
        {
            Branch inductor = network.Inductors[i];
            double b = inductorFluxes[i] = Across(inductor, fluxes);
            Feed(inductor, reversible.At(b, out double slope) + memories[i].Try(b, out double irreversibleSlope));
            tangent.AddProduct(inductor.First, span * Math.Max(slope + irreversibleSlope, 0), inductor.Output, inductor.Input);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Across(Branch branch, double[] values)
    {
        double[] input = branch.Input;
        double sum = 0;
        for (int k = 0; k < input.Length; k++)
        {
            sum += input[k] * values[branch.First + k];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Feed(Branch branch, double current)
    {
        double[] output = branch.Output;
        Span<double> sums = currents.AsSpan(branch.First, output.Length);
        for (int k = 0; k < output.Length; k++)
        {
            sums[k] += output[k] * current;
        }
    }
}
