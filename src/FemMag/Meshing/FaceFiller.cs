using FemMag.Foundation;
using FemMag.Geometry;
using static FemMag.Meshing.Triangulation;

namespace FemMag.Meshing;

/// <summary>
/// Fills the faces with vertices by Delaunay refinement. Triangles that are too large are taken from an advancing front, each new
/// vertex making a triangle of the wanted size on it (Rebay); poorly shaped ones then get their circumcentres (Chew, Ruppert).
/// A new vertex always keeps a share of the local size from the others, so refinement ends.
/// </summary>
internal sealed class FaceFiller
{
    // Circumradius over wanted size. An equilateral triangle has 0.58.
    private const double LargestRadius = 0.72;

    // Circumradius over shortest edge: an angle of 26°.
    private const double WorstRatio = 1.14;

    // A vertex may not see a segment's chord under more than 120°.
    private const double EncroachingCosine = -0.5;

    private readonly Triangulation mesh;
    private readonly Layout layout;
    private readonly Sizing sizing;
    private readonly SizeField field;
    private readonly List<double> sizes = [];
    private readonly List<int> cavity = [];
    private List<int> queue = [];
    private bool[] oversized = [];
    private int[] lastSearch = [];
    private int search;

    /// <param name="wanted">The sizes that the drawing asks for.</param>
    public FaceFiller(Triangulation mesh, Layout layout, Sizing sizing, SizeField wanted)
    {
        (this.mesh, this.layout, this.sizing) = (mesh, layout, sizing);
        List<SizeSource> sources = [.. wanted.Sources];
        for (int v = 0; v < mesh.VertexCount; v++)
        {
            sizes.Add(v < FrameVertices ? 0 : SizeOnWall(v, wanted));
            if (v >= FrameVertices)
            {
                sources.Add(new(mesh[v], sizes[v], sizing.SteepGrade));
            }
        }

        field = new SizeField(sources);
        Reserve();
    }

    public void AdvanceFront()
    {
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            oversized[t] = IsOversized(t);
        }

        Drain(Advance);
    }

    /// <summary>Removes small angles where there is room to, and every edge that passes its face's limit.</summary>
    public void Improve() => Drain(Improve);

    private void Drain(Action<int> treat)
    {
        queue = [.. Arrays.Identity(mesh.TriangleCount)];
        while (queue.Count > 0)
        {
            List<int> layer = queue;
            queue = [];
            layer.ForEach(treat);
        }
    }

    /// <summary>
    /// From the chords at a vertex, unless they are far shorter than was asked for, as at the end of a thin gap.
    /// </summary>
    private double SizeOnWall(int vertex, SizeField wanted)
    {
        double sum = 0, longest = 0;
        int walls = 0, first = mesh.Leaving(vertex), edge = first;
        do
        {
            if (mesh.Wall(edge) != None)
            {
                double length = (mesh[mesh.Target(edge)] - mesh[vertex]).Length;
                (sum, longest, walls) = (sum + length, Math.Max(longest, length), walls + 1);
            }
        }
        while ((edge = mesh.Around(edge)) != first);
        double asked =
            wanted.At(mesh[vertex], sizing.Target(mesh.Face(first / 3)) is > 0 and var cap ? cap : layout.Bounds.Extent);
        return walls == 0 ? asked : Math.Max(Math.Max(sum / walls, 0.7 * longest), 0.4 * asked);
    }

    private void Reserve()
    {
        if (oversized.Length < mesh.TriangleCount)
        {
            sizing.CheckCount(0.8 * oversized.Length);
            oversized = Arrays.Resized(oversized, mesh.TriangleCount * 5 / 4);
            lastSearch = Arrays.Resized(lastSearch, oversized.Length);
        }
    }

    private bool IsMeshed(int t) => layout.Faces[mesh.Face(t)].IsMeshed;

    private double MeanSize(int t) =>
        (sizes[mesh.Origin(3 * t)] + sizes[mesh.Origin(3 * t + 1)] + sizes[mesh.Origin(3 * t + 2)]) / 3;

    private double LengthSquared(int edge) => (mesh.Corner(Next(edge)) - mesh.Corner(edge)).LengthSquared;

    private bool IsOversized(int t) => IsMeshed(t) && (Circumcentre(t) - mesh.Corner(3 * t)).Length > LargestRadius * MeanSize(t);

    private Vec2 Circumcentre(int t)
    {
        Vec2 a = mesh.Corner(3 * t), b = mesh.Corner(3 * t + 1) - a, c = mesh.Corner(3 * t + 2) - a;
        double twiceArea = Math.Max(b.Cross(c), 1e-16 * b.LengthSquared);
        return a + (c.LengthSquared * b - b.LengthSquared * c).Perpendicular / (2 * twiceArea);
    }

    private void Advance(int t)
    {
        int front = None;
        for (int edge = 3 * t; oversized[t] && edge < 3 * t + 3; edge++)
        {
            if ((mesh.Wall(edge) != None || !oversized[mesh.Twin(edge) / 3])
                && (front == None || LengthSquared(edge) < LengthSquared(front)))
            {
                front = edge;
            }
        }

        if (front == None)
        {
            return;
        }

        Vec2 a = mesh.Corner(front), b = mesh.Corner(Next(front)), middle = 0.5 * (a + b);
        double half = (b - a).Length / 2, cap = sizing.Target(mesh.Face(t));
        Vec2 inward = (b - a).Perpendicular / (2 * half);
        double atBase = (sizes[mesh.Origin(front)] + sizes[mesh.Target(front)]) / 2;
        double side = (atBase + field.At(middle + 0.87 * atBase * inward, cap)) / 2;

        // Up to the circumcentre, the new vertex is no nearer to any other than to the ends of its base.
        double height =
            Math.Min(Math.Sqrt(Math.Max(side * side - half * half, half * half)), (Circumcentre(t) - middle).Dot(inward));
        if (!TryAdd(middle + height * inward, t, 0.5 * Math.Min(side, atBase), EncroachingCosine))
        {
            oversized[t] = false;
            for (int edge = 3 * t; edge < 3 * t + 3; edge++)
            {
                queue.Add(mesh.Twin(edge) / 3);
            }
        }
    }

    private void Improve(int t)
    {
        if (!IsMeshed(t))
        {
            return;
        }

        int longest = 3 * t, shortest = 3 * t;
        for (int edge = 3 * t + 1; edge < 3 * t + 3; edge++)
        {
            longest = LengthSquared(edge) > LengthSquared(longest) ? edge : longest;
            shortest = LengthSquared(edge) < LengthSquared(shortest) ? edge : shortest;
        }

        Vec2 centre = Circumcentre(t);
        double radius = (centre - mesh.Corner(3 * t)).Length, limit = sizing.Limit(mesh.Face(t));
        bool tooLong = LengthSquared(longest) > limit * limit;
        if (!tooLong && radius <= WorstRatio * Math.Sqrt(LengthSquared(shortest)))
        {
            return;
        }

        if (!TryAdd(centre, t, 0.35 * Math.Min(MeanSize(t), limit), EncroachingCosine) && tooLong && mesh.Wall(longest) == None)
        {
            // Just inside the triangle, so that rounding cannot put it outside both this one and the next.
            Vec2 middle = 0.5 * (mesh.Corner(longest) + mesh.Corner(Next(longest)));
            TryAdd(middle + 1e-3 * (mesh.Corner(Previous(longest)) - middle), t, 0, -1);
        }
    }

    /// <summary>
    /// Adds a point in the circumcircle of a triangle, unless it is hidden from it or too near a vertex or a segment.
    /// </summary>
    private bool TryAdd(Vec2 point, int start, double clearance, double cosine)
    {
        int home = None;
        cavity.Clear();
        cavity.Add(start);
        lastSearch[start] = ++search;
        for (int i = 0; i < cavity.Count; i++)
        {
            int t = cavity[i];
            for (int edge = 3 * t; edge < 3 * t + 3; edge++)
            {
                Vec2 a = mesh.Corner(edge) - point, b = mesh.Corner(Next(edge)) - point;
                bool wall = mesh.Wall(edge) != None;
                if (!(a.LengthSquared > clearance * clearance)
                    || (wall && (a.Cross(b) <= 0 || a.Dot(b) < cosine * Math.Sqrt(a.LengthSquared * b.LengthSquared))))
                {
                    return false;
                }

                int beyond = mesh.Twin(edge) / 3;
                if (!wall && lastSearch[beyond] != search && mesh.InCircumcircle(beyond, point))
                {
                    lastSearch[beyond] = search;
                    cavity.Add(beyond);
                }
            }

            home = home == None && mesh.Contains(t, point) ? t : home;
        }

        if (home != None)
        {
            Add(point, home);
        }

        return home != None;
    }

    private void Add(Vec2 point, int home)
    {
        sizes.Add(field.At(point, sizing.Target(mesh.Face(home))));
        int first = mesh.Leaving(mesh.Add(point, home)), edge = first;
        Reserve();
        do
        {
            oversized[edge / 3] = IsOversized(edge / 3);
            queue.Add(edge / 3);
            if (!oversized[edge / 3])
            {
                queue.Add(mesh.Twin(Next(edge)) / 3);
            }
        }
        while ((edge = mesh.Around(edge)) != first);
    }
}
