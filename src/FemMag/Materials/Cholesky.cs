namespace FemMag.Materials;

/// <summary>
/// Factors a small positive-definite matrix. Every solve of a real steel passes through here, and loading a
/// general linear-algebra library would take longer than the whole fit.
/// </summary>
internal sealed class Cholesky
{
    private readonly double[][] lower;

    /// <param name="matrix">Its rows. Only the lower triangle is read.</param>
    public Cholesky(double[][] matrix)
    {
        lower = new double[matrix.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            double[] row = lower[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double sum = matrix[i][j] - Dot(row, lower[j], j);
                row[j] = j < i ? sum / lower[j][j] : Math.Sqrt(Math.Max(sum, 1e-14 * matrix[i][i]));
            }
        }
    }

    public static double[][] Zeros(int size)
    {
        double[][] rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            rows[i] = new double[size];
        }

        return rows;
    }

    /// <summary>
    /// The dot product of the first <paramref name="count"/> entries, in two sums that do not wait for each other.
    /// </summary>
    public static double Dot(double[] a, double[] b, int count)
    {
        double even = count % 2 == 1 ? a[count - 1] * b[count - 1] : 0, odd = 0;
        for (int i = 1; i < count; i += 2)
        {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }

        return even + odd;
    }

    public double LogDeterminant() => 2 * lower.Sum(row => Math.Log(row[^1]));

    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Dot(lower[i], x, i)) / lower[i][i];
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= lower[i][i];
            for (int k = 0; k < i; k++)
            {
                x[k] -= lower[i][k] * x[i];
            }
        }

        return x;
    }
}
