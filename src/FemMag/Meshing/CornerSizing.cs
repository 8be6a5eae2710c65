using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>The sizes wanted at the vertices of a drawing: small where the field is singular, and where features crowd.</summary>
internal sealed class CornerSizing(Layout layout, Sizing sizing)
{
    // A smaller turn [rad] is a facet of a curve, not a corner.
    private const double LeastTurn = 0.33;

    // How many times smaller than their surroundings the elements are at a right-angled corner.
    private const double ReEntrant = 12, Junction = 4, SalientOfClosedPart = 2.5, SalientOfOpenPart = 6;

    // Details finer than this share of their surroundings get needles instead of more grading.
    private const double FinestDetail = 1.0 / 30;

    private readonly List<int> near = [];

    public List<SizeSource> Sources(double[] segmentSizes)
    {
        List<SizeSource> sources = [];
        HashSet<int> points = [.. layout.Points];
        for (int v = 0; v < layout.Vertices.Length; v++)
        {
            List<int> sides = layout.SidesLeaving[v];
            double around = sides.Count == 0 ? SizeAround(layout.Vertices[v]) : double.MaxValue, shortest = double.MaxValue;
            foreach (int side in sides)
            {
                (around, shortest) =
                    (Math.Min(around, segmentSizes[side / 2]), Math.Min(shortest, layout.Segments[side / 2].Length));
            }

            double size = Math.Min(ForSingularity(sides, around), points.Contains(v) ? around / Junction : around);
            double crowded = Math.Min(size, Math.Max(1.3 * shortest, FinestDetail * around));
            bool smooth = sides.Count == 2 && Math.Abs(Opening(sides[0], sides[1]) - Math.PI) < LeastTurn;
            crowded = Math.Min(crowded, Math.Max(2 * Clearance(v, crowded / 2), crowded / (smooth ? 1.5 : 4)));
            if (size < around)
            {
                sources.Add(new(layout.Vertices[v], size, sizing.Grade));
            }

            if (crowded < size)
            {
                sources.Add(new(layout.Vertices[v], crowded, sizing.SteepGrade));
            }
        }

        return sources;
    }

    private double SizeAround(Vec2 point)
    {
        double size = layout.Bounds.Extent;
        for (int f = 0; f < layout.Faces.Count; f++)
        {
            size = layout.Faces[f].IsMeshed && layout.Faces[f].Bounds.Contains(point) ? Math.Min(size, sizing.Target(f)) : size;
        }

        return size;
    }

    /// <summary>The distance to the nearest segment that does not start at the vertex or at one of its neighbours.</summary>
    private double Clearance(int vertex, double reach)
    {
        foreach (int s in layout.Tree.Near(layout.Vertices[vertex], reach, near))
        {
            Edge edge = layout.Segments[s].Edge;
            if (!layout.Segments[s].Touches(vertex) && edge.Project(layout.Vertices[vertex]) is > 0.001 and < 0.999)
            {
                reach = Math.Min(reach, edge.DistanceTo(layout.Vertices[vertex]));
            }
        }

        return reach;
    }

    private double ForSingularity(List<int> sides, double around)
    {
        // The bend decides between tangent segments.
        sides.Sort((a, b) => Heading(a).CompareTo(Heading(b)));
        double size = around;
        for (int i = 0; i < sides.Count; i++)
        {
            int first = sides[i];
            if (sizing.IsMagnetic(first) && !sizing.IsMagnetic(first ^ 1))
            {
                size = Math.Min(size, ForMagneticCorner(first, SectorEnd(sides, i, sizing.IsMagnetic), around));
            }

            if (sizing.IsMeshed(first) && !sizing.IsMeshed(first ^ 1))
            {
                size = Math.Min(size, ForRimCorner(first, SectorEnd(sides, i, sizing.IsMeshed), around));
            }

            if (sizing.IsJoint(first))
            {
                double turn = sides.Count == 2 ? Math.Abs(Opening(sides[0], sides[1]) - Math.PI) : Math.PI / 2;
                size = Math.Min(
                    size, Graded(Math.Min(1.5 * around, sizing.Detail * sizing.Natural(first)), Junction, turn, around));
            }
        }

        return size;
    }

    /// <summary>Turning counter-clockwise from a side, the first one that is no longer of the kind.</summary>
    private static int SectorEnd(List<int> sides, int start, Predicate<int> kind)
    {
        int i = (start + 1) % sides.Count;
        while (i != start && kind(sides[i]))
        {
            i = (i + 1) % sides.Count;
        }

        return sides[i];
    }

    private double ForMagneticCorner(int first, int last, double around)
    {
        double turn = Opening(first, last) - Math.PI;
        if (Math.Abs(turn) < LeastTurn)
        {
            return around;
        }

        double width = Math.Min(sizing.ForWidth(first, NearStart(first)), sizing.ForWidth(last ^ 1, NearStart(last)));
        double local = Math.Min(around, sizing.Detail * Math.Sqrt(width * sizing.Natural(first)));
        if (turn > 0)
        {
            return Graded(local, ReEntrant, turn, around);
        }

        // The field at a salient corner is singular in the air, which matters most at the edge of a gap.
        double size = around, ratio = sizing.Parts.IsClosed(layout.FaceOf(first)) ? SalientOfClosedPart : SalientOfOpenPart;
        size = sizing.IsMeshed(first ^ 1) ? Math.Min(size, BesideAir(first ^ 1, NearStart(first), local, ratio, -turn)) : size;
        return sizing.IsMeshed(last) ? Math.Min(size, BesideAir(last, NearStart(last), local, ratio, -turn)) : size;
    }

    private double BesideAir(int side, double t, double local, double ratio, double turn)
    {
        double natural = sizing.Natural(side ^ 1), length = Math.Min(layout.Segments[side / 2].Length, 8 * natural);
        double gap = sizing.GapWidth(side, t, 4 * natural);

        // The fringing flux is in proportion to the gap, so the thinnest gaps need the least resolving.
        double fringe = sizing.Detail * Math.Max(0.35 * gap, 0.003 * length * Math.Max(1, 1e-3 * length / gap));
        double size = Graded(local, Math.Max(ratio, local / fringe), turn, local);

        // Across a very thin gap, two blunt corners together may be a re-entrant one.
        return Math.Min(size, Math.Max(local / ReEntrant, sizing.Detail * gap));
    }

    private double ForRimCorner(int first, int last, double around)
    {
        double opening = Opening(first, last);
        bool changes = layout.MarkerOf(first / 2) != layout.MarkerOf(last / 2);

        // Where the condition changes, the field is as singular as at a corner of twice the opening.
        return Graded(around, Junction, (changes ? 2 * opening : opening) - Math.PI, around);
    }

    /// <summary>The full ratio applies from a right angle on, and less of it to a blunter corner.</summary>
    private static double Graded(double local, double ratio, double turn, double otherwise) =>
        turn < LeastTurn ? otherwise : local / Math.Pow(ratio, Math.Min(1, turn / (Math.PI / 2)));

    private static double NearStart(int side) => side % 2 == 0 ? 1e-3 : 1 - 1e-3;

    private double Heading(int side) => layout.Along(side).TangentAt(0).Turned(Vec2.FromAngle(0.123)).Angle
        + 1e-5 * Math.Atan(layout.Along(side).Curvature * layout.Bounds.Extent / 100);

    /// <summary>The angle counter-clockwise from one segment that leaves a vertex to another.</summary>
    private double Opening(int from, int to)
    {
        double angle = Heading(to) - Heading(from);
        return angle > 0 ? angle : angle + 2 * Math.PI;
    }
}
