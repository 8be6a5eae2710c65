namespace FemMag.Algebra.Ordering;

/// <summary>Splits a set of vertices into two parts and the separator between them. One instance serves one thread.</summary>
internal sealed class Bisector(Graph graph, Projections projections, Side[] sides, int[] slots)
{
    private readonly BandSeparator separator = new(graph, sides, slots);
    private readonly List<int> border = [];

    /// <summary>Reorders the vertices as left part, right part, separator, and returns the sizes of the two parts.</summary>
    /// <param name="vertices">At least two.</param>
    /// <param name="spare">Scratch of the same length.</param>
    public (int Left, int Right) Split(Span<int> vertices, Span<int> spare)
    {
        int left = Halve(vertices);
        int smaller = Math.Min(left, vertices.Length - left);
        separator.Separate(border, BandDepth(vertices.Length), smaller / 3);
        if (vertices.Length > 2 * NestedDissection.LeafSize)
        {
            foreach (int vertex in separator.Band)
            {
                projections.UpdateReach(vertex);
            }
        }

        return Gather(vertices, spare);
    }

    // Large separators cost the cube of their size to factor, so they repay a wider search.
    private static int BandDepth(int size) => size < 500 ? 1 : size < 4000 ? 2 : size < 20_000 ? 3 : 5;

    private int Halve(Span<int> vertices)
    {
        border.Clear();
        StraightCut cut = projections.Cheapest(vertices);
        int left = cut.Direction < 0 ? 0 : projections.Apply(cut, vertices, border);
        if (left > 0 && left < vertices.Length)
        {
            return left;
        }

        // The points coincide, so any halves will do.
        left = vertices.Length / 2;
        border.Clear();
        border.AddRange(vertices[..left]);
        for (int i = 0; i < vertices.Length; i++)
        {
            sides[vertices[i]] = i < left ? Side.Left : Side.Right;
        }

        return left;
    }

    /// <summary>A stable partition, so that memory is still visited in ascending order.</summary>
    private (int Left, int Right) Gather(Span<int> vertices, Span<int> spare)
    {
        Side[] side = sides;
        int left = 0, right = 0, cut = vertices.Length;
        foreach (int vertex in vertices)
        {
            Side own = side[vertex];
            if (own == Side.Removed)
            {
                spare[--cut] = vertex;
                continue;
            }

            // Written to both lists and kept by one: a branch here would be mispredicted half the time.
            vertices[left] = spare[right] = vertex;
            left += 1 - (int)own;
            right += (int)own;
        }

        spare[..right].CopyTo(vertices[left..]);
        spare[cut..].CopyTo(vertices[cut..]);
        return (left, right);
    }
}
