using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// Damped Newton–GMRES on the field and circuit equations. The factorisations are kept, between steps and between calls,
/// for as long as they precondition well.
/// </summary>
internal sealed class NewtonSolver
{
    private const int MostSteps = 120;
    private const int PatientSteps = 30;
    private const int MostKrylovSteps = 120;

    // About what a factorisation costs, in GMRES steps.
    private const int FactorisationCost = 6;

    private readonly FieldModel model;
    private readonly PhaseClock clock;
    private readonly Nonlinear? nonlinear;
    private double freshRate;
    private bool stale;

    public NewtonSolver(FieldModel model, NonlinearElements elements, PhaseClock clock)
    {
        (this.model, this.clock, Preconditioner) = (model, clock, new(model, clock));
        nonlinear = elements.Count > 0 ? new(new(model, elements), model.Harmonics.Count * model.Discretisation.Size) : null;
    }

    /// <summary>The error left, in the energy norm and relative to the field in the steel.</summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>Told of each step.</summary>
    public Action<string>? Progress { get; init; }

    public Preconditioner Preconditioner { get; }

    /// <summary>Improves <paramref name="x"/> until it solves the equations, and returns the number of steps.</summary>
    /// <exception cref="ConvergenceException">It does not.</exception>
    public int Solve(LinearSystem[] linear, Complex[] x)
    {
        if (nonlinear is not { } work)
        {
            return SolveLinear(linear, x);
        }

        if (Array.TrueForAll(linear, system => Array.TrueForAll(system.Load, load => load == 0))
            && !model.Discretisation.Constraints.HasValues)
        {
            Array.Clear(x);
        }

        Evaluate(work, linear, x);
        double error = double.PositiveInfinity;
        for (int step = 0; step <= MostSteps; step++)
        {
            bool fresh = !Preconditioner.IsReady;
            if (fresh)
            {
                Preconditioner.Update(work.Equations, linear);
            }

            error = Error(work);

            // The loss formula has kinks, such as at purely alternating flux, and a few points can chatter on one.
            double allowed = step < PatientSteps ? Tolerance : Math.Max(Tolerance, 1e-5);
            double balanced = 2e-9 * Math.Max(1, allowed / 1e-6) * work.Equations.Work;
            if (error <= allowed && (error <= 1e-11 || Tolerance > 1e-5 || PowerDefect(x, work.Residual) <= balanced))
            {
                return step;
            }

            if (double.IsNaN(error))
            {
                throw Overflow();
            }

            if (step == MostSteps)
            {
                break;
            }

            int krylovSteps = FindStep(work, linear, error, fresh);
            double length = TakeStep(work, linear, x);
            Progress?.Invoke($"Newton step {step + 1}: error {error:E1}, {krylovSteps} GMRES steps, length {length:G2}");
        }

        throw new ConvergenceException(model.Device.Where.Prefix(
            $"the field did not converge in {MostSteps} Newton steps: the relative error is {error:G2}, against {Tolerance:G2}. "
            + "Check that the excitation is one that the core can carry, and that the material's data are smooth."));
    }

    private int SolveLinear(LinearSystem[] linear, Complex[] x)
    {
        Preconditioner.Update(linear);
        for (int n = 0; n < linear.Length; n++)
        {
            linear[n].Load.CopyTo(x, n * linear[n].Load.Length);
        }

        Preconditioner.Solve(x);
        return Array.TrueForAll(x, Complex.IsFinite) ? 1 : throw Overflow();
    }

    private ConvergenceException Overflow() =>
        new(model.Device.Where.Prefix("the field overflows. Check the sizes of the sources and the material's figures."));

    private void Evaluate(Nonlinear work, LinearSystem[] linear, Complex[] x)
    {
        using PhaseClock.Lap lap = clock.Time("material_laws");
        work.Equations.Residual(linear, x, work.Residual);
        if (!double.IsFinite(work.Equations.Work))
        {
            throw Overflow();
        }
    }

    // Leaves the preconditioned residual in Step.
    private double Error(Nonlinear work)
    {
        work.Residual.CopyTo(work.Step, 0);
        Preconditioner.Solve(work.Step);
        double energy = Product(work.Step, work.Residual).Magnitude;
        return energy == 0 ? 0 : Math.Sqrt(energy / (work.Equations.Work + energy));
    }

    // Leaves in Step what is to be taken from x.
    private int FindStep(Nonlinear work, LinearSystem[] linear, double error, bool fresh)
    {
        if (!fresh && (stale || error > 0.03))
        {
            Preconditioner.Update(work.Equations, linear);
            fresh = true;
            error = model.Harmonics.IsStatic ? Error(work) : error;
        }

        if (fresh && model.Harmonics.IsStatic)
        {
            // The factorised matrix is then the tangent itself.
            (stale, freshRate) = (false, 0);
            return 0;
        }

        void Multiply(Complex[] dx, Complex[] product)
        {
            using PhaseClock.Lap lap = clock.Time("tangent");
            work.Equations.Tangent(linear, dx, product);
        }

        double tightest = model.Harmonics.Count > 1 ? 0.02 : 1e-3;
        double sufficient = (model.Harmonics.IsStatic ? 0.2 : 0.05) * Tolerance / error;
        double reduction = Math.Min(0.1, Math.Max(Math.Max(3 * error, tightest), sufficient));
        double digits = -Math.Log10(reduction);
        int limit = fresh ? MostKrylovSteps : (int)Math.Min(MostKrylovSteps, 1.5 * freshRate * digits + 2 * FactorisationCost);
        (int steps, bool converged) = work.Gmres.Solve(
            Multiply, Preconditioner.Solve, Preconditioner.Weights, work.Residual, work.Step, reduction, limit);
        freshRate = fresh ? steps / digits : freshRate;
        stale = !fresh && (!converged || steps > 1.3 * freshRate * digits + FactorisationCost);
        return steps;
    }

    private double TakeStep(Nonlinear work, LinearSystem[] linear, Complex[] x)
    {
        // Where the loss outweighs the stored energy, as at low flux density, the product is mostly imaginary: follow its phase.
        Complex start = Product(work.Step, work.Residual);
        Complex turn = -Complex.FromPolarCoordinates(1, -Math.Clamp(start.Phase, 0, Math.PI / 2));
        double taken = 0;
        return LineSearch.Length((turn * start).Real, length =>
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] -= work.Step[i].Times(length - taken);
            }

            taken = length;
            Evaluate(work, linear, x);
            return (turn * Product(work.Step, work.Residual)).Real;
        });
    }

    // The time average of a·b. The loops' rows count negative, which makes the whole system monotone.
    private Complex Product(Complex[] a, Complex[] b)
    {
        int size = model.Discretisation.Size, firstLoop = model.Discretisation.FirstLoop;
        Complex sum = 0;
        for (int n = 0; n < model.Harmonics.Count; n++)
        {
            sum += model.Harmonics.Weight(n)
                * (Product(a, b, n * size, n * size + firstLoop) - Product(a, b, n * size + firstLoop, (n + 1) * size));
        }

        return sum;
    }

    // What the residual adds to the balance of power, over ω.
    private double PowerDefect(Complex[] x, Complex[] residual)
    {
        int size = model.Discretisation.Size;
        double sum = 0;
        for (int n = 0; n < model.Harmonics.Count; n++)
        {
            sum += model.Harmonics.Orders[n] * Product(x, residual, n * size, (n + 1) * size).Imaginary / 2;
        }

        return Math.Abs(sum);
    }

    private static Complex Product(Complex[] a, Complex[] b, int from, int to)
    {
        Complex sum = 0;
        for (int i = from; i < to; i++)
        {
            sum += Complex.Conjugate(a[i]) * b[i];
        }

        return sum;
    }

    private sealed class Nonlinear(FieldEquations equations, int length)
    {
        public FieldEquations Equations { get; } = equations;
        public Gmres Gmres { get; } = new(length);
        public Complex[] Residual { get; } = new Complex[length];
        public Complex[] Step { get; } = new Complex[length];
    }
}
