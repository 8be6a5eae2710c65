using System.Numerics;
using FemMag.Algebra.Dense;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>
/// Judges a finished factorisation by its pivots. Each test is a ratio that the units of the unknowns do not change.
/// </summary>
internal static unsafe class PivotCheck
{
    // A pivot this far below the terms that made it is round-off; one this far above its diagonal follows a tiny pivot.
    private const double SmallestPivot = 1e-12, LargestPivot = 1e6;

    public static bool AllSound(SymbolicFactor symbolic, FactorStorage storage)
    {
        bool sound = true;
        Workers.ForRanges(symbolic.Size, 32768, (from, to) =>
        {
            for (int unknown = from; unknown < to; unknown++)
            {
                if (!IsSound(symbolic, storage, unknown))
                {
                    sound = false;
                }
            }
        });
        return sound;
    }

    private static bool IsSound(SymbolicFactor symbolic, in FactorStorage storage, int unknown)
    {
        SymmetricPattern pattern = symbolic.Pattern;
        int place = symbolic.Places[unknown], entry = pattern.ColumnStarts[unknown];
        bool hasDiagonal = entry < pattern.ColumnStarts[unknown + 1] && pattern.Rows[entry] == unknown;
        double inverse = Size(storage.Inverses[place]), diagonal = hasDiagonal ? Size(storage.Values[entry]) : 0;
        if (!(inverse > 0 && double.IsFinite(inverse)))
        {
            return false;
        }

        // A trailing unknown's own diagonal says little: for a winding with no resistance it is zero.
        return unknown < symbolic.Size - symbolic.Trailing
            ? diagonal * inverse is < 1 / SmallestPivot and > 1 / LargestPivot
            : (diagonal + TakenInRoot(symbolic.Stages[^1][0], storage, place)) * inverse < 1 / SmallestPivot;
    }

    /// <summary>
    /// Σ|l²·d| over the root front's earlier pivots. It cancels the fill when two windings link the very same flux.
    /// </summary>
    private static double TakenInRoot(Branch root, in FactorStorage storage, int place)
    {
        int parts = storage.Kernels.Parts, row = place - root.From;
        double sum = 0;
        for (int column = 0; column < row; column++)
        {
            double* l = storage.Factor + parts * root.FactorStart + Strips.InDoubles(Strips.Offset(row, column), parts);
            double re = l[0], im = parts == 2 ? l[Strips.Height] : 0;
            sum += (re * re + im * im) / Size(storage.Inverses[root.From + column]);
        }

        return sum;
    }

    private static double Size(Complex value) => Math.Abs(value.Real) + Math.Abs(value.Imaginary);
}
