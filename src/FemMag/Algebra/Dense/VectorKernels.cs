using System.Numerics;
using System.Runtime.CompilerServices;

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

            for (int column = 0; column < Height; column += 4)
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
            *(TVector*)(column + Height) = TLanes.SubtractProduct(TLanes.SubtractProduct(*(TVector*)(column + Height), lr, bi), li, br);
        }
    }

    /// <summary>One vector of rows by eight columns, held in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateReal(double* c, double* a, double* b, int depth)
    {
        TVector c0 = *(TVector*)c, c1 = *(TVector*)(c + 8), c2 = *(TVector*)(c + 16), c3 = *(TVector*)(c + 24);
        TVector c4 = *(TVector*)(c + 32), c5 = *(TVector*)(c + 40), c6 = *(TVector*)(c + 48), c7 = *(TVector*)(c + 56);
        for (; depth > 0; depth--, a += Height, b += Height)
        {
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

    /// <summary>One vector of rows by four complex columns: eight sums and four operands, which fit AVX2's sixteen registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateComplex(double* c, double* a, double* b, int depth)
    {
        TVector r0 = *(TVector*)c, i0 = *(TVector*)(c + 8), r1 = *(TVector*)(c + 16), i1 = *(TVector*)(c + 24);
        TVector r2 = *(TVector*)(c + 32), i2 = *(TVector*)(c + 40), r3 = *(TVector*)(c + 48), i3 = *(TVector*)(c + 56);
        for (; depth > 0; depth--, a += 2 * Height, b += 2 * Height)
        {
            TVector ar = *(TVector*)a, ai = *(TVector*)(a + Height);
            TVector br = TLanes.Broadcast(b[0]), bi = TLanes.Broadcast(b[8]);
            r0 = TLanes.AddProduct(TLanes.SubtractProduct(r0, ar, br), ai, bi);
            i0 = TLanes.SubtractProduct(TLanes.SubtractProduct(i0, ai, br), ar, bi);
            br = TLanes.Broadcast(b[1]);
            bi = TLanes.Broadcast(b[9]);
            r1 = TLanes.AddProduct(TLanes.SubtractProduct(r1, ar, br), ai, bi);
            i1 = TLanes.SubtractProduct(TLanes.SubtractProduct(i1, ai, br), ar, bi);
            br = TLanes.Broadcast(b[2]);
            bi = TLanes.Broadcast(b[10]);
            r2 = TLanes.AddProduct(TLanes.SubtractProduct(r2, ar, br), ai, bi);
            i2 = TLanes.SubtractProduct(TLanes.SubtractProduct(i2, ai, br), ar, bi);
            br = TLanes.Broadcast(b[3]);
            bi = TLanes.Broadcast(b[11]);
            r3 = TLanes.AddProduct(TLanes.SubtractProduct(r3, ar, br), ai, bi);
            i3 = TLanes.SubtractProduct(TLanes.SubtractProduct(i3, ai, br), ar, bi);
        }

        *(TVector*)c = r0;
        *(TVector*)(c + 8) = i0;
        *(TVector*)(c + 16) = r1;
        *(TVector*)(c + 24) = i1;
        *(TVector*)(c + 32) = r2;
        *(TVector*)(c + 40) = i2;
        *(TVector*)(c + 48) = r3;
        *(TVector*)(c + 56) = i3;
    }
}
