using FemMag.Algebra.Dense;
using FemMag.Algebra.Ordering;

namespace FemMag.Algebra;

/// <summary>Symbolic elimination of one branch: finds the rows of its fronts and where every entry will be added.</summary>
internal sealed class BranchBuilder
{
    // Two fronts are merged when that stores no more than this many extra entries: a front has a fixed cost too.
    private const int MergeAllowance = 32;

    private readonly Branch branch;
    private readonly int[] columnEnds, entryRows, marks;
    private readonly Front[] fronts;
    private int[] rows;
    private int frontCount, rowCount, stamp;

    private BranchBuilder(Branch branch, int nodes, Graph graph, int[] order, int[] places)
    {
        this.branch = branch;
        columnEnds = new int[branch.Pivots + 1];
        entryRows = CollectEntries(graph, order, places);
        FindBorder();
        marks = new int[branch.LocalSize];
        fronts = new Front[nodes];
        rows = new int[(nodes == 1 ? 1 : 8) * branch.LocalSize + Strips.Height];
    }

    /// <summary>Fills in a branch whose child branches are complete.</summary>
    /// <param name="branch">The branch.</param>
    /// <param name="piece">Its part of the dissection tree.</param>
    /// <param name="graph">The matrix's graph.</param>
    /// <param name="order">The vertex at each place.</param>
    /// <param name="places">The place of each vertex.</param>
    public static void Build(Branch branch, Piece piece, Graph graph, int[] order, int[] places)
    {
        var builder = new BranchBuilder(branch, piece.NodeEnds.Count, graph, order, places);
        builder.FindFronts(piece);
        builder.MapIntoFronts();
        builder.PlanStorage();
    }

    /// <summary>
    /// Lists the entries on and below the diagonal of the reordered columns, and returns the place of each one's row.
    /// </summary>
    private int[] CollectEntries(Graph graph, int[] order, int[] places)
    {
        int[] starts = graph.Starts, neighbours = graph.Neighbours, entries = graph.Entries;
        int links = 0, count = 0;
        foreach (int vertex in order.AsSpan(branch.From, branch.Pivots))
        {
            links += starts[vertex + 1] - starts[vertex];
        }

        // A little over half the links lead to a later place.
        int[] sources = new int[links / 8 * 5], found = new int[sources.Length];
        for (int place = branch.From; place < branch.To; place++)
        {
            int vertex = order[place];
            if (count + starts[vertex + 1] - starts[vertex] > found.Length)
            {
                Array.Resize(ref sources, links);
                Array.Resize(ref found, links);
            }

            for (int link = starts[vertex], end = starts[vertex + 1]; link < end; link++)
            {
                int row = places[neighbours[link]];
                found[count] = row;
                sources[count] = entries[link];
                count += row >= place ? 1 : 0;
            }

            columnEnds[place - branch.From + 1] = count;
        }

        branch.EntrySources = sources;
        return found;
    }

    /// <summary>Finds the border, and turns the entries' rows into local numbers.</summary>
    private void FindBorder()
    {
        Span<int> entries = entryRows.AsSpan(0, columnEnds[^1]);
        List<int> later = [];
        void AddLater(ReadOnlySpan<int> places)
        {
            foreach (int place in places)
            {
                if (place >= branch.To)
                {
                    later.Add(place);
                }
            }
        }

        AddLater(entries);
        foreach (Branch child in branch.Children)
        {
            AddLater(child.Border);
        }

        later.Sort();
        int distinct = 0;
        for (int i = 0; i < later.Count; i++)
        {
            if (i == 0 || later[i] != later[distinct - 1])
            {
                later[distinct++] = later[i];
            }
        }

        branch.Border = [.. later[..distinct]];
        foreach (ref int row in entries)
        {
            row = Local(row);
        }

        foreach (Branch child in branch.Children)
        {
            Span<int> inParent = child.BorderInParent;
            for (int i = 0; i < inParent.Length; i++)
            {
                inParent[i] = Local(child.Border[i]);
            }
        }
    }

    private int Local(int place) =>
        place < branch.To ? place - branch.From : branch.Pivots + Array.BinarySearch(branch.Border, place);

    private void FindFronts(Piece piece)
    {
        var waiting = new int[fronts.Length];
        int waitingCount = 0, first = 0;
        for (int node = 0; node < fronts.Length; node++)
        {
            int end = piece.NodeEnds[node] - branch.From;
            var front = new Front { Pivots = end - first, RowStart = rowCount, EntryEnd = columnEnds[end] };
            front.Child = front.Sibling = -1;

            // Children are chained latest first.
            int children = piece.NodeChildren[node];
            waitingCount -= children;
            foreach (int child in waiting.AsSpan(waitingCount, children))
            {
                fronts[child].Sibling = front.Child;
                front.Child = child;
            }

            FindRows(ref front, first, isRoot: node == fronts.Length - 1);
            MergeLatestChild(ref front);
            rowCount = front.RowStart + front.StripCount * Strips.Height;
            rows.AsSpan((front.RowStart + front.Size)..rowCount).Fill(branch.LocalSize - 1);
            waiting[waitingCount++] = frontCount;
            fronts[frontCount++] = front;
            first = end;
        }

        branch.Fronts = new Front[frontCount];
        Array.Copy(fronts, branch.Fronts, frontCount);
        branch.Rows = rows;
    }

    /// <summary>A front's rows are its pivots, then the later rows of its own entries and of its children's updates.</summary>
    private void FindRows(ref Front front, int first, bool isRoot)
    {
        if (rowCount + branch.LocalSize + Strips.Height > rows.Length)
        {
            Array.Resize(ref rows, rows.Length + 2 * branch.LocalSize);
        }

        Span<int> own = rows.AsSpan(rowCount);
        int end = first + front.Pivots, size = 0;
        for (int row = first; row < (isRoot ? branch.LocalSize - 1 : end); row++)
        {
            own[size++] = row;
        }

        if (!isRoot)
        {
            stamp++;
            size = AddRows(own, size, entryRows.AsSpan(columnEnds[first]..columnEnds[end]), end);
            for (int child = front.Child; child >= 0; child = fronts[child].Sibling)
            {
                size = AddRows(own, size, UpdateRows(fronts[child]), end);
            }

            own[front.Pivots..size].Sort();
        }

        front.Size = size;
    }

    private int AddRows(Span<int> own, int size, ReadOnlySpan<int> candidates, int end)
    {
        int[] mark = marks;
        foreach (int row in candidates)
        {
            own[size] = row;
            size += row >= end & mark[row] != stamp ? 1 : 0;
            mark[row] = stamp;
        }

        return size;
    }

    private Span<int> UpdateRows(in Front front) => rows.AsSpan(front.RowStart + front.Pivots, front.Size - front.Pivots);

    /// <summary>The latest child's pivots come just before the front's own, so the two can be eliminated as one.</summary>
    private void MergeLatestChild(ref Front front)
    {
        if (front.Child < 0)
        {
            return;
        }

        Front child = fronts[front.Child], merged = front;
        merged.Pivots += child.Pivots;
        merged.Size += child.Pivots;
        if (merged.FactorSize > front.FactorSize + child.FactorSize + MergeAllowance)
        {
            return;
        }

        Array.Copy(rows, front.RowStart, rows, child.RowStart + child.Pivots, front.Size);
        merged.RowStart = child.RowStart;
        ref int tail = ref merged.Child;
        for (tail = child.Child; tail >= 0;)
        {
            tail = ref fronts[tail].Sibling;
        }

        tail = child.Sibling;
        front = merged;
        frontCount--;
    }

    /// <summary>Finds where each of the matrix's entries, and each row of a child's update, goes in its front.</summary>
    private void MapIntoFronts()
    {
        int[] parentRows = branch.ParentRows = new int[rowCount], inFront = marks;
        int column = 0;
        foreach (Front front in branch.Fronts)
        {
            for (int i = 0; i < front.Size; i++)
            {
                inFront[rows[front.RowStart + i]] = i;
            }

            for (int pivot = 0; pivot < front.Pivots; pivot++, column++)
            {
                foreach (ref int entry in entryRows.AsSpan(columnEnds[column]..columnEnds[column + 1]))
                {
                    entry = checked((int)Strips.Offset(inFront[entry], pivot));
                }
            }

            for (int child = front.Child; child >= 0; child = fronts[child].Sibling)
            {
                int start = fronts[child].RowStart;
                for (int i = start + fronts[child].Pivots, end = start + fronts[child].Size; i < end; i++)
                {
                    parentRows[i] = inFront[rows[i]];
                }
            }
        }

        branch.EntryTargets = entryRows;
    }

    /// <summary>Update matrices wait on a stack, where a front's own replaces those of its children.</summary>
    private void PlanStorage()
    {
        Front[] all = branch.Fronts;
        long top = 0;
        foreach (ref Front front in all.AsSpan())
        {
            for (int child = front.Child; child >= 0; child = all[child].Sibling)
            {
                top -= all[child].UpdateSize;
            }

            front.UpdateStart = top;
            front.FactorStart = branch.FactorSize;
            top += front.UpdateSize;
            branch.StackSize = all.Length == 1 ? 0 : Math.Max(branch.StackSize, top);
            branch.FactorSize += front.FactorSize;
            branch.LargestFront = Math.Max(branch.LargestFront, front.Size);
            double size = front.Size, rest = front.Size - front.Pivots;
            branch.Flops += (size * size * size - rest * rest * rest) / 3;
        }
    }
}
