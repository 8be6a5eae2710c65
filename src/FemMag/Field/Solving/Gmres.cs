using System.Numerics;
using System.Runtime.InteropServices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// Restarted GMRES with a right preconditioner. Its scalars are real, because a tangent that is not holomorphic is linear
/// only over the reals.
/// </summary>
internal sealed class Gmres(int length)
{
    private const int Restart = 40;

    // Complex entries per chunk: the whole basis's chunks then stay in cache while a vector is orthogonalised.
    private const int Chunk = 4096;

    private readonly List<Complex[]> basis = [];
    private readonly Complex[] direction = new Complex[length];
    private readonly double[] partial = new double[(length / Chunk + 1) * (Restart + 1)];

    /// <summary>
    /// Solves until the weighted residual has fallen by <paramref name="reduction"/>, or for <paramref name="limit"/> steps.
    /// </summary>
    /// <param name="multiply">(x, y): y = matrix·x.</param>
    /// <param name="precondition">Applies the preconditioner's inverse in place.</param>
    /// <param name="weights">Each row's weight in the norm.</param>
    public (int Steps, bool Converged) Solve(
        Action<Complex[], Complex[]> multiply, Action<Complex[]> precondition, double[] weights,
        Complex[] rhs, Complex[] x, double reduction, int limit)
    {
        Array.Clear(x);
        double[,] triangle = new double[Restart + 1, Restart];
        double[] column = new double[Restart + 2], rotated = new double[Restart + 1];
        var turns = new Vec2[Restart];
        double target = 0;
        for (int steps = 0; ;)
        {
            double left = Begin(multiply, weights, rhs, steps > 0 ? x : null, column);
            target = steps == 0 ? reduction * left : target;
            Array.Clear(rotated);
            rotated[0] = left;
            int k = 0;
            for (; k < Restart && steps < limit && left > target; k++, steps++)
            {
                Unweigh(Basis(k), weights);
                precondition(direction);
                multiply(direction, Basis(k + 1));
                Orthonormalise(k + 1, weights, column);
                left = Rotate(k, column, turns, triangle, rotated);
            }

            Advance(k, triangle, rotated, weights, precondition, x);
            if (steps >= limit || !(left > target))
            {
                return (steps, left <= target);
            }
        }
    }

    private Complex[] Basis(int k)
    {
        if (k == basis.Count)
        {
            basis.Add(GC.AllocateUninitializedArray<Complex>(length));
        }

        return basis[k];
    }

    private double Begin(Action<Complex[], Complex[]> multiply, double[] weights, Complex[] rhs, Complex[]? x, double[] column)
    {
        Complex[] first = Basis(0);
        if (x is null)
        {
            rhs.CopyTo(first, 0);
        }
        else
        {
            multiply(x, first);
            for (int i = 0; i < length; i++)
            {
                first[i] = rhs[i] - first[i];
            }
        }

        Orthonormalise(0, weights, column);
        return column[0];
    }

    // Classical Gram-Schmidt: one pass is enough for the few digits that a Newton step needs.
    private void Orthonormalise(int k, double[] weights, double[] column)
    {
        Complex[] vector = basis[k];
        Workers.ForRanges(length, Chunk, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                vector[i] = vector[i].Times(weights[i]);
            }

            for (int j = 0; j < k; j++)
            {
                partial[from / Chunk * (Restart + 1) + j] = Dot(Reals(basis[j], from, to), Reals(vector, from, to));
            }
        });
        for (int j = 0; j < k; j++)
        {
            column[j] = Total(j);
        }

        Workers.ForRanges(length, Chunk, (from, to) =>
        {
            for (int j = 0; j < k; j++)
            {
                AddScaled(Reals(vector, from, to), -column[j], Reals(basis[j], from, to));
            }

            partial[from / Chunk * (Restart + 1)] = Dot(Reals(vector, from, to), Reals(vector, from, to));
        });
        column[k] = Math.Sqrt(Total(0));
        double scale = column[k] > 0 ? 1 / column[k] : 0;
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] = vector[i].Times(scale);
        }
    }

    // Givens rotations keep the least-squares problem triangular. Returns the residual's norm.
    private static double Rotate(int k, double[] column, Vec2[] turns, double[,] triangle, double[] rotated)
    {
        for (int j = 0; j < k; j++)
        {
            (column[j], column[j + 1]) = new Vec2(column[j], column[j + 1]).Turned(turns[j]);
            triangle[j, k] = column[j];
        }

        triangle[k, k] = new Vec2(column[k], column[k + 1]).Length;
        turns[k] = new Vec2(column[k], -column[k + 1]) / triangle[k, k];
        (rotated[k], rotated[k + 1]) = new Vec2(rotated[k], 0).Turned(turns[k]);
        return Math.Abs(rotated[k + 1]);
    }

    private void Advance(int k, double[,] triangle, double[] y, double[] weights, Action<Complex[]> precondition, Complex[] x)
    {
        Array.Clear(direction);
        for (int j = k - 1; j >= 0; j--)
        {
            for (int later = j + 1; later < k; later++)
            {
                y[j] -= triangle[j, later] * y[later];
            }

            y[j] /= triangle[j, j];
            AddScaled(Reals(direction, 0, length), y[j], Reals(basis[j], 0, length));
        }

        Unweigh(direction, weights);
        precondition(direction);
        AddScaled(Reals(x, 0, length), 1, Reals(direction, 0, length));
    }

    private void Unweigh(Complex[] vector, double[] weights)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            direction[i] = vector[i].Times(1 / weights[i]);
        }
    }

    private double Total(int j)
    {
        double sum = 0;
        for (int from = 0; from < length; from += Chunk)
        {
            sum += partial[from / Chunk * (Restart + 1) + j];
        }

        return sum;
    }

    private static Span<double> Reals(Complex[] vector, int from, int to) =>
        MemoryMarshal.Cast<Complex, double>(vector.AsSpan(from, to - from));

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        ReadOnlySpan<Vector<double>> wideB = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> even = default, odd = default;
        int i = 0;
        for (; i + 1 < wideA.Length; i += 2)
        {
            (even, odd) = (even + wideA[i] * wideB[i], odd + wideA[i + 1] * wideB[i + 1]);
        }

        double sum = Vector.Sum(even + odd);
        for (i *= Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void AddScaled(Span<double> y, double scale, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> wideY = MemoryMarshal.Cast<double, Vector<double>>(y);
        ReadOnlySpan<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (int i = 0; i < wideY.Length; i++)
        {
            wideY[i] += scale * wideX[i];
        }

        for (int i = wideY.Length * Vector<double>.Count; i < y.Length; i++)
        {
            y[i] += scale * x[i];
        }
    }
}
