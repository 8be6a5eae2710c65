using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>
/// A quadrature point on a band's circle, with the basis functions of its edge: both ends', then the edge's own.
/// </summary>
/// <param name="Weight">The angle that it stands for [rad].</param>
internal readonly record struct BandPoint(double Angle, double Weight, double First, double Second, double Middle)
{
    public double Value(ReadOnlySpan<double> coefficients) =>
        First * coefficients[0] + Second * coefficients[1] + Middle * coefficients[2];
}

/// <summary>A mesh edge on a band's circle, counter-clockwise, with two quadrature rules that share no point.</summary>
/// <param name="Nodes">Three. A linear element repeats its first, with a basis function of zero.</param>
internal sealed record BandEdge(int[] Nodes, double From, double To, BandPoint[] Coarse, BandPoint[] Fine)
{
    /// <summary>
    /// The fine rule's points within reach of an angle. They are nearly evenly spaced, so the search starts close by.
    /// </summary>
    public void Near(double angle, double reach, out int from, out int to)
    {
        from = (int)Math.Clamp((angle - reach - From) / (To - From) * Fine.Length, 0, Fine.Length);
        while (from > 0 && Fine[from - 1].Angle > angle - reach)
        {
            from--;
        }

        while (from < Fine.Length && Fine[from].Angle <= angle - reach)
        {
            from++;
        }

        for (to = from; to < Fine.Length && Fine[to].Angle < angle + reach;)
        {
            to++;
        }
    }
}

/// <summary>The mesh edges along one circle of an air-gap band, by rising angle.</summary>
internal sealed class BandCircle
{
    private static readonly double[] Gauss3 = [0.1127016653792583, 5.0 / 18, 0.5, 8.0 / 18, 0.8872983346207417, 5.0 / 18];

    private static readonly double[] Gauss4 =
    [
        0.0694318442029737, 0.1739274225687269, 0.3300094782075719, 0.3260725774312731,
        0.6699905217924281, 0.3260725774312731, 0.9305681557970263, 0.1739274225687269,
    ];

    /// <param name="onCircle">Picks this circle's among the vertices of the band.</param>
    /// <param name="panel">The longest angle that one Gauss rule may cover.</param>
    public BandCircle(FunctionSpace space, AirGapBand band, int marker, Predicate<int> onCircle, double panel)
    {
        (Vec2[] at, IReadOnlyList<MarkedEdge> marked) = (space.Mesh.Vertices, space.Mesh.MarkedEdges);
        Dictionary<int, int> next = [];
        HashSet<int> ends = [];
        List<int> starts = [];
        for (int i = 0; i < marked.Count; i++)
        {
            (int a, int b) = (marked[i].A, marked[i].B);
            (a, b) = (at[a] - band.Centre).Cross(at[b] - band.Centre) > 0 ? (a, b) : (b, a);
            if (marked[i].Marker == marker && onCircle(a) && next.TryAdd(a, b))
            {
                starts.Add(a);
                ends.Add(b);
            }
        }

        int first = starts[Math.Max(0, starts.FindIndex(start => !ends.Contains(start)))], vertex = first;
        Edges = new BandEdge[starts.Count];
        for (int i = 0; i < Edges.Length; i++)
        {
            if (!next.TryGetValue(vertex, out int end) || (i > 0 && vertex == first))
            {
                throw new InputException(band.Where,
                    $"the arcs of air-gap band '{band.Name}' do not join into one on each of its sides.");
            }

            double from = i > 0 ? Edges[i - 1].To : (at[first] - band.Centre).Angle;
            Edges[i] = Sample(space, band.Centre, new(vertex, end, marker), from, panel);
            vertex = end;
        }
    }

    public BandEdge[] Edges { get; }

    /// <summary>The angle that the edges cover [rad].</summary>
    public double Span => Edges[^1].To - Edges[0].From;

    /// <summary>Visits the edges that reach into a range of angles, when the circle's sector is repeated without end.</summary>
    /// <param name="visit">Gets each edge with the number of sectors that it is shifted by.</param>
    public void Visit(double from, double to, double sector, Action<BandEdge, int> visit)
    {
        int sectors = (int)Math.Floor((from - Edges[0].From) / sector), edge = 0;
        for (int high = Edges.Length - 1; edge < high;)
        {
            int middle = (edge + high) / 2;
            (edge, high) = Edges[middle].To + sectors * sector < from ? (middle + 1, high) : (edge, middle);
        }

        while (Edges[edge].From + sectors * sector <= to)
        {
            visit(Edges[edge], sectors);
            (edge, sectors) = edge + 1 < Edges.Length ? (edge + 1, sectors) : (0, sectors + 1);
        }
    }

    /// <summary>
    /// The amplitude of A's harmonic of an order round the whole circle, which must be one that the sector allows.
    /// </summary>
    public double Amplitude(int order, Func<int, double> potential)
    {
        Vec2 sum = default;
        foreach (BandEdge edge in Edges)
        {
            double[] coefficients = Array.ConvertAll(edge.Nodes, node => potential(node));
            foreach (BandPoint point in edge.Coarse)
            {
                sum += point.Weight * point.Value(coefficients) * Vec2.FromAngle(order * point.Angle);
            }
        }

        return 2 * sum.Length / Span;
    }

    private static BandEdge Sample(FunctionSpace space, Vec2 centre, MarkedEdge edge, double from, double panel)
    {
        int number = space.Edges.Between(edge.A, edge.B);
        Vec2 start = space.Mesh.Vertices[edge.A] - centre, chord = space.Mesh.Vertices[edge.B] - centre - start;
        Vec2 bend = space.Bend(number);
        double Angle(Vec2 point) => from + Math.Atan2(start.Cross(point), start.Dot(point));
        double to = Angle(start + chord);
        int panels = (int)Math.Ceiling((to - from) / panel);
        BandPoint[] Points(double[] rule)
        {
            var points = new BandPoint[panels * rule.Length / 2];
            for (int i = 0; i < points.Length; i++)
            {
                int whole = 2 * i / rule.Length, k = 2 * i % rule.Length;
                double s = (whole + rule[k]) / panels, middle = 4 * s * (1 - s);
                Vec2 point = start + s * chord + middle * bend;
                double rate = point.Cross(chord + 4 * (1 - 2 * s) * bend) / point.LengthSquared;
                points[i] = new(Angle(point), rate * rule[k + 1] / panels, 1 - s, s, space.Order == 2 ? middle : 0);
            }

            return points;
        }

        return new([edge.A, edge.B, space.Order == 2 ? space.EdgeNode(number) : edge.A], from, to, Points(Gauss3),
            Points(Gauss4));
    }
}
