using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// What is left of a drawing once it is painted: the segments that the mesh must follow, and the faces between them.
/// </summary>
internal sealed class Layout
{
    private readonly List<int> faceOfSide = [];
    private readonly int firstCurve;
    private Vec2[] vertices;
    private int vertexCount;

    public Layout(Drawing drawing)
    {
        Drawing = drawing;
        List<int> shapeOfEdge = [];
        var arrangement = new Arrangement(DrawnEdges(drawing, shapeOfEdge), drawing.Points, drawing.Where);
        var painter = new FacePainter(drawing, arrangement, shapeOfEdge);
        (Faces, Tolerance, firstCurve) = (painter.Faces, arrangement.Tolerance, shapeOfEdge.Count);
        if (!Faces.Exists(face => face.IsMeshed))
        {
            throw new InputException(drawing.Where, "the drawing encloses nothing to mesh.");
        }

        vertices = new Vec2[arrangement.Vertices.Length];
        KeepVisible(arrangement, painter);
        vertices = Arrays.Resized(vertices, vertexCount);
        Tree = Segment.Tree(Segments);
        Bounds = Box.Empty;
        for (int s = 0; s < Segments.Count; s++)
        {
            Bounds = Bounds.With(Tree[s]);
        }
    }

    public Drawing Drawing { get; }
    public double Tolerance { get; }
    public Box Bounds { get; }
    public Vec2[] Vertices => vertices;
    public List<Segment> Segments { get; } = [];
    public BoxTree Tree { get; }
    public List<Face> Faces { get; }

    /// <summary>The vertices that the drawing's points ask for.</summary>
    public List<int> Points { get; } = [];

    /// <summary>At each vertex, the sides to the left of the segments that leave it.</summary>
    public List<List<int>> SidesLeaving { get; } = [];

    /// <summary>Side 2s is the left of segment s, and 2s + 1 its right.</summary>
    public int FaceOf(int side) => faceOfSide[side];

    public int RegionOf(int side) => Faces[faceOfSide[side]].Region;

    /// <summary>The segment's edge, run so that the side is on its left.</summary>
    public Edge Along(int side) => side % 2 == 0 ? Segments[side / 2].Edge : Segments[side / 2].Edge.Reversed();

    /// <summary>The drawing's curves that run along a segment, by index.</summary>
    public List<int> CurvesOn(int segment)
    {
        List<int> curves = [];
        foreach (int source in Segments[segment].Sources)
        {
            if (source >= firstCurve)
            {
                curves.Add(source - firstCurve);
            }
        }

        return curves;
    }

    /// <summary>That of the last marked curve along the segment.</summary>
    public int MarkerOf(int segment)
    {
        int last = -1;
        foreach (int curve in CurvesOn(segment))
        {
            last = Drawing.Curves[curve].Marker == Drawing.Unmarked ? last : Math.Max(last, curve);
        }

        return last < 0 ? Drawing.Unmarked : Drawing.Curves[last].Marker;
    }

    private static Edge[] DrawnEdges(Drawing drawing, List<int> shapeOfEdge)
    {
        int count = drawing.Curves.Count;
        foreach (PaintedShape shape in drawing.Shapes)
        {
            count += shape.Outline.Edges.Count;
        }

        var edges = new Edge[count];
        for (int shape = 0; shape < drawing.Shapes.Count; shape++)
        {
            IReadOnlyList<Edge> outline = drawing.Shapes[shape].Outline.Edges;
            for (int i = 0; i < outline.Count; i++)
            {
                // Each edge ends exactly where the next starts, so that no outline leaks.
                edges[shapeOfEdge.Count] = outline[i] with { To = outline[(i + 1) % outline.Count].From };
                shapeOfEdge.Add(shape);
            }
        }

        for (int curve = 0; curve < drawing.Curves.Count; curve++)
        {
            edges[shapeOfEdge.Count + curve] = drawing.Curves[curve].Edge;
        }

        return edges;
    }

    private void KeepVisible(Arrangement arrangement, FacePainter painter)
    {
        List<Segment> all = arrangement.Segments;
        var visibleAt = new List<int>?[arrangement.Vertices.Length];
        bool[] pending = new bool[all.Count];
        for (int s = 0; s < all.Count; s++)
        {
            Face left = Faces[painter.FaceOf(2 * s)], right = Faces[painter.FaceOf(2 * s + 1)];
            pending[s] = (left.IsMeshed || right.IsMeshed) && (left != right || painter.IsOnCurve(all[s]));
            if (pending[s])
            {
                (visibleAt[all[s].A] ??= []).Add(s);
                (visibleAt[all[s].B] ??= []).Add(s);
            }
        }

        int[] numbers = Arrays.Filled(visibleAt.Length, -1);
        foreach (int v in arrangement.Points)
        {
            if (v >= 0 && (visibleAt[v] is not null
                || Faces.Exists(face => face.IsMeshed && painter.Holds(face, arrangement.Vertices[v]))))
            {
                Points.Add(Number(v));
            }
        }

        for (int s = 0; s < all.Count; s++)
        {
            if (pending[s])
            {
                pending[s] = false;
                double sweep = all[s].Edge.Sweep;
                int a = Number(Extend(s, all[s].A, -1, ref sweep)), b = Number(Extend(s, all[s].B, 1, ref sweep));
                SidesLeaving[a].Add(faceOfSide.Count);
                SidesLeaving[b].Add(faceOfSide.Count + 1);
                faceOfSide.Add(painter.FaceOf(2 * s));
                faceOfSide.Add(painter.FaceOf(2 * s + 1));
                Segments.Add(new(a, b, new Edge(vertices[a], vertices[b], sweep), all[s].Sources));
            }
        }

        int Number(int v)
        {
            if (numbers[v] < 0)
            {
                vertices[numbers[v] = vertexCount++] = arrangement.Vertices[v];
                SidesLeaving.Add([]);
            }

            return numbers[v];
        }

        // Where only a hidden edge cut a drawn one, the pieces are joined again.
        int Extend(int s, int end, int direction, ref double sweep)
        {
            while (numbers[end] < 0 && visibleAt[end] is [int one, int other] && one + other - s is int next
                && pending[next] && IsSameEdge(all[s], all[next])
                && Math.Abs(sweep) + Math.Abs(all[next].Edge.Sweep) < 1.5 * Math.PI)
            {
                sweep += (all[next].A == end ? direction : -direction) * all[next].Edge.Sweep;
                (pending[next], s, end) = (false, next, all[next].Other(end));
            }

            return end;
        }
    }

    // Sharing one source is not enough: a short piece common to a line and its tangent arc would join the two.
    private static bool IsSameEdge(Segment a, Segment b) =>
        a.Sources.TrueForAll(b.Sources.Contains) && b.Sources.TrueForAll(a.Sources.Contains);
}
