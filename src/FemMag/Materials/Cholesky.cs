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
                double[] other = lower[j];
                double sum = matrix[i][j];
                for (int k = 0; k < j; k++)
                {
                    sum -= row[k] * other[k];
                }

                row[j] = j < i ? sum / other[j] : Math.Sqrt(Math.Max(sum, 1e-14 * matrix[i][i]));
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

    public double[] Solve(ReadOnlySpan<double> right)
    {
        double[] x = right.ToArray();
        for (int i = 0; i < x.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                x[i] -= lower[i][k] * x[k];
            }

            x[i] /= lower[i][i];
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
