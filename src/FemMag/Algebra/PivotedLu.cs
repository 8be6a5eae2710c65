using System.Numerics;
using CSparse;
using CSparse.Complex;
using CSparse.Complex.Factorization;
using CSparse.Storage;

namespace FemMag.Algebra;

/// <summary>
/// CSparse's LU with partial pivoting, for a symmetric matrix on which <see cref="SparseLdlt"/> meets a bad pivot.
/// </summary>
internal sealed class PivotedLu
{
    // The diagonal stays the pivot while it is this share of its column's largest entry, which keeps the fill low.
    private const double PivotThreshold = 0.1;

    // A matrix that cannot return a known solution this closely is singular for our purposes.
    private const double LargestTrialError = 1e-4;

    private readonly SparseLU lu;
    private readonly double[] scales;
    private readonly Lock gate = new();

    /// <exception cref="SingularMatrixException">The matrix is singular to working precision, or not finite.</exception>
    public PivotedLu(SymmetricPattern pattern, ReadOnlySpan<Complex> values)
    {
        scales = Equilibrate(pattern, values);
        CompressedColumnStorage<Complex> matrix = Scaled(pattern, values, scales);
        try
        {
            lu = SparseLU.Create(matrix, ColumnOrdering.MinimumDegreeAtPlusA, PivotThreshold);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // CSparse reports a zero pivot as a plain Exception.
            throw new SingularMatrixException("The matrix is singular.", e);
        }

        CheckOnKnownSolution(matrix);
    }

    public void Solve(Span<Complex> x)
    {
        var scaled = new Complex[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            scaled[i] = x[i] * scales[i];
        }

        lock (gate)
        {
            lu.Solve(scaled, x);
        }

        for (int i = 0; i < x.Length; i++)
        {
            x[i] *= scales[i];
        }
    }

    /// <summary>Ruiz's symmetric scaling, so that the units of an unknown decide neither pivots nor singularity.</summary>
    private static double[] Equilibrate(SymmetricPattern pattern, ReadOnlySpan<Complex> values)
    {
        double[] scales = new double[pattern.Size], largest = new double[pattern.Size];
        Array.Fill(scales, 1);
        for (int pass = 0; pass < 6; pass++)
        {
            Array.Clear(largest);
            for (int column = 0; column < pattern.Size; column++)
            {
                for (int entry = pattern.ColumnStarts[column]; entry < pattern.ColumnStarts[column + 1]; entry++)
                {
                    int row = pattern.Rows[entry];
                    double size = values[entry].Magnitude * scales[row] * scales[column];
                    largest[row] = Math.Max(largest[row], size);
                    largest[column] = Math.Max(largest[column], size);
                }
            }

            for (int i = 0; i < scales.Length; i++)
            {
                scales[i] /= largest[i] > 0 && double.IsFinite(largest[i])
                    ? Math.Sqrt(largest[i])
                    : throw new SingularMatrixException($"Equation {i} is {(largest[i] == 0 ? "empty" : "not finite")}.");
            }
        }

        return scales;
    }

    private static CompressedColumnStorage<Complex> Scaled(
        SymmetricPattern pattern, ReadOnlySpan<Complex> values, double[] scales)
    {
        var entries = new CoordinateStorage<Complex>(pattern.Size, pattern.Size, 2 * values.Length);
        for (int column = 0; column < pattern.Size; column++)
        {
            for (int entry = pattern.ColumnStarts[column]; entry < pattern.ColumnStarts[column + 1]; entry++)
            {
                int row = pattern.Rows[entry];
                Complex value = values[entry] * scales[row] * scales[column];
                entries.At(row, column, value);
                if (row != column)
                {
                    entries.At(column, row, value);
                }
            }
        }

        return SparseMatrix.OfIndexed(entries);
    }

    /// <summary>Round-off seldom leaves a singular matrix an exactly zero pivot, so the LU alone would not notice it.</summary>
    private void CheckOnKnownSolution(CompressedColumnStorage<Complex> matrix)
    {
        Complex[] known = new Complex[scales.Length], load = new Complex[scales.Length], found = new Complex[scales.Length];
        for (int i = 0; i < known.Length; i++)
        {
            known[i] = Complex.One + Complex.FromPolarCoordinates(0.5, (double)i * i);
        }

        matrix.Multiply(known, load);
        lu.Solve(load, found);
        for (int i = 0; i < known.Length; i++)
        {
            if (!((found[i] - known[i]).Magnitude < LargestTrialError))
            {
                throw new SingularMatrixException("The matrix is singular to working precision.");
            }
        }
    }
}
