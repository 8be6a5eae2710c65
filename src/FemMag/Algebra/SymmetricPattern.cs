namespace FemMag.Algebra;

/// <summary>
/// The sparsity of a symmetric matrix: its lower triangle by columns. Column j holds the rows
/// Rows[ColumnStarts[j]..ColumnStarts[j + 1]], ascending, so its diagonal comes first. Values are stored in the same order.
/// </summary>
internal sealed record SymmetricPattern(int[] ColumnStarts, int[] Rows)
{
    public int Size => ColumnStarts.Length - 1;
}
