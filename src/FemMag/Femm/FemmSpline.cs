using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>
/// H(B) as FEMM reads a curve: a natural cubic spline from the origin, which goes on straight. H is complex in AC.
/// </summary>
internal sealed class FemmSpline
{
    private const int MaxSmoothings = 2000;

    // On each piece, and on the straight one past the end, H = H[i] + t·(slope + t·(square + t·cube)) with t = b − B[i].
    private readonly Complex[] slope, square, cube;
    private readonly double[] energy;

    private FemmSpline(double[] b, Complex[] h)
    {
        (B, H) = (b, h);
        int n = b.Length;
        (slope, square, cube, energy) = (new Complex[n], HalfCurvatures(b, h), new Complex[n], new double[n]);
        for (int i = 0; i + 1 < n; i++)
        {
            double width = b[i + 1] - b[i];
            cube[i] = (square[i + 1] - square[i]) / (3 * width);
            slope[i] = (h[i + 1] - h[i]) / width - width * (square[i] + width * cube[i]);
            slope[i + 1] = slope[i] + width * (square[i] + square[i + 1]);
            energy[i + 1] = Energy(i, width);
        }
    }

    public double[] B { get; }
    public Complex[] H { get; }

    /// <summary>Like FEMM, replaces the inner points by three-point averages until the spline rises everywhere.</summary>
    public static FemmSpline Through(double[] b, Complex[] h, SourceLocation where)
    {
        for (int pass = 0; pass < MaxSmoothings && Ascends(b); pass++)
        {
            var spline = new FemmSpline(b, h);
            if (spline.Rises())
            {
                return spline;
            }

            (b, h) = ((double[])b.Clone(), (Complex[])h.Clone());
            for (int i = 1; i + 1 < b.Length; i++)
            {
                b[i] = (spline.B[i - 1] + spline.B[i] + spline.B[i + 1]) / 3;
                h[i] = (spline.H[i - 1] + spline.H[i] + spline.H[i + 1]) / 3;
            }
        }

        throw new InputException(where, "the B-H curve does not rise, even after FEMM's corrections to it.");
    }

    /// <summary>H [A/m] and dH/dB at an amplitude [T].</summary>
    public (Complex H, Complex Slope) At(double b)
    {
        int i = Piece(b);
        double t = b - B[i];
        return (H[i] + t * (slope[i] + t * (square[i] + t * cube[i])), slope[i] + t * (2 * square[i] + 3 * t * cube[i]));
    }

    /// <summary>∫H·dB [J/m³] of a real curve.</summary>
    public double Energy(double b)
    {
        int i = Piece(b);
        return Energy(i, b - B[i]);
    }

    /// <summary>B/H [H/m] where H has the given amplitude.</summary>
    public Complex Permeability(double amplitude)
    {
        int above = 1;
        while (above < B.Length && H[above].Magnitude < amplitude)
        {
            above++;
        }

        // Newton's method from the lower knot, kept inside the piece.
        double low = B[above - 1], high = above < B.Length ? B[above] : double.PositiveInfinity;
        double b = above == 1 ? high * amplitude / H[1].Magnitude : low;
        for (int step = 0; step < 60 && b > 1e-100; step++)
        {
            (Complex h, Complex rate) = At(b);
            double size = h.Magnitude;
            if (Math.Abs(size - amplitude) <= 1e-12 * amplitude)
            {
                return b / h;
            }

            (low, high) = size < amplitude ? (b, high) : (low, b);
            double next = b + (amplitude - size) * size / (h.Real * rate.Real + h.Imaginary * rate.Imaginary);
            b = next > low && next < high ? next : Math.Min((low + high) / 2, 2 * low + B[1]);
        }

        return b > 1e-100 ? b / At(b).H : 1 / slope[0];
    }

    private double Energy(int i, double t) =>
        energy[i] + t * (H[i].Real + t * (slope[i].Real / 2 + t * (square[i].Real / 3 + t * cube[i].Real / 4)));

    private int Piece(double b)
    {
        int low = 0, high = B.Length;
        while (high - low > 1)
        {
            int middle = (low + high) >> 1;
            (low, high) = b >= B[middle] ? (middle, high) : (low, middle);
        }

        return low;
    }

    private static bool Ascends(double[] b)
    {
        int i = 1;
        while (i < b.Length && b[i] > b[i - 1])
        {
            i++;
        }

        return i == b.Length;
    }

    private bool Rises()
    {
        for (int i = 0; i < B.Length; i++)
        {
            // Between the knots, the slope is least at an inflection.
            double t = -square[i].Real / (3 * cube[i].Real);
            bool dips = i + 1 < B.Length && t > 0 && t < B[i + 1] - B[i] && slope[i].Real + t * square[i].Real <= 0;
            if (dips || !(slope[i].Real > 0))
            {
                return false;
            }
        }

        return true;
    }

    // H″/2 at the knots, zero at both ends, by elimination down the tridiagonal system.
    private static Complex[] HalfCurvatures(double[] b, Complex[] h)
    {
        var curvature = new Complex[b.Length];
        double[] coupling = new double[b.Length];
        for (int i = 1; i + 1 < b.Length; i++)
        {
            double before = b[i] - b[i - 1], after = b[i + 1] - b[i], pivot = 2 * (before + after) - before * coupling[i - 1];
            coupling[i] = after / pivot;
            curvature[i] = (3 * ((h[i + 1] - h[i]) / after - (h[i] - h[i - 1]) / before) - before * curvature[i - 1]) / pivot;
        }

        for (int i = b.Length - 2; i > 0; i--)
        {
            curvature[i] -= coupling[i] * curvature[i + 1];
        }

        return curvature;
    }
}
