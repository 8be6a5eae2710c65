using System.Runtime.CompilerServices;

namespace FemMag.Sheets;

/// <summary>A small symmetric positive-definite band matrix, of which the lower triangle is held.</summary>
internal sealed class BandMatrix(int size, int band)
{
    private readonly double[] values = new double[size * (band + 1)];

    /// <summary>The entry at a row and a column that is not after it.</summary>
    public ref double this[int row, int column] => ref values[(row + 1) * band + column];

    public void Set(double scale, BandMatrix other)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = scale * other.values[i];
        }
    }

    /// <summary>Adds scale·left·rightᵀ, whose first row and column are <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProduct(int first, double scale, double[] left, double[] right)
    {
        for (int i = 0; i < left.Length; i++)
        {
            double factor = scale * left[i];
            Span<double> row = values.AsSpan((first + i + 1) * band + first, i + 1);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] += factor * right[j];
            }
        }
    }

    /// <summary>
    /// Solves in place by LDLᵀ, which overwrites the matrix. Rows and columns before <paramref name="from"/> are left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] x, int from)
    {
        for (int k = from; k < size; k++)
        {
            double inverse = 1 / this[k, k];
            for (int i = Math.Min(size - 1, k + band); i > k; i--)
            {
                double factor = this[i, k] * inverse;
                for (int j = k + 1; j <= i; j++)
                {
                    this[i, j] -= factor * this[j, k];
                }

                x[i] -= factor * x[k];
                this[i, k] = factor;
            }

            x[k] *= inverse;
        }

        for (int k = size - 2; k >= from; k--)
        {
            for (int i = Math.Min(size - 1, k + band); i > k; i--)
            {
                x[k] -= this[i, k] * x[i];
            }
        }
    }
}
