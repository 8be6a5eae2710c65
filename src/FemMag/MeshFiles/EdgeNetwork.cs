using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.MeshFiles;

/// <summary>
/// Joins the separate lines and arcs of a CAD drawing end to end. Only loose ends are moved, so a thin gap between two closed
/// outlines stays as drawn.
/// </summary>
internal sealed class EdgeNetwork
{
    private readonly List<SourceLocation> sources = [];
    private readonly double tolerance, heal, unit;

    // End 2e is the start of edge e, and 2e + 1 its finish. These are the ends at each vertex.
    private readonly Dictionary<int, List<int>> endsAt = [];
    private readonly List<int> vertexOf = [];

    /// <param name="tolerance">Ends closer than this coincide [m].</param>
    /// <param name="heal">The widest gap that is closed [m].</param>
    /// <param name="unit">For messages [m].</param>
    public EdgeNetwork(List<DxfShape> shapes, double tolerance, double heal, double unit)
    {
        (this.tolerance, this.heal, this.unit) = (tolerance, heal, unit);
        var vertices = new PointSet(tolerance);
        HashSet<(int, int, int)> drawn = [];
        var middles = new PointSet(tolerance);
        foreach (DxfShape shape in shapes)
        {
            foreach (Edge edge in shape.Edges)
            {
                // Lines of no length, and lines drawn twice, are common and mean nothing.
                int a = vertices.Add(edge.From), b = vertices.Add(edge.To);
                if (a != b && drawn.Add((Math.Min(a, b), Math.Max(a, b), middles.Add(edge.Middle))))
                {
                    Add(new(vertices[a], vertices[b], edge.Sweep), a, b, shape.Where);
                }
            }
        }

        JoinLooseEnds();
        LandLooseEnds();
    }

    public List<Edge> Edges { get; } = [];

    /// <summary>The closed chains, each with the place of its first edge. Every end must meet exactly one other.</summary>
    public IEnumerable<(Outline, SourceLocation)> Loops()
    {
        bool[] used = new bool[Edges.Count];
        for (int first = 0; first < Edges.Count; first++)
        {
            List<Edge> chain = [];
            for (int end = 2 * first; !used[end / 2]; end = Partner(end ^ 1))
            {
                used[end / 2] = true;
                chain.Add(end % 2 == 0 ? Edges[end / 2] : Edges[end / 2].Reversed());
            }

            if (chain.Count > 0)
            {
                yield return (new(chain), sources[first]);
            }
        }
    }

    private int Partner(int end) => endsAt[vertexOf[end]] is [int one, int other] ? one + other - end : throw new InputException(
        sources[end / 2],
            $"the lines branch at {Point(end) / unit}, so they are not plain outlines. Use the drawing as lines, with labels.");

    private Vec2 Point(int end) => end % 2 == 0 ? Edges[end / 2].From : Edges[end / 2].To;

    private bool IsLoose(int end) => endsAt[vertexOf[end]].Count == 1;

    private int[] LooseEnds() => [.. Enumerable.Range(0, vertexOf.Count).Where(IsLoose)];

    private void Add(Edge edge, int a, int b, SourceLocation where)
    {
        // In two parts, an arc that all but closes can be healed into a circle.
        if (Math.Abs(edge.Sweep) > 1.5 * Math.PI)
        {
            int middle = -1 - Edges.Count;
            Add(edge.Part(0, 0.5), a, middle, where);
            Add(edge.Part(0.5, 1), middle, b, where);
            return;
        }

        foreach (int vertex in (int[])[a, b])
        {
            endsAt.TryAdd(vertex, []);
            endsAt[vertex].Add(vertexOf.Count);
            vertexOf.Add(vertex);
        }

        Edges.Add(edge);
        sources.Add(where);
    }

    private void Move(int end, Vec2 to) =>
        Edges[end / 2] = end % 2 == 0 ? Edges[end / 2] with { From = to } : Edges[end / 2] with { To = to };

    /// <summary>Pairs them off, nearest first. Where a line meets an arc, the line gives way.</summary>
    private void JoinLooseEnds()
    {
        int[] loose = LooseEnds();
        var tree = new BoxTree([.. loose.Select(end => Box.Empty.With(Point(end)))]);
        List<(double Gap, int End, int Other)> gaps = [];
        List<int> near = [];
        foreach (int end in loose)
        {
            gaps.AddRange(tree.Near(Point(end), heal, near).Take(64).Select(i => loose[i]).Where(other => other / 2 > end / 2)
                .Select(other => (Gap: (Point(other) - Point(end)).Length, end, other)).Where(pair => pair.Gap <= heal).Order()
                    .Take(4));
        }

        foreach ((_, int end, int other) in gaps.Order())
        {
            (int moved, int kept) = Edges[other / 2].IsArc ? (end, other) : (other, end);
            if (IsLoose(end) && IsLoose(other) && (Point(moved ^ 1) - Point(kept)).Length > tolerance)
            {
                Move(moved, Point(kept));
                endsAt[vertexOf[moved] = vertexOf[kept]].Add(moved);
            }
        }
    }

    /// <summary>An end that is still loose must meet another edge, as the stem of a T does.</summary>
    private void LandLooseEnds()
    {
        var tree = BoxTree.Of(Edges);
        List<int> near = [];
        foreach (int end in LooseEnds())
        {
            Vec2 point = Point(end);
            Vec2[] landings = [.. tree.Near(point, heal + tolerance, near).Where(edge => edge != end / 2)
                .Select(edge => Edges[edge].PointAt(Edges[edge].Nearest(point)))
                .Where(at => (at - point).Length <= heal + tolerance && (at - Point(end ^ 1)).Length > tolerance)];
            Move(end, landings.Length > 0 ? landings.MinBy(at => (at - point).Length) : throw Gap(end));
        }
    }

    private InputException Gap(int end)
    {
        Vec2 point = Point(end);
        Vec2[] others =
            [.. LooseEnds().Where(other => other / 2 != end / 2).Select(Point).OrderBy(other => (other - point).Length)];
        return new(sources[end / 2], others is [var other, ..]
            ? $"there is a gap of {(other - point).Length / unit:G3} between the ends at {point / unit} and {other / unit}. " +
                $"Gaps up to {heal / unit:G3} are healed: close it in the drawing, or raise 'heal'."
            : $"the end at {point / unit} meets nothing.");
    }
}
