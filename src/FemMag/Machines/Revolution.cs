using System.Numerics;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Machines;

/// <summary>The field at every position of a plan. Nothing here depends on the speed.</summary>
internal sealed class Revolution
{
    // The solver's error acts as noise in B(t), which the eddy and excess terms magnify by the order.
    private const double Tolerance = 2e-4;

    // One matrix pattern serves while the rotor passes this many edges of the stator's circle. More would fill the factor.
    private const double EdgesPassed = 16;

    // Extrapolation through the last 0 to 3 positions.
    private static readonly double[][] Predictors = [[], [1], [2, -1], [3, -3, 1]];

    private readonly Machine machine;
    private readonly Discretisation discretisation;
    private readonly Excitation excitation;
    private readonly List<CouplingBlock> steadyBlocks;
    private readonly PhaseClock clock;
    private int solved, iterations;

    /// <exception cref="ConvergenceException">A position does not converge.</exception>
    public Revolution(Machine machine, Discretisation discretisation, PhaseClock clock, Action<string>? progress)
    {
        (this.machine, this.discretisation, this.clock) = (machine, discretisation, clock);
        (excitation, steadyBlocks) = (new(discretisation), PositionSolver.SteadyBlocks(machine));
        Plan = new(machine, discretisation, excitation, PolePairsOfField);
        int count = Plan.Phases.Length;
        CheckMemory(count);
        (Unknowns, Torques, BandEnergies) = (new double[count][], new double[count], new double[count]);
        Workers.For(Plan.Chains.Length, chain => Solve(Plan.Chains[chain], progress));
    }

    public PositionPlan Plan { get; }
    public Excitation Excitation => excitation;

    /// <summary>By position.</summary>
    public double[][] Unknowns { get; }

    /// <summary>By position [N·m].</summary>
    public double[] Torques { get; }

    /// <summary>By position [J].</summary>
    public double[] BandEnergies { get; }

    public int Iterations => iterations;

    /// <summary>The coefficient of each node at a position.</summary>
    public Func<int, double> Potential(int position) => Potential(Unknowns[position]);

    private Func<int, double> Potential(double[] x)
    {
        (int[] unknown, sbyte[] sign) = (discretisation.Constraints.Unknown, discretisation.Constraints.Sign);
        return node => unknown[node] < 0 ? 0 : sign[node] * x[unknown[node]];
    }

    private void Solve(Chain chain, Action<string>? progress)
    {
        AirGapElement band = machine.MainBand.Element;
        double reach = EdgesPassed * band.Sector / Math.Max(band.Inner.Edges.Length, band.Outer.Edges.Length);
        double sweep = Math.Abs(Angle(chain.First + chain.Count - 1) - Angle(chain.First));
        int legs = (int)Math.Clamp(Math.Round(sweep / reach), 1, chain.Count);
        var x = new Complex[discretisation.Size];
        for (int leg = 0; leg < legs; leg++)
        {
            int from = chain.First + leg * chain.Count / legs, to = chain.First + (leg + 1) * chain.Count / legs;
            var solver = new PositionSolver(machine, Spanning(from, to - 1), steadyBlocks, Tolerance, clock);
            for (int position = from; position < to; position++)
            {
                Predict(position, position - chain.First, x);
                Solve(solver, position, x);
                progress?.Invoke($"Solved {Interlocked.Increment(ref solved)} of {Plan.Phases.Length} rotor positions");
            }
        }
    }

    private void Solve(PositionSolver solver, int position, Complex[] x)
    {
        double[] currents =
            [.. machine.Device.Windings.Select((_, w) => excitation.Alternating(w, Plan.Phases[position], Plan.Highest))];
        Interlocked.Add(ref iterations, solver.Solve(Angle(position), currents, x));
        using PhaseClock.Lap lap = clock.Time("air_gap");
        Unknowns[position] = Array.ConvertAll(x, value => value.Real);
        Torques[position] = machine.Torque(Angle(position), Potential(position));
        BandEnergies[position] = discretisation.WholeDepth * solver.BandEnergy(Potential(position));
    }

    private Discretisation Spanning(int first, int last)
    {
        using PhaseClock.Lap lap = clock.Time("ordering");
        return PositionSolver.Spanning(machine, discretisation, steadyBlocks, Angle(first), Angle(last));
    }

    private double Angle(int position) => Plan.Angle(Plan.Phases[position]);

    private void Predict(int position, int known, Complex[] x)
    {
        double[] weights = Predictors[Math.Min(known, Predictors.Length - 1)];
        Array.Clear(x);
        for (int back = 0; back < weights.Length; back++)
        {
            double[] earlier = Unknowns[position - 1 - back];
            for (int i = 0; i < x.Length; i++)
            {
                x[i] += weights[back] * earlier[i];
            }
        }
    }

    // The lowest order that is prominent in the radial flux of the magnets and direct currents alone.
    private int PolePairsOfField(int symmetry)
    {
        var x = new Complex[discretisation.Size];
        new PositionSolver(machine, discretisation, steadyBlocks, 0.2, clock).Solve(0, [], x);
        AirGapElement band = machine.MainBand.Element;
        BandCircle circle = machine.MainBand.Direction > 0 ? band.Inner : band.Outer;
        Func<int, double> potential = Potential(Array.ConvertAll(x, value => value.Real));
        int[] orders = [.. Enumerable.Range(0, circle.Edges.Length)
            .Select(k => band.Anti ? (2 * k + 1) * band.Sectors / 2 : (k + 1) * band.Sectors)
            .Where(order => order % symmetry == 0).DefaultIfEmpty(symmetry)];
        double[] sizes = Array.ConvertAll(orders, order => order * circle.Amplitude(order, potential));
        double largest = sizes.Max();
        return orders[Array.FindIndex(sizes, size => size >= 0.6 * largest)];
    }

    private void CheckMemory(int positions)
    {
        // The fields, their spectra, and the spectra of B at three points of each triangle.
        double bytes = 8.0 * positions * discretisation.Size + (Plan.Stator.Orders.Length + Plan.Rotor.Orders.Length)
            * (16.0 * discretisation.Size + 96.0 * machine.Mesh.TriangleCount);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > 0.7 * available)
        {
            throw new InputException(machine.Device.Rotor!.Where,
                $"{positions} positions of {discretisation.Size} unknowns need about {bytes / 1e9:F0} GB, "
                + $"over 70% of this machine's {available / 1e9:F0} GB. Use fewer positions or a coarser mesh, "
                + "or draw one period of the geometry.");
        }
    }
}
