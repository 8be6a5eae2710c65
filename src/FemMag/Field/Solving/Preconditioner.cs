using System.Buffers;
using System.Numerics;
using FemMag.Algebra;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// One factorised complex symmetric matrix per harmonic, after <see cref="InstantFactors"/> where there are several,
/// and the row weights that make a residual's norm an energy.
/// </summary>
internal sealed class Preconditioner(FieldModel model, PhaseClock clock)
{
    private readonly int size = model.Discretisation.Size;
    private readonly SparseLdlt?[] factors = new SparseLdlt?[model.Harmonics.Count];
    private InstantFactors? instants;
    private (FieldEquations Equations, LinearSystem Linear)? mean;

    public bool IsReady => factors[0] is not null;
    public double[] Weights { get; } = new double[model.Harmonics.Count * model.Discretisation.Size];

    /// <summary>Factorises the tangent's parts at the point that the equations were last evaluated at.</summary>
    public void Update(FieldEquations equations, LinearSystem[] linear)
    {
        using PhaseClock.Lap lap = clock.Time("factorisation");
        if (factors.Length > 1)
        {
            (instants ??= new(model, equations.Elements)).Update(equations, linear[model.Harmonics.Fundamental]);
            mean = (equations, linear[model.Harmonics.Fundamental]);
        }

        Workers.For(factors.Length, n =>
        {
            Complex[] matrix = ArrayPool<Complex>.Shared.Rent(linear[n].Values.Length);
            linear[n].Values.CopyTo(matrix, 0);
            equations.Elements.AddStiffness(
                instants is { SharedReluctivity: var shared }
                    ? point => equations.MeanTangent(point, n) with { Re = shared[point] }
                    : point => equations.MeanTangent(point, n),
                matrix);
            Weigh(n, matrix);
            Factor(model, factors[n] ??= new(model.Discretisation.Symbolic), matrix.AsSpan(0, linear[n].Values.Length));
            ArrayPool<Complex>.Shared.Return(matrix);
        });
    }

    /// <summary>Solves one linear system per harmonic outright.</summary>
    public void Update(LinearSystem[] linear)
    {
        using PhaseClock.Lap lap = clock.Time("factorisation");
        Workers.For(factors.Length, n => Factor(model, factors[n] ??= new(model.Discretisation.Symbolic), linear[n].Values));
    }

    public void Solve(Complex[] x)
    {
        using PhaseClock.Lap lap = clock.Time("substitution");
        instants?.Apply(x);
        Workers.For(factors.Length, n => factors[n]!.Solve(x.AsSpan(n * size, size)));
    }

    /// <summary>Solves with the fundamental's time-averaged tangent.</summary>
    public void SolveFundamental(Span<Complex> x)
    {
        int first = model.Harmonics.Fundamental;
        if (mean is not var (equations, linear))
        {
            factors[first]!.Solve(x);
            return;
        }

        var factor = new SparseLdlt(model.Discretisation.Symbolic);
        Complex[] matrix = [.. linear.Values];
        equations.Elements.AddStiffness(point => equations.MeanTangent(point, first), matrix);
        Factor(model, factor, matrix);
        factor.Solve(x);
        factor.Release();
    }

    /// <summary>Gives the factors' memory back at once. The next solve starts with new ones.</summary>
    public void Release()
    {
        Array.ForEach(factors, factor => factor?.Release());
        Array.Clear(factors);
        instants?.Release();
        (instants, mean) = (null, null);
    }

    public static void Factor(FieldModel model, SparseLdlt factor, ReadOnlySpan<Complex> matrix)
    {
        try
        {
            factor.Factor(matrix);
        }
        catch (SingularMatrixException)
        {
            throw new InputException(model.Device.Where, "the equations have no single solution. Look for windings with no "
                + "resistance that link the same flux or none, and for parts of the drawing that no boundary holds.");
        }
    }

    private void Weigh(int n, Complex[] matrix)
    {
        Discretisation discretisation = model.Discretisation;
        Span<double> weights = Weights.AsSpan(n * size, size);
        double softest = double.MaxValue, share = model.Harmonics.Weight(n);
        for (int i = 0; i < size; i++)
        {
            Complex diagonal = matrix[discretisation.Pattern.ColumnStarts[i]];
            double stiffness = Math.Abs(diagonal.Real) + Math.Abs(diagonal.Imaginary);
            if (i < discretisation.FirstLoop)
            {
                softest = Math.Min(softest, stiffness);
            }
            else
            {
                // A loop's row is a flux linkage, and the softest steel says what energy a miss in it stands for.
                stiffness += Math.Pow(Turns(discretisation.Circuit.Loops[i - discretisation.FirstLoop]), 2) / softest;
            }

            weights[i] = Math.Sqrt(share / stiffness);
        }
    }

    private double Turns(Loop loop) => model.Device.Windings
        .Select((winding, w) => Math.Abs(loop.Passes[w]) * winding.Sides.Sum(side => Math.Abs(side.Turns))).Sum();
}
