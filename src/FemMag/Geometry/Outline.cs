using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>A closed chain of edges that does not cross itself, in either sense.</summary>
internal sealed record Outline(IReadOnlyList<Edge> Edges)
{
    /// <summary>Positive when the outline runs counter-clockwise.</summary>
    public double SignedArea
    {
        get
        {
            double sum = 0;
            for (int i = 0; i < Edges.Count; i++)
            {
                sum += (Edges[i].From - Edges[0].From).Cross(Edges[i].Chord) / 2 + Edges[i].SegmentArea;
            }

            return sum;
        }
    }

    public double Area => Math.Abs(SignedArea);
    public Box Bounds => Box.Around(Edges);

    public static Outline Polygon(IReadOnlyList<Vec2> corners) => WithFillets(corners, null, null, default);

    public static Outline Rectangle(Vec2 a, Vec2 b) => Polygon([a, new(b.X, a.Y), b, new(a.X, b.Y)]);

    public static Outline Circle(Vec2 centre, double radius)
    {
        Vec2 east = centre + new Vec2(radius, 0), west = centre - new Vec2(radius, 0);
        return new(new Edge[] { new(east, west, Math.PI), new(west, east, Math.PI) });
    }

    /// <summary>A polygon whose sides may be arcs and whose corners may be rounded. A repeated corner counts once.</summary>
    /// <param name="sweeps">Of the side from each corner to the next [rad]; null when all are straight.</param>
    /// <param name="radii">Of the fillet at each corner [m], 0 for none; null when there are none.</param>
    /// <param name="lengthUnit">The user's length unit in metres, for messages.</param>
    public static Outline WithFillets(
        IReadOnlyList<Vec2> corners, IReadOnlyList<double>? sweeps, IReadOnlyList<double>? radii, SourceLocation where,
        double lengthUnit = 1)
    {
        Box box = Box.Empty;
        for (int i = 0; i < corners.Count; i++)
        {
            box = box.With(corners[i]);
        }

        var sides = new List<Edge>();
        var kept = new List<double>();
        double radius = 0;
        for (int i = 0; i < corners.Count; i++)
        {
            var side = new Edge(corners[i], corners[(i + 1) % corners.Count], sweeps?[i] ?? 0);
            radius = Math.Max(radius, radii?[i] ?? 0);
            if (side.IsArc || !(side.Chord.Length <= 1e-12 * box.Extent))
            {
                sides.Add(side);
                kept.Add(radius);
                radius = 0;
            }
        }

        if (radii is null || sides.Count < 2)
        {
            return new(sides);
        }

        kept[0] = Math.Max(kept[0], radius);
        return new(Fillets.Round(sides, kept, where, lengthUnit));
    }

    public Outline Translated(Vec2 by) => Mapped(edge => edge.Translated(by));
    public Outline Scaled(double factor) => Mapped(edge => edge.Scaled(factor));
    public Outline Turned(double radians, Vec2 about = default) => Mapped(edge => edge.Turned(radians, about));
    public Outline Mirrored(double radians, Vec2 through = default) => Mapped(edge => edge.Mirrored(radians, through));

    /// <summary>For a point on the outline itself, either answer may come.</summary>
    public bool Contains(Vec2 point)
    {
        double angle = 0;
        for (int i = 0; i < Edges.Count; i++)
        {
            angle += Edges[i].AngleSeenFrom(point);
        }

        return Math.Abs(angle) > Math.PI;
    }

    /// <summary>The nearest point of the outline, and the unit tangent there.</summary>
    public (Vec2 Point, Vec2 Tangent) Nearest(Vec2 point)
    {
        Edge best = Edges[0];
        double least = double.MaxValue;
        for (int i = 0; i < Edges.Count; i++)
        {
            double distance = Edges[i].DistanceTo(point);
            (best, least) = distance < least ? (Edges[i], distance) : (best, least);
        }

        double t = best.Nearest(point);
        return (best.PointAt(t), best.TangentAt(t));
    }

    /// <summary>Refuses an outline that is open, crosses or touches itself, or encloses nothing.</summary>
    /// <param name="lengthUnit">The user's length unit in metres, for messages.</param>
    public void Validate(SourceLocation where, double lengthUnit)
    {
        if (OutlineFaults.Find(this, lengthUnit) is { } fault)
        {
            throw new InputException(where, fault);
        }
    }

    private Outline Mapped(Func<Edge, Edge> map)
    {
        var edges = new Edge[Edges.Count];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = map(Edges[i]);
        }

        return new(edges);
    }
}
