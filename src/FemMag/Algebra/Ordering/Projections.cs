using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Algebra.Ordering;

/// <summary>Where a vertex stands in the bisection that is under way.</summary>
internal enum Side : byte
{
    Left,
    Right,

    /// <summary>In a separator, or otherwise out of the graph that remains to be cut.</summary>
    Removed,
}

/// <summary>A straight cut: vertices whose projection on a direction is below the threshold are on its left.</summary>
internal readonly record struct StraightCut(int Direction, float Threshold);

/// <summary>
/// Each vertex's projection on four directions 45° apart, and its reach: the largest projection among its neighbours.
/// A vertex borders a straight cut when the threshold lies between the two, so one pass over the vertices, and none
/// over the edges, prices every candidate cut.
/// </summary>
internal sealed unsafe class Projections
{
    private const int Directions = 4, MostBins = 32, Samples = 128, Chunk = 16384;

    // Per vertex: four projections, then four reaches.
    private const int Stride = 2 * Directions;

    private readonly Graph graph;
    private readonly Side[] sides;
    private readonly float[] storage;

    public Projections(Graph graph, ReadOnlySpan<Vec2> positions, Side[] sides)
    {
        this.graph = graph;
        this.sides = sides;
        storage = new float[positions.Length * Stride];
        fixed (Vec2* start = positions)
        {
            Vec2* points = start;
            Workers.ForRanges(positions.Length, Chunk, (from, to) => Project(points, from, to));
        }

        Workers.ForRanges(positions.Length, Chunk, (from, to) =>
        {
            for (int v = from; v < to; v++)
            {
                UpdateReach(v);
            }
        });
    }

    /// <summary>Recomputes a reach over the neighbours that remain. A stale reach only overprices some cuts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateReach(int vertex)
    {
        fixed (float* start = storage)
        {
            var table = (Vector128<float>*)start;
            Side[] side = sides;
            Vector128<float> reach = table[2 * vertex];
            foreach (int other in graph.Around(vertex))
            {
                reach = Vector128.MaxNative(reach, table[2 * (side[other] == Side.Removed ? vertex : other)]);
            }

            table[2 * vertex + 1] = reach;
        }
    }

    /// <summary>The straight cut with the fewest border vertices for its balance; direction −1 if the points coincide.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public StraightCut Cheapest(ReadOnlySpan<int> vertices)
    {
        int bins = Math.Clamp(vertices.Length / 4, 6, MostBins);
        int* counts = stackalloc int[Stride * MostBins];
        fixed (float* start = storage)
        {
            var table = (Vector128<float>*)start;
            (Vector128<float> low, Vector128<float> width) = MiddleRange(table, vertices, bins);
            Vector128<float> scale = Vector128<float>.One / width, top = Vector128.Create(bins - 1f);
            foreach (int vertex in vertices)
            {
                Tally(counts, (table[2 * vertex] - low) * scale, top);
                Tally(counts + Directions, (table[2 * vertex + 1] - low) * scale, top);
            }

            (int direction, int bin) = CheapestBin(counts, bins, vertices.Length);
            return direction < 0 ? new(-1, 0) : new(direction, low[direction] + (bin + 1) * width[direction]);
        }
    }

    /// <summary>
    /// Gives each vertex its side, and lists the left ones that may have a right neighbour. Returns the left count.
    /// </summary>
    public int Apply(StraightCut cut, ReadOnlySpan<int> vertices, List<int> border)
    {
        fixed (float* start = storage)
        {
            float* table = start + cut.Direction;
            Side[] side = sides;
            int left = 0;
            foreach (int vertex in vertices)
            {
                float* own = table + (long)Stride * vertex;
                bool isLeft = own[0] < cut.Threshold;
                side[vertex] = (Side)(isLeft ? 0 : 1);
                left += isLeft ? 1 : 0;
                if (isLeft & own[Directions] >= cut.Threshold)
                {
                    border.Add(vertex);
                }
            }

            return left;
        }
    }

    private void Project(Vec2* points, int from, int to)
    {
        fixed (float* start = storage)
        {
            for (int v = from; v < to; v++)
            {
                // Measured from one of the points, so that single precision serves a drawing far from its origin.
                Vec2 p = points[v] - points[0];
                ((Vector128<float>*)start)[2 * v] = double.IsFinite(p.X + p.Y)
                    ? Vector128.Create((float)p.X, (float)p.Y, (float)(p.X + p.Y), (float)(p.X - p.Y))
                    : Vector128<float>.Zero;
            }
        }
    }

    /// <summary>Bins over the mean ± one standard deviation, which holds the median however graded the mesh is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vector128<float> Low, Vector128<float> Width) MiddleRange(
        Vector128<float>* table, ReadOnlySpan<int> vertices, int bins)
    {
        Vector128<float> origin = table[2 * vertices[vertices.Length / 2]], sum = default, squares = default;
        int count = 0;
        for (int i = 0, step = vertices.Length / Samples + 1; i < vertices.Length; i += step, count++)
        {
            Vector128<float> offset = table[2 * vertices[i]] - origin;
            sum += offset;
            squares += offset * offset;
        }

        Vector128<float> mean = sum / count;
        Vector128<float> deviation = Vector128.Sqrt(Vector128.MaxNative(squares / count - mean * mean, Vector128.Create(1e-36f)));
        return (origin + mean - deviation, deviation * (2f / bins));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tally(int* counts, Vector128<float> place, Vector128<float> top)
    {
        Vector128<float> clamped = Vector128.MinNative(Vector128.MaxNative(place, Vector128<float>.Zero), top);

        // The mask keeps even a NaN, from coordinates that overflow, inside the table.
        Vector128<int> slot = (Vector128.ConvertToInt32Native(clamped) & Vector128.Create(MostBins - 1)) << 3;
        counts[slot[0]]++;
        counts[slot[1] + 1]++;
        counts[slot[2] + 2]++;
        counts[slot[3] + 3]++;
    }

    private static (int Direction, int Bin) CheapestBin(int* counts, int bins, int total)
    {
        (int, int) best = (-1, 0);
        float lowest = float.MaxValue;
        for (int direction = 0; direction < Directions; direction++)
        {
            int below = 0, interior = 0;
            for (int bin = 0; bin < bins - 1; bin++)
            {
                below += counts[Stride * bin + direction];
                interior += counts[Stride * bin + Directions + direction];

                // Separator size over the product of the parts: the sparsest cut.
                float cost = (below - interior + 0.5f) / ((interior + 0.01f) * (total - below));
                if (below > 0 && cost < lowest)
                {
                    (lowest, best) = (cost, (direction, bin));
                }
            }
        }

        return best;
    }
}
