using FemMag.Foundation;

namespace FemMag.Algebra.Ordering;

/// <summary>
/// Both triangles of a symmetric pattern, as adjacency lists. A vertex with a diagonal entry is its own neighbour.
/// </summary>
internal sealed class Graph
{
    public Graph(SymmetricPattern pattern)
    {
        int[] columns = pattern.ColumnStarts, rows = pattern.Rows;
        int size = pattern.Size, slices = size < 20_000 ? 1 : Math.Min(Workers.Available, 4);
        int SliceStart(int slice) => (int)((long)size * slice / slices);

        Starts = new int[size + 1];
        var cursors = new int[size];
        Workers.For(slices, slice => Count(columns, rows, SliceStart(slice), SliceStart(slice + 1), cursors));
        for (int v = 0; v < size; v++)
        {
            Starts[v + 1] = Starts[v] + cursors[v] + columns[v + 1] - columns[v];
            cursors[v] = Starts[v];
        }

        Neighbours = new int[Starts[size]];
        Entries = new int[Starts[size]];
        Workers.For(slices, slice => Fill(columns, rows, SliceStart(slice), SliceStart(slice + 1), cursors));
    }

    public int[] Starts { get; }
    public int[] Neighbours { get; }

    /// <summary>For each link, the index of its value in the pattern.</summary>
    public int[] Entries { get; }

    public int Size => Starts.Length - 1;

    public ReadOnlySpan<int> Around(int vertex) => Neighbours.AsSpan(Starts[vertex], Starts[vertex + 1] - Starts[vertex]);

    // Each thread reads all the columns but writes only the lists of the vertices [from, to), so they need no locks.
    private static void Count(int[] columns, int[] rows, int from, int to, int[] counts)
    {
        for (int column = 0; column < to; column++)
        {
            for (int entry = columns[column], end = columns[column + 1]; entry < end; entry++)
            {
                int row = rows[entry];
                if (row < column || row >= counts.Length)
                {
                    throw new ArgumentException($"Entry ({row}, {column}) is outside the lower triangle.");
                }

                if (row != column && (uint)(row - from) < (uint)(to - from))
                {
                    counts[row]++;
                }
            }
        }
    }

    private void Fill(int[] columns, int[] rows, int from, int to, int[] cursors)
    {
        int[] neighbours = Neighbours, entries = Entries;
        for (int column = 0; column < to; column++)
        {
            int own = column >= from ? cursors[column] : -1;
            for (int entry = columns[column], end = columns[column + 1]; entry < end; entry++)
            {
                int row = rows[entry];
                if (own >= 0)
                {
                    neighbours[own] = row;
                    entries[own++] = entry;
                }

                if (row != column && (uint)(row - from) < (uint)(to - from))
                {
                    int link = cursors[row]++;
                    neighbours[link] = column;
                    entries[link] = entry;
                }
            }
        }
    }
}
