using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>The segments of a drawing, each divided into straight chords whose ends lie on it.</summary>
internal sealed class Chords
{
    private const int MaxRounds = 40;

    private readonly Vec2[] vertices;
    private readonly List<Segment> segments;
    private readonly Drawing drawing;
    private readonly List<double>[] stops;
    private readonly int[] firstInner;

    public Chords(Vec2[] vertices, List<Segment> segments, Drawing drawing)
    {
        (this.vertices, this.segments, this.drawing) = (vertices, segments, drawing);
        stops = new List<double>[segments.Count];
        firstInner = new int[segments.Count];
        for (int s = 0; s < stops.Length; s++)
        {
            stops[s] = [0, 1];
        }
    }

    /// <summary>The parameters of the chords' ends along a segment, rising from 0 to 1.</summary>
    public List<double> Stops(int segment) => stops[segment];

    /// <summary>Adds a stop unless there is one within the clearance [m].</summary>
    public bool Add(int segment, double t, double clearance)
    {
        List<double> list = stops[segment];
        int chord = Spacing.Step(list, t);
        bool clear = Math.Min(t - list[chord], list[chord + 1] - t) * segments[segment].Length > clearance;
        if (clear)
        {
            list.Insert(chord + 1, t);
        }

        return clear;
    }

    /// <summary>The vertex of a stop in the latest triangulation.</summary>
    public int Vertex(int segment, int stop) => Triangulation.FrameVertices + (
        stop == 0 ? segments[segment].A
        : stop == stops[segment].Count - 1 ? segments[segment].B
        : firstInner[segment] + stop - 1);

    /// <summary>
    /// A half-edge along segment s is tagged 2s when its triangle is on the segment's left, and 2s + 1 on its right.
    /// </summary>
    public Triangulation Triangulate()
    {
        int count = vertices.Length;
        for (int s = 0; s < stops.Length; s++)
        {
            firstInner[s] = count;
            count += stops[s].Count - 2;
        }

        Vec2[] points = Arrays.Resized(vertices, count);
        for (int s = 0; s < stops.Length; s++)
        {
            for (int i = 1; i < stops[s].Count - 1; i++)
            {
                points[firstInner[s] + i - 1] = segments[s].Edge.PointAt(stops[s][i]);
            }
        }

        var triangulation = new Triangulation(points);
        for (int s = 0; s < stops.Length; s++)
        {
            for (int i = 1; i < stops[s].Count; i++)
            {
                if (!triangulation.Constrain(Vertex(s, i - 1), Vertex(s, i), 2 * s, 2 * s + 1))
                {
                    throw TooClose(triangulation[Vertex(s, i)]);
                }
            }
        }

        triangulation.RestoreDelaunay();
        return triangulation;
    }

    /// <summary>
    /// Divides arcs further until the chords enclose the same faces as the arcs do: none crosses another, and no vertex lies
    /// between a chord and its arc.
    /// </summary>
    /// <param name="divide">Adds a stop, given its segment and parameter.</param>
    public void Untangle(Action<int, double> divide)
    {
        if (!segments.Exists(segment => segment.Edge.IsArc))
        {
            return;
        }

        for (int round = 0; ; round++)
        {
            List<Chord> tangled = FindTangled();
            if (tangled.Count == 0)
            {
                return;
            }

            if (round == MaxRounds || tangled.Count > Arrangement.MaxVertices)
            {
                throw TooClose(tangled[0].Arc.Middle);
            }

            foreach (Chord chord in tangled)
            {
                divide(chord.Segment, chord.From + chord.Cut * (chord.To - chord.From));
            }
        }
    }

    private InputException TooClose(Vec2 at) => new(
        drawing.Where, $"edges near {at / drawing.LengthUnit} are too close to tell apart. Make them coincide, or part them.");

    private List<Chord> FindTangled()
    {
        var all = new List<Chord>();
        for (int s = 0; s < stops.Length; s++)
        {
            for (int i = 1; i < stops[s].Count; i++)
            {
                all.Add(new(s, stops[s][i - 1], stops[s][i], segments[s].Edge.Part(stops[s][i - 1], stops[s][i])));
            }
        }

        int chords = all.Count;
        foreach (Vec2 vertex in vertices)
        {
            all.Add(new(-1, 0, 0, new Edge(vertex, vertex)));
        }

        var boxes = new Box[all.Count];
        for (int i = 0; i < boxes.Length; i++)
        {
            Edge arc = all[i].Arc;
            boxes[i] = Box.Empty.With(arc.From).With(arc.To).Grown(arc.Chord.Length * Math.Abs(arc.Sweep) / 7);
        }

        var tree = new BoxTree(boxes);
        List<Chord> tangled = [];
        List<int> near = [];
        for (int i = 0; i < chords; i++)
        {
            Chord chord = all[i];
            if (chord.Arc.IsArc
                && tree.Overlapping(boxes[i], near).Exists(j => all[j].Segment != chord.Segment && chord.Hits(all[j].Arc)))
            {
                tangled.Add(chord);
            }
        }

        return tangled;
    }

    private sealed record Chord(int Segment, double From, double To, Edge Arc)
    {
        /// <summary>Where to divide it, from 0 to 1, once it has hit something.</summary>
        public double Cut { get; private set; } = 0.5;

        public bool Hits(Edge other) => Shelters(other.From) || Shelters(other.To)
            || Predicates.Cross(Arc.From, Arc.To, other.From, other.To)
            || (Arc.From == other.From && Arc.To == other.To) || (Arc.From == other.To && Arc.To == other.From);

        // A stop abreast of the point frees it at once, and lines up the chords of concentric arcs.
        private bool Shelters(Vec2 point)
        {
            Vec2 a = point - Arc.From, b = Arc.To - point;
            if (!(a.Dot(b) > 0) || Predicates.Orientation(Arc.From, point, Arc.To) * Arc.Sweep < 0
                || Math.Abs(a.Cross(b)) > a.Dot(b) * Math.Tan(Math.Abs(Arc.Sweep) / 2))
            {
                return false;
            }

            Cut = Math.Clamp(Arc.Project(point), 1e-6, 1 - 1e-6);
            return true;
        }
    }
}
