using System.Runtime.InteropServices;

namespace FemMag.Algebra.Ordering;

/// <summary>
/// Turns a left-right split into the smallest vertex separator within a band of a few layers round it. By Menger's
/// theorem that is a maximum set of disjoint paths across the band; with one layer a side it is a minimum vertex cover.
/// One instance serves one thread.
/// </summary>
/// <param name="graph">The whole graph.</param>
/// <param name="sides">The split on entry; on exit the separator is marked as removed.</param>
/// <param name="slots">Zero for every vertex between calls; meanwhile one more than a vertex's place in the band.</param>
internal sealed class BandSeparator(Graph graph, Side[] sides, int[] slots)
{
    private const int FromSource = -1;

    private readonly List<int> band = [];
    private int[] layers = [], starts = [], links = [], feeders = [], seen = [], path = [], cursors = [];
    private int sourceLayer, sinkLayer, sweep;

    /// <summary>The vertices of the last band.</summary>
    public ReadOnlySpan<int> Band => CollectionsMarshal.AsSpan(band);

    /// <param name="border">Left vertices, among them all that have a right neighbour.</param>
    /// <param name="depth">The most layers on each side.</param>
    /// <param name="room">A side stops growing when it has this many vertices.</param>
    public void Separate(List<int> border, int depth, int room)
    {
        Grow(border, depth, room);
        Link();
        while (Sweep())
        {
        }

        MarkSides();
    }

    private void Grow(List<int> border, int depth, int room)
    {
        band.Clear();
        foreach (int vertex in border)
        {
            Add(vertex, -1);
        }

        AddLayer(0, border.Count, Side.Right, 0);
        int firstLayers = band.Count;
        sourceLayer = Extend(0, border.Count, Side.Left, -1, depth, room);
        sinkLayer = Extend(border.Count, firstLayers, Side.Right, 0, depth, room);
    }

    /// <summary>Adds layers outward from band[from..to] and returns the number of the outermost.</summary>
    private int Extend(int from, int to, Side side, int layer, int depth, int room)
    {
        int step = side == Side.Left ? -1 : 1;
        for (int taken = to - from; depth > 1 && taken + to - from <= room; depth--)
        {
            int start = band.Count;
            AddLayer(from, to, side, layer + step);
            if (band.Count == start)
            {
                break;
            }

            (from, to, layer) = (start, band.Count, layer + step);
            taken += to - from;
        }

        return layer;
    }

    private void AddLayer(int from, int to, Side side, int layer)
    {
        for (int i = from; i < to; i++)
        {
            foreach (int other in graph.Around(band[i]))
            {
                if (sides[other] == side && slots[other] == 0)
                {
                    Add(other, layer);
                }
            }
        }
    }

    private void Add(int vertex, int layer)
    {
        if (band.Count == layers.Length)
        {
            Array.Resize(ref layers, 2 * band.Count + 256);
        }

        layers[band.Count] = layer;
        band.Add(vertex);
        slots[vertex] = band.Count;
    }

    /// <summary>
    /// Copies the band's own graph, with links toward the sinks first so that most searches run straight across.
    /// </summary>
    private void Link()
    {
        if (starts.Length <= layers.Length)
        {
            int size = layers.Length + 1;
            (starts, feeders, seen, path, cursors) = (new int[size], new int[size], new int[size], new int[size], new int[size]);
        }

        int count = 0;
        int[] slot = slots, layer = layers;
        for (int i = 0; i < band.Count; i++)
        {
            starts[i] = count;
            feeders[i] = i;
            int own = layer[i];
            if (own == sinkLayer)
            {
                continue;
            }

            ReadOnlySpan<int> around = graph.Around(band[i]);
            if (count + around.Length >= links.Length)
            {
                Array.Resize(ref links, 2 * (count + around.Length) + 1024);
            }

            int[] link = links;
            int forward = count;
            foreach (int other in around)
            {
                int j = slot[other] - 1;
                if (j < 0 || layer[j] == sourceLayer || j == i)
                {
                    continue;
                }

                link[count++] = j;
                if (layer[j] > own)
                {
                    link[count - 1] = link[forward];
                    link[forward++] = j;
                }
            }

            // Stepping onto oneself takes a vertex off the path that it was on.
            link[count++] = i;
        }

        starts[band.Count] = count;
    }

    /// <summary>Searches from every unused source, visiting no vertex twice. False when no path was added.</summary>
    private bool Sweep()
    {
        sweep++;
        bool grew = false;
        for (int i = 0; i < band.Count; i++)
        {
            if (layers[i] == sourceLayer && feeders[i] != FromSource && seen[i] != sweep)
            {
                grew |= Augment(i);
            }
        }

        return grew;
    }

    /// <summary>
    /// Depth-first search for an augmenting path. A vertex's feeder is the one before it on its path, or itself when it
    /// is on none; entering a vertex displaces its feeder, which must then find another way on.
    /// </summary>
    private bool Augment(int source)
    {
        int[] feeder = feeders, start = starts, link = links, visited = seen, trail = path, cursor = cursors;
        int top = 0, mark = sweep;
        visited[source] = mark;
        trail[0] = source;
        cursor[0] = start[feeder[source]];
        while (top >= 0)
        {
            int at = cursor[top], end = start[feeder[trail[top]] + 1];
            while (at < end && visited[link[at]] == mark)
            {
                at++;
            }

            if (at == end)
            {
                top--;
                continue;
            }

            int next = link[at], displaced = feeder[next];
            cursor[top] = at + 1;
            visited[next] = mark;
            if (displaced == FromSource)
            {
                continue;
            }

            trail[++top] = next;
            cursor[top] = start[displaced];
            if (layers[displaced] == sinkLayer)
            {
                for (; top > 0; top--)
                {
                    feeder[trail[top]] = feeder[trail[top - 1]];
                }

                feeder[source] = FromSource;
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// After the last, failed sweep: what it passed through is left, and what it entered but could not leave is the cut.
    /// </summary>
    private void MarkSides()
    {
        ReadOnlySpan<int> vertices = Band;
        for (int i = 0; i < vertices.Length; i++)
        {
            sides[vertices[i]] = seen[i] == sweep || layers[i] == sourceLayer ? Side.Removed : Side.Right;
            slots[vertices[i]] = 0;
        }

        for (int i = 0; i < vertices.Length; i++)
        {
            if (seen[i] == sweep && feeders[i] != FromSource)
            {
                sides[vertices[feeders[i]]] = Side.Left;
            }
        }
    }
}
