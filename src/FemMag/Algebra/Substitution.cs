using System.Numerics;
using FemMag.Algebra.Dense;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>Forward and back substitution with a finished factor, branch by branch: up the tree, then down again.</summary>
internal sealed unsafe class Substitution(SymbolicFactor symbolic, Kernels kernels, AlignedBuffer factor, AlignedBuffer inverses)
{
    // A stage with fewer entries than this is over before another thread could join in.
    private const long SharedEntries = 40_000;

    [ThreadStatic]
    private static AlignedBuffer? localsBuffer;

    [ThreadStatic]
    private static AlignedBuffer? sumsBuffer;

    public void Solve(Span<Complex> x)
    {
        var locals = (Complex*)(localsBuffer ??= new()).Reserve(2L * symbolic.LocalEntries);
        fixed (Complex* start = x)
        {
            Complex* unknowns = start;
            Action<Branch> forward = branch => Forward(branch, unknowns, locals);
            Action<Branch> backward = branch => Backward(branch, unknowns, locals);
            foreach (Branch[] stage in symbolic.Stages)
            {
                Run(stage, forward);
            }

            for (int s = symbolic.Stages.Length - 1; s >= 0; s--)
            {
                Run(symbolic.Stages[s], backward);
            }
        }

        GC.KeepAlive(this);
    }

    private static void Run(Branch[] stage, Action<Branch> action)
    {
        if (stage[0].FactorSize * stage.Length < SharedEntries)
        {
            Array.ForEach(stage, action);
        }
        else
        {
            Workers.For(stage.Length, i => action(stage[i]));
        }
    }

    private void Forward(Branch branch, Complex* unknowns, Complex* locals)
    {
        Complex* x = locals + branch.LocalStart;
        ReadOnlySpan<int> order = symbolic.Order.AsSpan(branch.From, branch.Pivots);
        for (int i = 0; i < order.Length; i++)
        {
            x[i] = unknowns[order[i]];
        }

        new Span<double>(x + branch.Pivots, 2 * (branch.LocalSize - branch.Pivots)).Clear();
        foreach (Branch child in branch.Children)
        {
            var border = (double*)(locals + child.LocalStart + child.Pivots);
            foreach (int row in child.BorderInParent)
            {
                ((double*)(x + row))[0] += *border++;
                ((double*)(x + row))[1] += *border++;
            }
        }

        double* start = factor.Start + kernels.Parts * branch.FactorStart;
        fixed (int* rows = branch.Rows)
        {
            Front[] fronts = branch.Fronts;
            for (int f = 0; f < fronts.Length; f++)
            {
                ref Front front = ref fronts[f];
                if (front.Pivots > 0)
                {
                    double* own = start + kernels.Parts * front.FactorStart;
                    kernels.Forward(own, front.StripCount, front.Pivots, rows + front.RowStart, x);
                }
            }
        }
    }

    private void Backward(Branch branch, Complex* unknowns, Complex* locals)
    {
        Complex* x = locals + branch.LocalStart, inverse = (Complex*)inverses.Start + branch.To;
        double* start = factor.Start + kernels.Parts * branch.FactorStart;
        double* sums = (sumsBuffer ??= new()).Reserve(2L * Strips.Height * symbolic.LargestFront);
        fixed (int* rows = branch.Rows)
        {
            for (int f = branch.Fronts.Length - 1; f >= 0; f--)
            {
                ref Front front = ref branch.Fronts[f];
                inverse -= front.Pivots;
                if (front.Pivots > 0)
                {
                    double* own = start + kernels.Parts * front.FactorStart;
                    kernels.Backward(own, front.StripCount, front.Pivots, rows + front.RowStart, x, inverse, sums);
                }
            }
        }

        foreach (Branch child in branch.Children)
        {
            Complex* border = locals + child.LocalStart + child.Pivots;
            foreach (int row in child.BorderInParent)
            {
                *border++ = x[row];
            }
        }

        ReadOnlySpan<int> order = symbolic.Order.AsSpan(branch.From, branch.Pivots);
        for (int i = 0; i < order.Length; i++)
        {
            unknowns[order[i]] = x[i];
        }
    }
}
