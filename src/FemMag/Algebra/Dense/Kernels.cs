using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FemMag.Algebra.Dense;

internal enum InstructionSet
{
    Portable,
    Avx2,
    Avx512,
}

/// <summary>
/// The inner loops of the factorisation and the solves, for one instruction set and for real or complex entries.
/// </summary>
/// <remarks>All matrices are in the layout of <see cref="Strips"/>.</remarks>
internal abstract unsafe class Kernels(int parts)
{
    /// <summary>The widest instruction set that this processor runs. It runs the narrower ones too.</summary>
    public static InstructionSet Widest { get; } =
        Avx512F.IsSupported ? InstructionSet.Avx512
        : Avx2.IsSupported && Fma.IsSupported ? InstructionSet.Avx2
        : InstructionSet.Portable;

    /// <summary>Doubles per entry: 1 if real, 2 if complex.</summary>
    public int Parts { get; } = parts;

    public static Kernels For(InstructionSet set, bool real) => set switch
    {
        InstructionSet.Avx512 => For<Avx512Lanes, Vector512<double>>(real),
        InstructionSet.Avx2 => For<Avx2Lanes, Vector256<double>>(real),
        _ => For<PortableLanes, Vector128<double>>(real),
    };

    /// <summary>tile −= left · rightᵀ, for two strips of <paramref name="depth"/> columns.</summary>
    public abstract void Update(double* tile, double* left, double* right, int depth);

    /// <summary>Eliminates the first <paramref name="pivots"/> columns of a tile, which become columns of L.</summary>
    /// <param name="tile">A tile on or below the diagonal.</param>
    /// <param name="unscaled">Receives the same columns of L·D.</param>
    /// <param name="diagonal">L·D of the diagonal tile above. It is <paramref name="unscaled"/> for that tile itself.</param>
    /// <param name="inverses">1/D, which the diagonal tile writes and the others read.</param>
    /// <param name="pivots">Eight at most.</param>
    public abstract void Eliminate(double* tile, double* unscaled, double* diagonal, Complex* inverses, int pivots);

    /// <summary>One front's share of x ← L⁻¹x. <paramref name="rows"/> says where in x each row of its strips is.</summary>
    public abstract void Forward(double* factor, int strips, int pivots, int* rows, Complex* x);

    /// <summary>One front's share of x ← L⁻ᵀD⁻¹x. <paramref name="sums"/> is scratch of 16 doubles a pivot.</summary>
    public abstract void Backward(double* factor, int strips, int pivots, int* rows, Complex* x, Complex* inverses, double* sums);

    private static Kernels For<TLanes, TVector>(bool real)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged =>
        real ? new VectorKernels<TLanes, TVector, double>() : new VectorKernels<TLanes, TVector, Complex>();
}
