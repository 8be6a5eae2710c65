using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// A constrained Delaunay triangulation that grows by Lawson's flips, inside one large triangle on the vertices 0, 1 and 2.
/// Triangle t owns the half-edges 3t, 3t + 1 and 3t + 2, which run counter-clockwise.
/// </summary>
internal sealed class Triangulation
{
    public const int FrameVertices = 3;
    public const int None = -1;

    private readonly List<int> suspects = [];
    private Vec2[] points;
    private int[] origins, twins, walls, faces, leaving;

    /// <summary>Numbers the given points from <see cref="FrameVertices"/> on. They must all differ.</summary>
    public Triangulation(Vec2[] given)
    {
        Box box = Box.Empty;
        foreach (Vec2 point in given)
        {
            box = box.With(point);
        }

        VertexCount = FrameVertices + given.Length;
        (points, leaving, origins, twins, walls, faces) = ([], [], [], [], [], []);
        Reserve(2 * VertexCount);
        Array.Copy(given, 0, points, FrameVertices, given.Length);
        for (int v = 0; v < FrameVertices; v++)
        {
            points[v] = box.Centre + 8 * box.Extent * Vec2.FromAngle(0.1 + v * 2 * Math.PI / 3);
            (origins[v], twins[v], walls[v], leaving[v]) = (v, None, None, v);
        }

        // Points come in order along curves. Ever finer strides keep both the walks short and the flips few.
        TriangleCount = 1;
        Insert(FrameVertices, 0);
        int last = FrameVertices;
        for (int stride = 1 << 24; stride > 0; stride /= 2)
        {
            for (int v = FrameVertices + stride; v < VertexCount; last = v, v += 2 * stride)
            {
                Insert(v, Walk(points[v], leaving[last] / 3));
            }
        }
    }

    public int VertexCount { get; private set; }
    public int TriangleCount { get; private set; }

    public ref Vec2 this[int vertex] => ref points[vertex];

    public static int Next(int edge) => edge % 3 == 2 ? edge - 2 : edge + 1;
    public static int Previous(int edge) => edge % 3 == 0 ? edge + 2 : edge - 1;

    public int Origin(int edge) => origins[edge];
    public int Target(int edge) => origins[Next(edge)];
    public Vec2 Corner(int edge) => points[origins[edge]];
    public int Twin(int edge) => twins[edge];

    /// <summary>The tag of a constrained half-edge, else <see cref="None"/>.</summary>
    public int Wall(int edge) => walls[edge];

    /// <summary>The part that a triangle lies in. New triangles inherit it.</summary>
    public ref int Face(int triangle) => ref faces[triangle];

    /// <summary>Some half-edge that starts at the vertex.</summary>
    public int Leaving(int vertex) => leaving[vertex];

    /// <summary>The next half-edge counter-clockwise about the same origin, which must not be of the frame.</summary>
    public int Around(int edge) => twins[Previous(edge)];

    public bool Contains(int triangle, Vec2 point) => Exit(triangle, point) == None;

    public bool InCircumcircle(int triangle, Vec2 point) =>
        Predicates.InCircle(Corner(3 * triangle), Corner(3 * triangle + 1), Corner(3 * triangle + 2), point) > 0;

    /// <summary>Adds a point that lies in the triangle, or on one of its unconstrained edges, and returns its vertex.</summary>
    public int Add(Vec2 point, int triangle)
    {
        if (VertexCount == points.Length)
        {
            Reserve(2 * VertexCount);
        }

        points[VertexCount] = point;
        Insert(VertexCount, triangle);
        return VertexCount++;
    }

    /// <summary>
    /// Makes a–b an edge by flipping those that cross it (Sloan), and tags its two halves. Call <see cref="RestoreDelaunay"/>
    /// after the last one. Returns false when a vertex or another constraint is in the way.
    /// </summary>
    public bool Constrain(int a, int b, int forwardTag, int backwardTag)
    {
        int edge = Find(a, b);
        if (edge == None)
        {
            if (CrossingEdges(a, b) is not { } crossing)
            {
                return false;
            }

            FlipAway(crossing, points[a], points[b]);
            edge = Find(a, b);
        }

        bool free = walls[edge] == None;
        (walls[edge], walls[twins[edge]]) = (forwardTag, backwardTag);
        return free;
    }

    public void RestoreDelaunay()
    {
        for (int edge = 0; edge < 3 * TriangleCount; edge++)
        {
            if (twins[edge] > edge)
            {
                suspects.Add(edge);
                Legalise(allSides: true);
            }
        }
    }

    private void Reserve(int vertices)
    {
        (points, leaving) = (Arrays.Resized(points, vertices), Arrays.Resized(leaving, vertices));
        (origins, twins) = (Arrays.Resized(origins, 6 * vertices), Arrays.Resized(twins, 6 * vertices));
        (walls, faces) = (Arrays.Resized(walls, 6 * vertices), Arrays.Resized(faces, 2 * vertices));
    }

    private int Exit(int triangle, Vec2 point)
    {
        for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        {
            if (Predicates.Orientation(Corner(edge), Corner(Next(edge)), point) < 0)
            {
                return edge;
            }
        }

        return None;
    }

    // In a Delaunay triangulation this walk cannot circle.
    private int Walk(Vec2 point, int triangle)
    {
        for (int edge; (edge = Exit(triangle, point)) != None;)
        {
            triangle = twins[edge] / 3;
        }

        return triangle;
    }

    // A point on an edge leaves one flat triangle, which the first flip removes.
    private void Insert(int vertex, int triangle)
    {
        int e = 3 * triangle, f = 3 * TriangleCount, g = f + 3;
        int a = origins[e], b = origins[e + 1], c = origins[e + 2];
        faces[TriangleCount] = faces[TriangleCount + 1] = faces[triangle];
        TriangleCount += 2;
        Move(e + 1, f);
        Move(e + 2, g);
        origins[e + 2] = origins[f + 2] = origins[g + 2] = vertex;
        (origins[f], origins[f + 1], origins[g], origins[g + 1]) = (b, c, c, a);
        Join(e + 1, f + 2);
        Join(f + 1, g + 2);
        Join(g + 1, e + 2);
        (leaving[a], leaving[b], leaving[c], leaving[vertex]) = (e, f, g, e + 2);
        suspects.Add(e);
        suspects.Add(f);
        suspects.Add(g);
        Legalise(allSides: false);
    }

    private void Legalise(bool allSides)
    {
        while (suspects.Count > 0)
        {
            int edge = suspects[^1], twin = twins[edge];
            suspects.RemoveAt(suspects.Count - 1);
            if (twin != None && walls[edge] == None && InCircumcircle(twin / 3, Corner(Previous(edge))))
            {
                Flip(edge);
                suspects.Add(edge);
                suspects.Add(Next(twin));
                if (allSides)
                {
                    suspects.Add(twin);
                    suspects.Add(Next(edge));
                }
            }
        }
    }

    private void Flip(int edge)
    {
        int twin = twins[edge], before = Previous(edge), twinBefore = Previous(twin);
        int a = origins[edge], b = origins[twin], c = origins[before], d = origins[twinBefore];
        Move(twinBefore, edge);
        Move(before, twin);
        Join(before, twinBefore);
        (origins[edge], origins[twin]) = (d, c);
        (leaving[a], leaving[b], leaving[c], leaving[d]) = (Next(twin), Next(edge), before, twinBefore);
    }

    private void Move(int from, int to)
    {
        (twins[to], walls[to]) = (twins[from], walls[from]);
        if (twins[to] != None)
        {
            twins[twins[to]] = to;
        }
    }

    private void Join(int a, int b) => (twins[a], twins[b], walls[a], walls[b]) = (b, a, None, None);

    private int Find(int a, int b)
    {
        int first = leaving[a], edge = first;
        do
        {
            if (Target(edge) == b)
            {
                return edge;
            }
        }
        while ((edge = Around(edge)) != first);
        return None;
    }

    /// <summary>The ends of each edge that crosses a–b, two by two.</summary>
    private List<int>? CrossingEdges(int a, int b)
    {
        int first = leaving[a], edge = first;
        while (!(Side(Target(edge)) < 0 && Side(origins[Previous(edge)]) > 0))
        {
            if ((edge = Around(edge)) == first)
            {
                return null;
            }
        }

        var crossing = new List<int>();
        for (edge = Next(edge); walls[edge] == None;)
        {
            crossing.Add(origins[edge]);
            crossing.Add(Target(edge));
            int apex = origins[Previous(twins[edge])], side = Side(apex);
            if (side == 0)
            {
                return apex == b ? crossing : null;
            }

            edge = side > 0 ? Next(twins[edge]) : Previous(twins[edge]);
        }

        return null;

        int Side(int vertex) => vertex == b ? 0 : Predicates.Orientation(points[a], points[b], points[vertex]);
    }

    private void FlipAway(List<int> crossing, Vec2 from, Vec2 to)
    {
        while (crossing.Count > 0)
        {
            var remaining = new List<int>();
            for (int i = 0; i < crossing.Count; i += 2)
            {
                int a = Math.Max(crossing[i], crossing[i + 1]), b = Math.Min(crossing[i], crossing[i + 1]), edge = Find(a, b);
                int c = origins[Previous(edge)], d = origins[Previous(twins[edge])];
                if (Predicates.Cross(points[a], points[b], points[c], points[d]))
                {
                    Flip(edge);
                    (a, b) = (c, d);
                }

                if (Predicates.Cross(points[a], points[b], from, to))
                {
                    remaining.Add(a);
                    remaining.Add(b);
                }
            }

            crossing = remaining;
        }
    }
}
