using System.Numerics;
using System.Runtime.CompilerServices;

namespace FemMag.Algebra.Dense;

// The triangular solves. Each reads the factor once, in address order: upward going forward, downward going back.
internal sealed unsafe partial class VectorKernels<TLanes, TVector, TEntry>
{
    // How many doubles ahead the factor is fetched.
    private const int Ahead = 512;

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward(double* factor, int strips, int pivots, int* rows, Complex* x)
    {
        int step = sizeof(TEntry);
        double* sum = stackalloc double[2 * Height];
        var known = (double*)(x + rows[0]);
        for (int top = 0; top < strips * Height; top += Height, rows += Height)
        {
            int before = Math.Min(pivots, top), own = Math.Min(pivots - before, Height);
            for (int lane = 0; lane < Height; lane += sizeof(TVector) / sizeof(double))
            {
                MultiplyStrip(factor + lane, known, before, sum + lane);
            }

            factor += before * step;
            for (int i = 0; i < Height; i++)
            {
                Prefetch(factor + Ahead + i * step);
                Prefetch(factor + Ahead + i * step + Height);
                var target = (double*)(x + rows[i]);
                double re = target[0] - sum[i], im = target[1] - sum[Height + i];
                double* l = factor + i, solved = known + 2 * top;
                for (int p = Math.Min(i, own); p > 0; p--, l += step, solved += 2)
                {
                    SubtractEntry(ref re, ref im, l, solved[0], solved[1]);
                }

                target[0] = re;
                target[1] = im;
            }

            factor += own * step;
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward(double* factor, int strips, int pivots, int* rows, Complex* x, Complex* inverses, double* sums)
    {
        int step = sizeof(TEntry);
        double* strip = stackalloc double[2 * Height];
        var partial = (TVector*)sums;
        for (int j = 0; j < 2 * pivots; j++)
        {
            partial[j] = default;
        }

        factor += Strips.LeadingSize(strips, pivots) * (step / Height);
        for (int top = (strips - 1) * Height; top >= 0; top -= Height)
        {
            int before = Math.Min(pivots, top), own = Math.Min(pivots - before, Height);
            for (int i = Height - 1; i >= 0; i--)
            {
                var target = (double*)(x + rows[top + i]);
                double re = target[0], im = target[1];
                if (i < own)
                {
                    factor -= step;
                    Prefetch(factor - Ahead);
                    Prefetch(factor - Ahead + Height);
                    var inverse = (double*)(inverses + top + i);
                    double scaled = re * inverse[0] - im * inverse[1];
                    im = re * inverse[1] + im * inverse[0] - TLanes.Sum(partial[2 * (top + i) + 1]);
                    re = scaled - TLanes.Sum(partial[2 * (top + i)]);
                    for (int below = Height - 1; below > i; below--)
                    {
                        SubtractEntry(ref re, ref im, factor + below, strip[below], strip[Height + below]);
                    }

                    target[0] = re;
                    target[1] = im;
                }

                strip[i] = re;
                strip[Height + i] = im;
            }

            factor -= before * step;
            for (int lane = 0; lane < Height; lane += sizeof(TVector) / sizeof(double))
            {
                AddTransposedStrip(factor + lane, strip + lane, before, partial);
            }
        }
    }

    /// <summary>(re, im) −= l · (xr, xi).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractEntry(ref double re, ref double im, double* l, double xr, double xi)
    {
        if (typeof(TEntry) == typeof(double))
        {
            re -= *l * xr;
            im -= *l * xi;
        }
        else
        {
            re -= *l * xr - l[Height] * xi;
            im -= *l * xi + l[Height] * xr;
        }
    }

    /// <summary>sum = one vector of a strip's rows times the complex numbers at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyStrip(double* l, double* x, int columns, double* sum)
    {
        TVector re = default, im = default, crossRe = default, crossIm = default;
        for (; columns > 0; columns--, l += sizeof(TEntry), x += 2)
        {
            TVector xr = TLanes.Broadcast(x[0]), xi = TLanes.Broadcast(x[1]), part = *(TVector*)l;
            Prefetch(l + Ahead);
            re = TLanes.AddProduct(re, part, xr);
            im = TLanes.AddProduct(im, part, xi);
            if (typeof(TEntry) != typeof(double))
            {
                Prefetch(l + Ahead + Height);
                part = *(TVector*)(l + Height);
                crossRe = TLanes.SubtractProduct(crossRe, part, xi);
                crossIm = TLanes.AddProduct(crossIm, part, xr);
            }
        }

        *(TVector*)sum = TLanes.Add(re, crossRe);
        *(TVector*)(sum + Height) = TLanes.Add(im, crossIm);
    }

    /// <summary>Adds each column's products with x to that column's two vectors of partial sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTransposedStrip(double* l, double* x, int columns, TVector* partial)
    {
        TVector xr = *(TVector*)x, xi = *(TVector*)(x + Height);
        l += columns * sizeof(TEntry);
        for (TVector* sum = partial + 2 * columns; sum > partial;)
        {
            l -= sizeof(TEntry);
            sum -= 2;
            Prefetch(l - Ahead);
            TVector part = *(TVector*)l;
            TVector re = TLanes.AddProduct(sum[0], part, xr), im = TLanes.AddProduct(sum[1], part, xi);
            if (typeof(TEntry) != typeof(double))
            {
                Prefetch(l - Ahead + Height);
                part = *(TVector*)(l + Height);
                re = TLanes.SubtractProduct(re, part, xi);
                im = TLanes.AddProduct(im, part, xr);
            }

            sum[0] = re;
            sum[1] = im;
        }
    }
}
