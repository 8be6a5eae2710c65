using FemMag.Algebra;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>Finds which unknowns share an element, a band or a winding.</summary>
internal static class PatternBuilder
{
    /// <param name="trailingRows">
    /// For each unknown after the field's, the nodes that it is coupled to. They are all coupled to each other.
    /// </param>
    public static SymmetricPattern Build(
        FunctionSpace space, Constraints constraints, IReadOnlyList<CouplingBlock> blocks, IReadOnlyList<int[]> trailingRows)
    {
        // Count, then fill, with repeats; then sort each column and drop the repeats.
        int size = constraints.Count + trailingRows.Count;
        int[] starts = new int[size + 1];
        Visit(space, constraints, blocks, trailingRows, starts, null);
        for (int column = 0; column < size; column++)
        {
            starts[column + 1] += starts[column];
        }

        int[] repeated = GC.AllocateUninitializedArray<int>(starts[size]), kept = new int[size + 1];
        Visit(space, constraints, blocks, trailingRows, starts, repeated);
        Workers.ForRanges(size, 1 << 15, (from, to) =>
        {
            for (int column = from; column < to; column++)
            {
                kept[column + 1] = SortDistinct(repeated.AsSpan(starts[column], starts[column + 1] - starts[column]));
            }
        });

        for (int column = 0; column < size; column++)
        {
            kept[column + 1] += kept[column];
        }

        int[] rows = GC.AllocateUninitializedArray<int>(kept[size]);
        for (int column = 0; column < size; column++)
        {
            for (int from = starts[column], to = kept[column]; to < kept[column + 1]; from++, to++)
            {
                rows[to] = repeated[from];
            }
        }

        return new(kept, rows);
    }

    // Without rows, counts each column's entries. With them, fills each column from its end, which leaves its start.
    private static void Visit(
        FunctionSpace space, Constraints constraints, IReadOnlyList<CouplingBlock> blocks, IReadOnlyList<int[]> trailingRows,
        int[] at, int[]? rows)
    {
        int size = at.Length - 1;
        for (int k = 0; k < trailingRows.Count; k++)
        {
            foreach (int node in trailingRows[k])
            {
                Add(constraints.Unknown[node], constraints.Count + k, at, rows);
            }

            for (int other = 0; other < k; other++)
            {
                Add(constraints.Count + other, constraints.Count + k, at, rows);
            }
        }

        foreach (CouplingBlock block in blocks)
        {
            AddClique(Array.ConvertAll(block.Nodes, node => constraints.Unknown[node]), at, rows);
        }

        Span<int> unknowns = stackalloc int[space.NodesPerElement];
        for (int t = space.Mesh.TriangleCount - 1; t >= 0; t--)
        {
            for (int i = 0; i < unknowns.Length; i++)
            {
                unknowns[i] = constraints.Unknown[space.Node(t, i)];
            }

            AddClique(unknowns, at, rows);
        }

        for (int column = 0; column < size; column++)
        {
            Add(column, column, at, rows);
        }
    }

    private static void AddClique(ReadOnlySpan<int> unknowns, int[] at, int[]? rows)
    {
        for (int i = unknowns.Length - 1; i > 0; i--)
        {
            for (int j = 0; j < i; j++)
            {
                Add(Math.Min(unknowns[i], unknowns[j]), Math.Max(unknowns[i], unknowns[j]), at, rows);
            }
        }
    }

    private static void Add(int column, int row, int[] at, int[]? rows)
    {
        if (column < 0)
        {
            return;
        }

        if (rows is null)
        {
            at[column]++;
        }
        else
        {
            rows[--at[column]] = row;
        }
    }

    private static int SortDistinct(Span<int> rows)
    {
        if (rows.Length > 64)
        {
            rows.Sort();
        }

        int count = 0;
        foreach (int row in rows)
        {
            int place = count;
            while (place > 0 && rows[place - 1] > row)
            {
                place--;
            }

            if (place == 0 || rows[place - 1] != row)
            {
                for (int i = count++; i > place; i--)
                {
                    rows[i] = rows[i - 1];
                }

                rows[place] = row;
            }
        }

        return count;
    }
}
