using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Machines;

/// <summary>Evenly spaced positions that one worker solves in turn, each from those before it.</summary>
internal readonly record struct Chain(int First, int Count);

/// <summary>
/// Which rotor positions to solve. The stator's field repeats when the rotor has come back onto itself, and the rotor's
/// when the stator and its currents have, so each part has its own period.
/// </summary>
internal sealed class PositionPlan
{
    public const int MostChosen = 720;

    private const int LeastChosen = 48, LeastInRipple = 5;

    // The default gives this many positions to the passing of a slot, and this many to a period of the cogging torque.
    private const int PerSlot = 10, PerCog = 6;

    // A chain starts cold, which costs as much as several positions.
    private const int ChainLength = 15, MostChains = 16;

    /// <param name="polePairsOfField">Solves the rotor's field and counts its pole pairs, which are a multiple of the
    /// number given.</param>
    /// <exception cref="InputException">The frequency does not fit the speed and the poles.</exception>
    public PositionPlan(Machine machine, Discretisation discretisation, Excitation excitation, Func<int, int> polePairsOfField)
    {
        Device device = machine.Device;
        int p = RotorChecks.PolePairs(device);
        (PolePairs, Sense) = (p, Math.Sign(device.Rotor!.Speed));
        Symmetry rotor = new(machine, discretisation, excitation, ofRotor: true);
        Symmetry stator = new(machine, discretisation, excitation, ofRotor: false);
        bool StatorRepeats(double phase, double sign) => rotor.Holds(-Angle(phase), phase, sign) && stator.Holds(0, phase, sign);
        int periods = Enumerable.Range(1, p).First(count => count == p || (p % count == 0 && StatorRepeats(Math.Tau * count, 1)));
        CheckPoles(device, rotor, stator, periods, polePairsOfField);

        // The periods of the rotor's ripple in one revolution.
        bool RotorRepeats(double angle) => stator.Holds(Sense * angle, p * angle) && rotor.Holds(0, p * angle);
        int ripples = RotorRepeats(1) && RotorRepeats(Math.E) ? 0 : Symmetry.Order(RotorRepeats);
        int slots = Slotting.Count(machine);
        Cogs = slots == 0 ? 0 : 2 * slots / Gcd(slots, 2 * p);
        PerPeriod = device.Rotor.Positions ?? Choose(slots, excitation, ripples);
        bool halfWave = periods == 1 && PerPeriod % 2 == 0 && StatorRepeats(Math.PI, -1);
        Stator = new(0, halfWave ? PerPeriod / 2 : periods * PerPeriod, PerPeriod, 1);
        Rotor = ripples == 0 ? Sampling.Steady(Stator.Count) : SampleRipple(ripples);
        int shared = Rotor.First == 0 ? Math.Max(Stator.Count, Rotor.Count) : Stator.Count;
        int own = Rotor.First == 0 ? 0 : Rotor.Count;
        Phases = [.. Enumerable.Range(0, shared).Select(i => Math.Tau * i / PerPeriod),
            .. Enumerable.Range(0, own).Select(i => Math.Tau * i / (own * Rotor.Rate))];
        Chains = [.. Split(0, shared), .. Split(shared, own)];
    }

    public int PolePairs { get; }

    /// <summary>1 counter-clockwise, and −1 clockwise.</summary>
    public int Sense { get; }

    /// <summary>Positions in an electrical period.</summary>
    public int PerPeriod { get; }

    /// <summary>Periods of the cogging torque in an electrical period.</summary>
    public int Cogs { get; }

    public Sampling Stator { get; }
    public Sampling Rotor { get; }

    /// <summary>By position: ωt.</summary>
    public double[] Phases { get; }

    /// <summary>These do not depend on the number of threads, so neither do the results.</summary>
    public Chain[] Chains { get; }

    /// <summary>The highest order of the electrical frequency that the positions resolve.</summary>
    public int Highest => (PerPeriod - 1) / 2;

    /// <summary>The rotor's angle [rad] at an electrical phase.</summary>
    public double Angle(double phase) => Sense * phase / PolePairs;

    private void CheckPoles(Device device, Symmetry rotor, Symmetry stator, int periods, Func<int, int> polePairsOfField)
    {
        int order = rotor.IsRound ? 0 : Symmetry.Order(angle => rotor.Holds(angle, 0));
        if (rotor.HasSteadySources && order > 0)
        {
            // Symmetry alone cannot tell: a keyway or a rolling direction lowers its order.
            if (polePairsOfField(order) is var found && found != PolePairs)
            {
                throw RotorChecks.WrongPoles(device, found);
            }
        }
        else if (order > (stator.HasSteadySources ? 1 : 2) * PolePairs || (periods > 1 && order > 1))
        {
            throw RotorChecks.Misfit(device, $"The rotor has no magnets or field winding, and {order} salient poles. "
                + $"The frequency must be {order} times speed_rpm/60"
                + (order % 2 == 0 && !stator.HasSteadySources ? ", or half that in a synchronous reluctance machine." : "."));
        }
    }

    private int Choose(int slots, Excitation excitation, int ripples)
    {
        int named = Enumerable.Range(1, MostChosen).FirstOrDefault(order => excitation.ShareAbove(order) < 0.005, MostChosen);
        double wanted = Math.Max(Math.Max(PerSlot * (double)slots / PolePairs, Math.Min(PerCog * Cogs, MostChosen / 2)),
            Math.Max(LeastChosen, 4 * named + 8));

        // A multiple of this also divides the rotor's period, so that both parts share their positions.
        int shared = Math.Max(1, ripples / Gcd(ripples, PolePairs)), step = shared % 2 == 0 ? shared : 2 * shared;
        return step * (int)Math.Ceiling(Math.Min(wanted, MostChosen) / step - 1e-9);
    }

    // Where the stator's positions hold several periods of the ripple, their mean leaves out what only the mesh makes differ.
    private Sampling SampleRipple(int ripples)
    {
        (int count, int rest) = Math.DivRem(PerPeriod * PolePairs, ripples);
        double rate = (double)ripples / PolePairs;
        return rest == 0 && count >= LeastInRipple
            ? new(0, Math.Max(1, Stator.Count / count) * count, count, rate)
            : new(Stator.Count, Math.Max(LeastInRipple, count + 1), Math.Max(LeastInRipple, count + 1), rate);
    }

    private static IEnumerable<Chain> Split(int first, int count)
    {
        int chains = count < ChainLength ? Math.Min(count, 1) : Math.Min(MostChains, 2 * Math.Max(1, count / (2 * ChainLength)));
        return Enumerable.Range(0, chains)
            .Select(k => new Chain(first + k * count / chains, (k + 1) * count / chains - k * count / chains));
    }

    private static int Gcd(int a, int b) => b == 0 ? a : Gcd(b, a % b);
}
