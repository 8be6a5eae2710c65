using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;
using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FemMag.Field;

/// <summary>A path that an unknown current takes: +1, −1 or 0 times through each winding.</summary>
/// <param name="Circulates">Whether it runs round a delta, and so through no source or load.</param>
internal sealed record Loop(int[] Passes, bool Circulates = false);

/// <summary>
/// The windings' connections in loop currents. A winding's current is its given part plus the loops through it. A floating
/// neutral is then met exactly, with no unknown of its own and no zero on the diagonal.
/// </summary>
internal sealed class Circuit
{
    private readonly IReadOnlyList<Winding> windings;
    private readonly double[] resistance;
    private readonly int[][] stars, deltas;
    private readonly List<Loop> loops = [];

    /// <param name="resistance">Each winding's whole resistance [Ω].</param>
    public Circuit(IReadOnlyList<Winding> windings, double[] resistance)
    {
        (this.windings, this.resistance) = (windings, resistance);
        (stars, deltas) = (Groups(winding => winding.Neutral), Groups(winding => winding.Delta));
        for (int w = 0; w < windings.Count; w++)
        {
            int back = windings[w].Neutral is null ? -1 : Return(stars.First(star => star.Contains(w)));
            if (IsFree(w) && back != w)
            {
                loops.Add(new([.. Enumerable.Range(0, windings.Count).Select(k => k == w ? 1 : k == back ? -1 : 0)]));
            }
        }

        foreach (int[] delta in deltas.Where(delta => !delta.All(IsStiff)))
        {
            loops.Add(new([.. Enumerable.Range(0, windings.Count).Select(k => delta.Contains(k) ? 1 : 0)], Circulates: true));
        }
    }

    public IReadOnlyList<Loop> Loops => loops;

    /// <summary>The currents that sources force through the windings, whatever the field does.</summary>
    public Complex[] GivenCurrents(int order)
    {
        var currents = new Complex[windings.Count];
        for (int w = 0; w < currents.Length; w++)
        {
            currents[w] = Driven(windings[w].Current, order);
        }

        foreach (int[] star in stars)
        {
            Complex sum = Sum(star, currents);
            if (Return(star) is >= 0 and int back)
            {
                currents[back] = -sum;
            }
            else if (sum.Magnitude > 1e-4 * star.Max(w => Size(windings[w].Current)))
            {
                throw new InputException(windings[star[0]].Where, "the currents into the floating neutral "
                    + $"'{windings[star[0]].Neutral}' must sum to zero, "
                    + $"but at order {order} they sum to {sum.Magnitude:G4} A peak.");
            }
        }

        return currents;
    }

    /// <summary>
    /// The voltage that a unit current in loop <paramref name="b"/> drops round loop <paramref name="a"/>,
    /// apart from the field's.
    /// </summary>
    public Complex Impedance(Loop a, Loop b, double omega)
    {
        Complex sum = 0;
        for (int w = 0; w < windings.Count; w++)
        {
            sum += a.Passes[w] * b.Passes[w] * (Own(w, omega) + (a.Circulates || b.Circulates ? 0 : Outer(w, omega)));
        }

        return sum;
    }

    /// <summary>By loop: the sources' voltage round it, less what the given currents drop.</summary>
    public Complex[] Emfs(int order, double omega)
    {
        Complex[] given = GivenCurrents(order), sources = SourceVoltages(order), emfs = new Complex[loops.Count];
        for (int l = 0; l < emfs.Length; l++)
        {
            for (int w = 0; w < windings.Count; w++)
            {
                Complex applied = loops[l].Circulates ? 0 : sources[w] - Outer(w, omega) * given[w];
                emfs[l] += loops[l].Passes[w] * (applied - Own(w, omega) * given[w]);
            }
        }

        return emfs;
    }

    /// <summary>The windings' currents.</summary>
    public Complex[] Currents(int order, ReadOnlySpan<Complex> loopCurrents) => AddLoops(GivenCurrents(order), loopCurrents);

    /// <summary>The windings' currents without their given parts.</summary>
    public Complex[] LoopsOnly(ReadOnlySpan<Complex> loopCurrents) => AddLoops(new Complex[windings.Count], loopCurrents);

    /// <summary>
    /// The DC loop currents, which the resistances alone decide. A loop with neither resistance nor DC voltage carries none.
    /// </summary>
    public Complex[] DirectCurrents()
    {
        Complex[] emfs = Emfs(0, 0);
        return Array.TrueForAll(emfs, emf => emf == 0) ? emfs : SolveResistive([.. emfs.Select(emf => emf.Real)]);
    }

    /// <summary>A sentence for each delta whose sources have a common part, which line-to-line voltages cannot have.</summary>
    public IEnumerable<string> Warnings() =>
        from delta in deltas
        where delta.All(IsStiff)
        let common = Enumerable.Range(0, delta.Max(w => windings[w].Voltage?.Spectrum.Count ?? 0))
            .Select(order => Sum(delta, [.. windings.Select(winding => Driven(winding.Voltage, order))]))
            .Select(sum => sum.Magnitude / delta.Length).DefaultIfEmpty().Max()
        where common > 1e-3 * delta.Max(w => Size(windings[w].Voltage))
        select $"The sources of delta '{windings[delta[0]].Delta}' have a common part of up to {common:G3} V peak. "
            + "Line-to-line voltages sum to zero, so it was left out.";

    /// <summary>A source's phasor. A DC part at round-off, as a symmetric waveform leaves, is none.</summary>
    public static Complex Driven(Source? source, int order) =>
        source is null || (order == 0 && source.Broadband && source[0].Magnitude <= 1e-6 * source[1].Magnitude)
            ? 0
            : source[order];

    private Complex[] AddLoops(Complex[] currents, ReadOnlySpan<Complex> loopCurrents)
    {
        for (int l = 0; l < loops.Count; l++)
        {
            for (int w = 0; w < currents.Length; w++)
            {
                currents[w] += loops[l].Passes[w] * loopCurrents[l];
            }
        }

        return currents;
    }

    private Complex[] SolveResistive(double[] emfs)
    {
        Matrix<double> ohms =
            Matrix<double>.Build.Dense(loops.Count, loops.Count, (a, b) => Impedance(loops[a], loops[b], 0).Real);
        Vector volts = CreateVector.Dense(emfs), amps = (ohms.InfinityNorm() > 0 ? ohms.PseudoInverse() : ohms) * volts;
        Vector unmet = ohms * amps - volts;
        if (unmet.InfinityNorm() > 1e-6 * volts.InfinityNorm())
        {
            Winding winding = windings[Array.FindIndex(loops[unmet.AbsoluteMaximumIndex()].Passes, passes => passes > 0)];
            throw new InputException(winding.Where, $"a DC voltage drives winding '{winding.Name}', which has no resistance, "
                + "so its current would grow without end. Give it a resistance, or drive it with a current.");
        }

        return [.. amps.Select(amp => new Complex(amp, 0))];
    }

    private Complex[] SourceVoltages(int order)
    {
        var voltages = new Complex[windings.Count];
        for (int w = 0; w < voltages.Length; w++)
        {
            voltages[w] = Driven(windings[w].Voltage, order);
        }

        foreach (int[] delta in deltas.Where(delta => delta.All(IsStiff)))
        {
            Complex common = Sum(delta, voltages) / delta.Length;
            if (order == 1 && common.Magnitude > 0.02 * delta.Max(w => voltages[w].Magnitude))
            {
                throw new InputException(windings[delta[0]].Where, "the line-to-line voltages of delta "
                    + $"'{windings[delta[0]].Delta}' must sum to zero, "
                    + $"but they sum to {common.Magnitude * delta.Length:G4} V peak. Check their phases.");
            }

            Array.ForEach(delta, w => voltages[w] -= common);
        }

        return voltages;
    }

    private Complex Own(int w, double omega) => new(resistance[w], omega * windings[w].Inductance);

    private Complex Outer(int w, double omega) =>
        windings[w].Load is { } load ? new Complex(load.Resistance, omega * load.Inductance) : 0;

    private bool IsFree(int w) => windings[w].Voltage is not null || windings[w].Load is not null;

    // Whether the terminals' voltage is fixed, whatever the current.
    private bool IsStiff(int w) => IsFree(w) && Outer(w, 1) == 0;

    // The winding through which a star's other currents come back, or −1.
    private int Return(int[] star) => star.LastOrDefault(IsFree, -1);

    private int[][] Groups(Func<Winding, string?> name) =>
        [.. windings.Select(name).OfType<string>().Distinct()
            .Select(group => Enumerable.Range(0, windings.Count).Where(w => name(windings[w]) == group).ToArray())];

    private static double Size(Source? source) => source is null ? 0 : Math.Max(source[0].Magnitude, source[1].Magnitude);

    private static Complex Sum(int[] members, Complex[] values)
    {
        Complex sum = 0;
        foreach (int member in members)
        {
            sum += values[member];
        }

        return sum;
    }
}
