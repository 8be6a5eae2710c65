using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Machines;

/// <summary>The currents that are given to a machine's windings.</summary>
internal sealed class Excitation
{
    public Excitation(Discretisation discretisation)
    {
        IReadOnlyList<Winding> windings = discretisation.Device.Windings;
        if (discretisation.Circuit.Loops is [var loop, ..])
        {
            Winding winding = windings[Array.FindIndex(loop.Passes, passes => passes > 0)];
            throw new InputException(winding.Where, loop.Circulates
                ? $"winding '{winding.Name}' lies in a delta, whose circulating current a rotor run does not solve. "
                    + "Remove 'delta', and give each phase's current."
                : $"winding '{winding.Name}' has a voltage source or a load. In a rotor run a winding is open, "
                    + "or carries a given current.");
        }

        int orders = windings.Select(winding => winding.Current?.Spectrum.Count ?? 1).DefaultIfEmpty(1).Max();
        Currents = [.. Enumerable.Range(0, orders).Select(discretisation.Circuit.GivenCurrents)];
    }

    /// <summary>Peak phasors by order and winding [A].</summary>
    public Complex[][] Currents { get; }

    /// <summary>
    /// A winding's alternating current at an electrical phase, with the orders up to <paramref name="highest"/>.
    /// </summary>
    public double Alternating(int winding, double phase, int highest)
    {
        double sum = 0;
        for (int order = 1; order <= highest && order < Currents.Length; order++)
        {
            sum += (Currents[order][winding] * Complex.FromPolarCoordinates(1, order * phase)).Real;
        }

        return sum;
    }

    /// <summary>The share of the mean square of di/dt, which drives eddy loss, that lies above an order.</summary>
    public double ShareAbove(int highest)
    {
        double Sum(int from) => Currents.Index().Skip(from)
            .Sum(order => order.Item.Sum(current => Math.Pow(order.Index * current.Magnitude, 2)));
        return Sum(highest + 1) is > 0 and double above ? above / Sum(1) : 0;
    }
}
