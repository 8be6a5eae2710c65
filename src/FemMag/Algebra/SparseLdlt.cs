using System.Numerics;
using FemMag.Algebra.Dense;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>
/// The multifrontal factorisation A = L·D·Lᵀ of a complex symmetric (not Hermitian) matrix, without pivoting. A matrix
/// that needs pivoting is passed to <see cref="PivotedLu"/>. Results do not depend on the number of threads.
/// </summary>
/// <remarks>Any number of threads may solve at once, but none while <see cref="Factor"/> runs.</remarks>
internal sealed unsafe class SparseLdlt(SymbolicFactor symbolic, InstructionSet instructions)
{
    // Less work than this is not worth waking a thread for.
    private const double SharedFlops = 2e6;

    private readonly AlignedBuffer factor = new(), inverses = new();
    private FactorStorage storage;
    private Substitution? substitution;
    private PivotedLu? fallback;

    public SparseLdlt(SymbolicFactor symbolic)
        : this(symbolic, Kernels.Widest)
    {
    }

    public SymbolicFactor Symbolic => symbolic;

    /// <summary>Whether the last matrix had no imaginary part, and so took the real kernels.</summary>
    public bool IsReal => storage.Kernels?.Parts == 1;

    /// <summary>Whether the last matrix needed the much slower pivoting LU.</summary>
    public bool IsPivoted => fallback is not null;

    /// <summary>Factors the matrix with these values, in the pattern's order. Later calls reuse the storage.</summary>
    /// <exception cref="SingularMatrixException">The matrix is singular to working precision, or not finite.</exception>
    public void Factor(ReadOnlySpan<Complex> values)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, symbolic.Pattern.ColumnStarts[^1]);
        substitution = null;
        fallback = null;
        Kernels kernels = storage.Kernels = Kernels.For(instructions, AllReal(values));
        storage.Factor = factor.Reserve(kernels.Parts * symbolic.FactorEntries);
        storage.Inverses = (Complex*)inverses.Reserve(2L * symbolic.Size);
        storage.Updates = FrontalWorkspace.OfThisThread.Updates.Reserve(kernels.Parts * symbolic.UpdateEntries);
        fixed (Complex* start = values)
        {
            storage.Values = start;
            foreach (Branch[] stage in symbolic.Stages)
            {
                FactorStage(stage);
            }

            if (kernels.Parts * symbolic.FactorEntries > AlignedBuffer.LargeLength)
            {
                FrontalWorkspace.OfThisThread.Discard();
            }

            if (PivotCheck.AllSound(symbolic, storage))
            {
                substitution = new Substitution(symbolic, kernels, factor, inverses);
                return;
            }
        }

        fallback = new PivotedLu(symbolic.Pattern, values);
    }

    /// <summary>Replaces the right-hand side <paramref name="x"/> with the solution.</summary>
    public void Solve(Span<Complex> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, symbolic.Size);
        if (fallback is not null)
        {
            fallback.Solve(x);
            return;
        }

        (substitution ?? throw new InvalidOperationException("No matrix has been factored.")).Solve(x);
    }

    /// <summary>
    /// Frees the factor's memory while this object is still referenced. Solving then needs a new <see cref="Factor"/>.
    /// </summary>
    public void Release()
    {
        substitution = null;
        fallback = null;
        inverses.Release();
        factor.Release();
    }

    private static bool AllReal(ReadOnlySpan<Complex> values)
    {
        foreach (Complex value in values)
        {
            if (value.Imaginary != 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Near the root there are too few fronts to go round, so threads share each of the large ones.</summary>
    private void FactorStage(Branch[] stage)
    {
        double remaining = 0;
        foreach (Branch branch in stage)
        {
            remaining += branch.Flops;
        }

        int next = 0, threads = Workers.Available;
        for (; threads > 1 && next < stage.Length && IsWorthSharing(stage[next], remaining / threads); next++)
        {
            FactorBranch(stage[next], shared: true);
            remaining -= stage[next].Flops;
        }

        Workers.For(stage.Length - next, i => FactorBranch(stage[next + i], shared: false));
    }

    private static bool IsWorthSharing(Branch branch, double fairShare) =>
        branch.Fronts.Length == 1 && branch.Flops > Math.Clamp(1.2 * fairShare, SharedFlops, 100 * SharedFlops);

    private void FactorBranch(Branch branch, bool shared) =>
        FrontalWorkspace.OfThisThread.Factor(branch, storage, symbolic.LargestFront, shared);
}
