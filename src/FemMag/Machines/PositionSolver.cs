using System.Numerics;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Machines;

/// <summary>
/// Solves the magnetostatic field at any rotor angle in a range. The matrix has room for all that the bands couple in that
/// range, so it is analysed once, and its factorisation serves from one angle to the next.
/// </summary>
internal sealed class PositionSolver
{
    private readonly Machine machine;
    private readonly PhaseClock clock;
    private readonly List<CouplingBlock> steadyBlocks;
    private readonly LinearSystem steady, system;
    private readonly NewtonSolver newton;
    private List<CouplingBlock> turningBlocks = [];

    /// <param name="discretisation">From <see cref="Spanning"/>, or the machine's own for the angle 0.</param>
    /// <param name="steadyBlocks">From <see cref="SteadyBlocks"/>.</param>
    public PositionSolver(
        Machine machine, Discretisation discretisation, List<CouplingBlock> steadyBlocks, double tolerance, PhaseClock clock)
    {
        (this.machine, this.steadyBlocks, this.clock) = (machine, steadyBlocks, clock);
        using PhaseClock.Lap lap = clock.Time("assembly");
        var model = new FieldModel(discretisation, Harmonics.Static);
        (steady, system) = (LinearAssembler.Assemble(model, 0, withBands: false), new(discretisation));
        Add(steady, steadyBlocks);
        newton = new(model, new(model), clock) { Tolerance = tolerance };
    }

    /// <summary>The part of the bands' stiffness that no angle changes.</summary>
    public static List<CouplingBlock> SteadyBlocks(Machine machine) =>
        [.. machine.Bands.SelectMany(band => band.Element.AlongCircles())];

    /// <summary>The machine's unknowns with room for every angle between two.</summary>
    public static Discretisation Spanning(
        Machine machine, Discretisation atRest, List<CouplingBlock> steadyBlocks, double from, double to)
    {
        IEnumerable<CouplingBlock> couplings = machine.Bands.SelectMany(band => band.Element.Couplings(
            Math.Min(band.Direction * from, band.Direction * to), Math.Max(band.Direction * from, band.Direction * to)));
        return new(atRest, [.. steadyBlocks, .. couplings], NodePositions(machine, (from + to) / 2));
    }

    /// <summary>Improves <paramref name="x"/> until it is the field at an angle, and returns the Newton steps.</summary>
    /// <param name="currents">By winding [A], beyond the direct ones.</param>
    public int Solve(double angle, double[] currents, Complex[] x)
    {
        using (clock.Time("air_gap"))
        {
            steady.Values.CopyTo(system.Values, 0);
            steady.Load.CopyTo(system.Load, 0);
            turningBlocks = [.. machine.Bands.SelectMany(band => band.Element.Across(band.Direction * angle))];
            Add(system, turningBlocks);
            for (int w = 0; w < currents.Length; w++)
            {
                NodeSum coil = system.Discretisation.Coils.Linkage[w];
                for (int i = 0; currents[w] != 0 && i < coil.Nodes.Length; i++)
                {
                    system.AddLoad(coil.Nodes[i], coil.Weights[i] * currents[w]);
                }
            }
        }

        return newton.Solve([system], x);
    }

    /// <summary>What the bands store at the angle last solved [J per metre of depth].</summary>
    public double BandEnergy(Func<int, double> potential)
    {
        double sum = 0;
        Span<double> a = stackalloc double[6];
        foreach ((int[] nodes, double[] stiffness) in steadyBlocks.Concat(turningBlocks))
        {
            for (int i = 0; i < a.Length; i++)
            {
                a[i] = potential(nodes[i]);
                for (int j = 0; j <= i; j++)
                {
                    sum += (i == j ? 0.5 : 1) * a[i] * stiffness[i * a.Length + j] * a[j];
                }
            }
        }

        return sum;
    }

    private static void Add(LinearSystem target, List<CouplingBlock> blocks)
    {
        Span<Complex> values = stackalloc Complex[36];
        foreach ((int[] nodes, double[] stiffness) in blocks)
        {
            for (int i = 0; i < stiffness.Length; i++)
            {
                values[i] = stiffness[i];
            }

            target.AddBlock(nodes, values, driven: false);
        }
    }

    // The ordering cuts the plane, so it must see the rotor where it is: turned, and wrapped back into the drawn sector.
    private static Vec2[] NodePositions(Machine machine, double angle)
    {
        AirGapElement band = machine.MainBand.Element;
        double middle = band.Outer.Edges[0].From + band.Sector / 2;
        double Turn(double from) => Math.IEEERemainder(from + angle - middle, band.Sector) + middle - from;
        return Array.ConvertAll(
            machine.Space.NodePositions(), at => machine.Turns(at) ? machine.Turned(at, Turn((at - machine.Centre).Angle)) : at);
    }
}
