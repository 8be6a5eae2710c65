using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace FemMag.Algebra.Dense;

/// <summary>
/// The kernels, written once. The compiler makes a copy for each instruction set and entry type (double or Complex) and
/// drops the other type's branches. Wide vectors cannot be compiled ahead of time, so each kernel asks to be optimised
/// at its first call, and everything that need not be here is elsewhere.
/// </summary>
internal sealed unsafe partial class VectorKernels<TLanes, TVector, TEntry>() : Kernels(sizeof(TEntry) / sizeof(double))
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
    where TEntry : unmanaged
{
    private const int Height = Strips.Height;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(double* tile, double* left, double* right, int depth)
    {
        for (int lane = 0; lane < Height; lane += sizeof(TVector) / sizeof(double))
        {
            if (typeof(TEntry) == typeof(double))
            {
                UpdateReal(tile + lane, left + lane, right, depth);
                continue;
            }

            for (int column = 0; column < Height; column += typeof(TLanes) == typeof(Avx512Lanes) ? 8 : 4)
            {
                UpdateComplex(tile + 2 * Height * column + lane, left + lane, right + column, depth);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Eliminate(double* tile, double* unscaled, double* diagonal, Complex* inverses, int pivots)
    {
        int step = sizeof(TEntry), width = sizeof(TVector) / sizeof(double);
        double* end = tile + Height * step;
        for (int p = 0; p < pivots; p++, tile += step, unscaled += step, diagonal += step)
        {
            for (int lane = 0; lane < step; lane += width)
            {
                *(TVector*)(unscaled + lane) = *(TVector*)(tile + lane);
            }

            var inverse = (double*)(inverses + p);
            if (unscaled == diagonal)
            {
                double re = tile[p], im = typeof(TEntry) == typeof(double) ? 0 : tile[Height + p];
                double scale = 1 / (re * re + im * im);
                inverse[0] = re * scale;
                inverse[1] = -im * scale;
            }

            for (int lane = 0; lane < Height; lane += width)
            {
                if (typeof(TEntry) == typeof(double))
                {
                    EliminateReal(tile + lane, end, diagonal + p, inverse);
                }
                else
                {
                    EliminateComplex(tile + lane, end, diagonal + p, inverse);
                }
            }
        }
    }

    /// <summary>Scales one column by its pivot and takes it out of the later columns of the tile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EliminateReal(double* column, double* end, double* weight, double* inverse)
    {
        TVector l = *(TVector*)column = TLanes.Multiply(*(TVector*)column, TLanes.Broadcast(*inverse));
        while ((column += Height) < end)
        {
            *(TVector*)column = TLanes.SubtractProduct(*(TVector*)column, l, TLanes.Broadcast(*++weight));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EliminateComplex(double* column, double* end, double* weight, double* inverse)
    {
        TVector ar = *(TVector*)column, ai = *(TVector*)(column + Height);
        TVector br = TLanes.Broadcast(inverse[0]), bi = TLanes.Broadcast(inverse[1]);
        TVector lr = *(TVector*)column = TLanes.SubtractProduct(TLanes.Multiply(ar, br), ai, bi);
        TVector li = *(TVector*)(column + Height) = TLanes.AddProduct(TLanes.Multiply(ar, bi), ai, br);
        while ((column += 2 * Height) < end)
        {
            br = TLanes.Broadcast(*++weight);
            bi = TLanes.Broadcast(weight[Height]);
            *(TVector*)column = TLanes.AddProduct(TLanes.SubtractProduct(*(TVector*)column, lr, br), li, bi);
            var imaginary = (TVector*)(column + Height);
            *imaginary = TLanes.SubtractProduct(TLanes.SubtractProduct(*imaginary, lr, bi), li, br);
        }
    }

    /// <summary>One vector of rows by eight columns, held in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateReal(double* c, double* a, double* b, int depth)
    {
        TVector c0 = *(TVector*)c, c1 = *(TVector*)(c + 8), c2 = *(TVector*)(c + 16), c3 = *(TVector*)(c + 24);
        TVector c4 = *(TVector*)(c + 32), c5 = *(TVector*)(c + 40), c6 = *(TVector*)(c + 48), c7 = *(TVector*)(c + 56);
        for (double* next = c + Strips.Tile; depth > 0; depth--, a += Height, b += Height, next++)
        {
            Prefetch(next);
            TVector l = *(TVector*)a;
            c0 = TLanes.SubtractProduct(c0, l, TLanes.Broadcast(b[0]));
            c1 = TLanes.SubtractProduct(c1, l, TLanes.Broadcast(b[1]));
            c2 = TLanes.SubtractProduct(c2, l, TLanes.Broadcast(b[2]));
            c3 = TLanes.SubtractProduct(c3, l, TLanes.Broadcast(b[3]));
            c4 = TLanes.SubtractProduct(c4, l, TLanes.Broadcast(b[4]));
            c5 = TLanes.SubtractProduct(c5, l, TLanes.Broadcast(b[5]));
            c6 = TLanes.SubtractProduct(c6, l, TLanes.Broadcast(b[6]));
            c7 = TLanes.SubtractProduct(c7, l, TLanes.Broadcast(b[7]));
        }

        *(TVector*)c = c0;
        *(TVector*)(c + 8) = c1;
        *(TVector*)(c + 16) = c2;
        *(TVector*)(c + 24) = c3;
        *(TVector*)(c + 32) = c4;
        *(TVector*)(c + 40) = c5;
        *(TVector*)(c + 48) = c6;
        *(TVector*)(c + 56) = c7;
    }

    /// <summary>
    /// One vector of rows by four complex columns, which fills AVX2's sixteen registers, or by eight with AVX-512.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void UpdateComplex(double* c, double* a, double* b, int depth)
    {
        TVector r0 = *(TVector*)c, i0 = *(TVector*)(c + 8), r1 = *(TVector*)(c + 16), i1 = *(TVector*)(c + 24);
        TVector r2 = *(TVector*)(c + 32), i2 = *(TVector*)(c + 40), r3 = *(TVector*)(c + 48), i3 = *(TVector*)(c + 56);
        TVector r4 = default, i4 = default, r5 = default, i5 = default, r6 = default, i6 = default, r7 = default, i7 = default;
        var more = (TVector*)(c + 64);
        if (typeof(TLanes) == typeof(Avx512Lanes))
        {
            (r4, i4, r5, i5, r6, i6, r7, i7) = (more[0], more[1], more[2], more[3], more[4], more[5], more[6], more[7]);
        }

        for (double* next = c + 2 * Strips.Tile; depth > 0; depth--, a += 2 * Height, b += 2 * Height, next += 2)
        {
            Prefetch(next);
            TVector ar = *(TVector*)a, ai = *(TVector*)(a + Height);
            SubtractProduct(ref r0, ref i0, ar, ai, b);
            SubtractProduct(ref r1, ref i1, ar, ai, b + 1);
            SubtractProduct(ref r2, ref i2, ar, ai, b + 2);
            SubtractProduct(ref r3, ref i3, ar, ai, b + 3);
            if (typeof(TLanes) == typeof(Avx512Lanes))
            {
                SubtractProduct(ref r4, ref i4, ar, ai, b + 4);
                SubtractProduct(ref r5, ref i5, ar, ai, b + 5);
                SubtractProduct(ref r6, ref i6, ar, ai, b + 6);
                SubtractProduct(ref r7, ref i7, ar, ai, b + 7);
            }
        }

        *(TVector*)c = r0;
        *(TVector*)(c + 8) = i0;
        *(TVector*)(c + 16) = r1;
        *(TVector*)(c + 24) = i1;
        *(TVector*)(c + 32) = r2;
        *(TVector*)(c + 40) = i2;
        *(TVector*)(c + 48) = r3;
        *(TVector*)(c + 56) = i3;
        if (typeof(TLanes) == typeof(Avx512Lanes))
        {
            (more[0], more[1], more[2], more[3], more[4], more[5], more[6], more[7]) = (r4, i4, r5, i5, r6, i6, r7, i7);
        }
    }

    /// <summary>Starts to fetch memory that is needed soon. Any address will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>
    /// (re, im) −= (ar, ai) · the complex entry at b. One operation a statement keeps each sum in its register.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractProduct(ref TVector re, ref TVector im, TVector ar, TVector ai, double* b)
    {
        TVector br = TLanes.Broadcast(*b), bi = TLanes.Broadcast(b[Height]);
        re = TLanes.SubtractProduct(re, ar, br);
        im = TLanes.SubtractProduct(im, ai, br);
        re = TLanes.AddProduct(re, ai, bi);
        im = TLanes.SubtractProduct(im, ar, bi);
    }
}
