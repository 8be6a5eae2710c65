using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>
/// A straight line or a circular arc, in metres. A parameter t runs evenly from 0 at From to 1 at To. The formulae work from
/// the chord and not from the centre, so that a nearly straight arc loses no digits.
/// </summary>
/// <param name="Sweep">The angle that an arc turns through [rad], counter-clockwise, under 2π in size; 0 for a line.</param>
internal readonly record struct Edge(Vec2 From, Vec2 To, double Sweep = 0)
{
    public bool IsArc => Sweep != 0;
    public Vec2 Chord => To - From;

    /// <summary>[1/m], positive when the edge turns left.</summary>
    public double Curvature => IsArc ? 2 * Math.Sin(Sweep / 2) / Chord.Length : 0;

    /// <summary>Infinite for a line.</summary>
    public double Radius => 1 / Math.Abs(Curvature);

    /// <summary>Of an arc.</summary>
    public Vec2 Centre => 0.5 * (From + To) + 0.5 / Math.Tan(Sweep / 2) * Chord.Perpendicular;

    public double Length => IsArc ? Sweep / Curvature : Chord.Length;
    public Vec2 Middle => 0.5 * (From + To) - 0.5 * Math.Tan(Sweep / 4) * Chord.Perpendicular;

    /// <summary>The area between chord and arc, with the sign of the sweep.</summary>
    public double SegmentArea => Math.Abs(Sweep) < 1e-3
        ? Chord.LengthSquared * Sweep / 12 * (1 + Sweep * Sweep / 30)
        : (Sweep - Math.Sin(Sweep)) * Radius * Radius / 2;

    public Box Bounds
    {
        get
        {
            Box box = Box.Empty.With(From).With(To);
            for (int quarter = 0; IsArc && quarter < 4; quarter++)
            {
                // The arc is furthest along an axis where its tangent lies along the other.
                double t = 0.5 + Math.IEEERemainder(quarter * Math.PI / 2 - Chord.Angle, 2 * Math.PI) / Sweep;
                box = t is > 0 and < 1 ? box.With(PointAt(t)) : box;
            }

            return box;
        }
    }

    /// <summary>The arc from one point to another through a third; a line when the three are in line.</summary>
    public static Edge Through(Vec2 from, Vec2 via, Vec2 to) =>
        new(from, to, 2 * Math.Atan2((via - from).Cross(to - via), (via - from).Dot(to - via)));

    public Vec2 PointAt(double t) => t == 1 ? To
        : IsArc ? From + Math.Sin(t * Sweep / 2) / Math.Sin(Sweep / 2) * Chord.Turned(Vec2.FromAngle((t - 1) * Sweep / 2))
        : From + t * Chord;

    /// <summary>The unit tangent, pointing toward To.</summary>
    public Vec2 TangentAt(double t) => (IsArc ? Chord.Turned(Vec2.FromAngle((t - 0.5) * Sweep)) : Chord) / Chord.Length;

    /// <summary>The parameter of the nearest point on the whole line or circle, which may lie outside 0 to 1.</summary>
    public double Project(Vec2 point)
    {
        Vec2 offset = point - 0.5 * (From + To), chord = Chord;
        if (!IsArc)
        {
            return 0.5 + offset.Dot(chord) / chord.LengthSquared;
        }

        double scale = 2 * Math.Sin(Sweep / 2) / chord.LengthSquared;
        return 0.5 + Math.Atan2(scale * offset.Dot(chord), Math.Cos(Sweep / 2) - scale * chord.Cross(offset)) / Sweep;
    }

    /// <summary>The parameter of the nearest point of the edge.</summary>
    public double Nearest(Vec2 point) => Math.Clamp(Project(point), 0, 1);

    public double DistanceTo(Vec2 point) => (PointAt(Nearest(point)) - point).Length;

    /// <summary>The angle [rad] through which a ray from the point turns as it follows the edge.</summary>
    public double AngleSeenFrom(Vec2 point)
    {
        Vec2 a = From - point, b = To - point;
        double angle = Math.Atan2(a.Cross(b), a.Dot(b));

        // From between chord and arc, the ray goes the long way round.
        return Sweep > 0 && angle < Sweep / 2 - Math.PI ? angle + 2 * Math.PI
            : Sweep < 0 && angle > Sweep / 2 + Math.PI ? angle - 2 * Math.PI
            : angle;
    }

    public Edge Part(double from, double to) => new(PointAt(from), PointAt(to), (to - from) * Sweep);
    public Edge Reversed() => new(To, From, -Sweep);
    public Edge Translated(Vec2 by) => new(From + by, To + by, Sweep);

    /// <summary>Scaled about the origin by a positive factor.</summary>
    public Edge Scaled(double factor) => new(factor * From, factor * To, Sweep);

    /// <summary>Turned counter-clockwise about a point.</summary>
    public Edge Turned(double radians, Vec2 about = default)
    {
        Vec2 axis = Vec2.FromAngle(radians);
        return new(about + (From - about).Turned(axis), about + (To - about).Turned(axis), Sweep);
    }

    /// <summary>Mirrored in the line through a point at an angle to the x axis.</summary>
    public Edge Mirrored(double radians, Vec2 through = default)
    {
        Vec2 normal = Vec2.FromAngle(radians).Perpendicular;
        return new(From - 2 * (From - through).Dot(normal) * normal, To - 2 * (To - through).Dot(normal) * normal, -Sweep);
    }

    /// <summary>The parallel edge at a distance to the left.</summary>
    public Edge Offset(double left) =>
        new(From + left * TangentAt(0).Perpendicular, To + left * TangentAt(1).Perpendicular, Sweep);

    public override string ToString() => FormattableString.Invariant($"{From} to {To}, sweep {Sweep:G6}");
}
