using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>A piece of one or more drawn edges that meets others only at its ends, the vertices A and B.</summary>
/// <param name="sources">The drawn edges that run along it.</param>
internal sealed class Segment(int a, int b, Edge edge, List<int> sources)
{
    public int A { get; } = a;
    public int B { get; } = b;
    public Edge Edge { get; } = edge;
    public double Length { get; } = edge.Length;
    public List<int> Sources { get; } = sources;

    public int Other(int vertex) => A + B - vertex;

    public bool Touches(int vertex) => A == vertex || B == vertex;

    public static BoxTree Tree(List<Segment> segments)
    {
        var boxes = new Box[segments.Count];
        for (int i = 0; i < boxes.Length; i++)
        {
            boxes[i] = segments[i].Edge.Bounds;
        }

        return new(boxes);
    }
}

/// <summary>
/// Cuts lines and arcs at every place where they cross, touch or end on one another, and merges what coincides.
/// It works on the true curves, so a shared arc stays one arc however its owners drew it.
/// </summary>
internal sealed class Arrangement
{
    /// <summary>Of the drawing's size. Coordinates rounded to nine digits are closer than this.</summary>
    public const double RelativeTolerance = 3e-8;

    public const int MaxVertices = 500_000;

    // Snapping moves edges a little, which may make new contacts. A second round nearly always finds none.
    private const int MaxRounds = 8;

    // Pairs of edges whose boxes overlap. Real drawings have a few per edge.
    private const int MaxPairs = 50_000_000;

    private readonly PointSet vertices;
    private readonly SourceLocation where;

    /// <param name="points">Further vertices.</param>
    public Arrangement(Edge[] edges, IReadOnlyList<Vec2> points, SourceLocation where)
    {
        this.where = where;
        Box box = Box.Empty;
        foreach (Edge edge in edges)
        {
            box = box.With(edge.Bounds);
        }

        Tolerance = Math.Max(RelativeTolerance * box.Extent, RelativeTolerance / 4 * box.With(default(Vec2)).Extent);
        if (!(Tolerance is > 1e-24 and < 1e6))
        {
            throw new InputException(where, "the drawing is empty, or its size is out of all range.");
        }

        vertices = new PointSet(2 * Tolerance);
        for (int i = 0; i < edges.Length; i++)
        {
            // Halved, an arc that nearly closes keeps its shape when its ends are snapped.
            bool halve = Math.Abs(edges[i].Sweep) > 1.5 * Math.PI;
            AddDrawn(halve ? edges[i].Part(0, 0.5) : edges[i], i);
            if (halve)
            {
                AddDrawn(edges[i].Part(0.5, 1), i);
            }
        }

        for (int i = 0; i < points.Count; i++)
        {
            Points.Add(box.Grown(Tolerance).Contains(points[i]) ? vertices.Add(points[i]) : -1);
        }

        bool changed = true;
        for (int round = 0; changed && round < MaxRounds; round++)
        {
            AddCrossings();
            changed = CutAtVertices();
        }

        Vertices = vertices.ToArray();
    }

    /// <summary>What is closer than this [m] is taken to touch.</summary>
    public double Tolerance { get; }

    public Vec2[] Vertices { get; }
    public List<Segment> Segments { get; private set; } = [];

    /// <summary>The vertex of each further point; −1 when it is far outside.</summary>
    public List<int> Points { get; } = [];

    private void AddDrawn(Edge edge, int source)
    {
        int a = vertices.Add(edge.From), b = vertices.Add(edge.To);
        if (a != b)
        {
            Segments.Add(Between(a, b, edge.Sweep, [source]));
        }
    }

    private Segment Between(int a, int b, double sweep, List<int> sources) =>
        new(a, b, new Edge(vertices[a], vertices[b], Math.Abs(sweep) < RelativeTolerance ? 0 : sweep), sources);

    private void AddCrossings()
    {
        BoxTree tree = Segment.Tree(Segments);
        var near = new List<int>();
        var points = new Vec2[2];
        int pairs = 0;
        for (int i = 0; i < Segments.Count; i++)
        {
            Segment first = Segments[i];
            foreach (int j in tree.Overlapping(tree[i].Grown(Tolerance), near))
            {
                Segment second = Segments[j];
                bool joined = first.Touches(second.A) || first.Touches(second.B);
                int count = j <= i || (joined && !first.Edge.IsArc && !second.Edge.IsArc) ? 0
                    : Crossings.Find(first.Edge, second.Edge, Tolerance, points);
                for (int k = 0; k < count; k++)
                {
                    if (!MeetAtEnd(first, second, points[k]) && !MeetAtEnd(second, first, points[k]))
                    {
                        vertices.Add(points[k]);
                    }
                }
            }

            if ((pairs += near.Count) > MaxPairs)
            {
                throw new InputException(where, "thousands of the drawing's edges lie over one another, which is too many.");
            }

            if (vertices.Count > MaxVertices)
            {
                throw new InputException(
                    where, $"the drawing has more than {MaxVertices:N0} corners and crossings, which is the limit.");
            }
        }
    }

    /// <summary>
    /// Whether two segments stay in touch from a point to an end of the first, which then stands for the contact.
    /// </summary>
    private bool MeetAtEnd(Segment first, Segment second, Vec2 point)
    {
        double t = first.Edge.Nearest(point), end = t < 0.5 ? 0 : 1;
        return second.Edge.DistanceTo(first.Edge.PointAt(end)) <= Tolerance
            && second.Edge.DistanceTo(first.Edge.PointAt((t + end) / 2)) <= Tolerance;
    }

    private bool CutAtVertices()
    {
        var cuts = new List<int>?[Segments.Count];
        BoxTree tree = Segment.Tree(Segments);
        var near = new List<int>();
        bool changed = false;
        for (int v = 0; v < vertices.Count; v++)
        {
            foreach (int s in tree.Near(vertices[v], 2 * Tolerance, near))
            {
                // A crossing may have been merged into a vertex up to two tolerances away.
                if (!Segments[s].Touches(v) && Segments[s].Edge.Project(vertices[v]) is > 0 and < 1
                    && Segments[s].Edge.DistanceTo(vertices[v]) <= 2 * Tolerance)
                {
                    (cuts[s] ??= []).Add(v);
                    changed = true;
                }
            }
        }

        List<Segment> whole = Segments;
        Segments = [];
        var leaving = new List<Segment>?[vertices.Count];
        for (int s = 0; s < whole.Count; s++)
        {
            Cut(whole[s], cuts[s] ?? [], leaving);
        }

        return changed;
    }

    private void Cut(Segment segment, List<int> cuts, List<Segment>?[] leaving)
    {
        int[] stops = [segment.A, .. cuts, segment.B];
        double[] at = new double[stops.Length];
        for (int i = 1; i < stops.Length; i++)
        {
            at[i] = i == stops.Length - 1 ? 1 : segment.Edge.Project(vertices[stops[i]]);
        }

        Array.Sort(at, stops, 0, stops.Length);
        for (int i = 1; i < stops.Length; i++)
        {
            Segment piece = Between(stops[i - 1], stops[i], (at[i] - at[i - 1]) * segment.Edge.Sweep, [.. segment.Sources]);
            List<Segment> rivals = leaving[Math.Min(piece.A, piece.B)] ??= [];
            Segment? twin = rivals.Find(rival =>
                rival.Touches(Math.Max(piece.A, piece.B)) && (rival.Edge.Middle - piece.Edge.Middle).Length <= 3 * Tolerance);
            if (twin is null)
            {
                rivals.Add(piece);
                Segments.Add(piece);
            }
            else
            {
                twin.Sources.AddRange(piece.Sources);
            }
        }
    }
}
