using FemMag.Foundation;
using FemMag.Geometry;
using static FemMag.Meshing.Triangulation;

namespace FemMag.Meshing;

/// <summary>
/// One round of refinement: edges are marked and halved, and each triangle is cut to suit. A triangle with any halved edge has
/// its longest halved too (Rivara), which keeps angles from decaying. A needle has both its long edges halved, so a thin gap
/// gains no flat angles.
/// </summary>
internal sealed class Refinement
{
    private const int MaxRounds = 12;

    // A triangle wants cutting while its area is this many times what was asked for, and cutting in four from the second figure.
    private const double HalveFrom = 1.3, QuarterFrom = 2.8;

    private readonly Mesh mesh;
    private readonly MeshEdges edges;
    private readonly bool[] halved;
    private readonly List<int> corners = [], regions = [];
    private readonly List<double> remaining = [];
    private int[] middles = [];
    private Vec2[] vertices = [];

    private Refinement(Mesh mesh)
    {
        (this.mesh, edges) = (mesh, new MeshEdges(mesh));
        halved = new bool[edges.Count];
    }

    public static Mesh Refine(Mesh mesh, double[] shrink)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shrink.Length, mesh.TriangleCount);
        double[] excess = Array.ConvertAll(shrink, factor => factor > 1 ? Math.Max(factor * factor, HalveFrom) : 1);
        MeshLimits.Check(excess.Sum(), 1, default);
        for (int round = 0; round < MaxRounds && Array.Exists(excess, ratio => ratio >= HalveFrom); round++)
        {
            var refinement = new Refinement(mesh);
            refinement.Mark(excess);
            mesh = Unfolding.Flatten(refinement.Cut(excess));
            excess = [.. refinement.remaining];
        }

        return MeshNumbering.ForLocality(mesh);
    }

    private int LongestCorner(int t)
    {
        int longest = 3 * t;
        for (int corner = longest + 1; corner < 3 * t + 3; corner++)
        {
            longest = Length(corner) > Length(longest) ? corner : longest;
        }

        return longest;
    }

    private double Length(int corner) => edges.Length(edges.After(corner));

    private bool IsHalved(int corner) => halved[edges.After(corner)];

    private void Mark(double[] excess)
    {
        var partners = new Dictionary<int, List<int>>();
        foreach (EdgePair pair in mesh.EdgePairs)
        {
            int edge = edges.Find(pair.A, pair.B), image = edges.Find(pair.ImageA, pair.ImageB);
            partners[edge] = [.. partners.GetValueOrDefault(edge, []), image];
            partners[image] = [.. partners.GetValueOrDefault(image, []), edge];
        }

        int[] sides = Arrays.Filled(2 * edges.Count, -1);
        var pending = new Stack<int>();
        for (int corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            int edge = edges.After(corner), t = corner / 3;
            sides[sides[2 * edge] < 0 ? 2 * edge : 2 * edge + 1] = t;
            if (excess[t] >= QuarterFrom || (excess[t] >= HalveFrom && corner == LongestCorner(t)))
            {
                pending.Push(edge);
            }
        }

        while (pending.TryPop(out int edge))
        {
            if (!halved[edge])
            {
                halved[edge] = true;
                partners.GetValueOrDefault(edge)?.ForEach(pending.Push);
                Follow(sides[2 * edge], edge, pending);
                Follow(sides[2 * edge + 1], edge, pending);
            }
        }
    }

    /// <summary>Marks what else a triangle needs halved, now that one of its edges is.</summary>
    private void Follow(int t, int edge, Stack<int> pending)
    {
        if (t < 0)
        {
            return;
        }

        int longest = LongestCorner(t);
        int second = Length(Next(longest)) > Length(Previous(longest)) ? Next(longest) : Previous(longest);
        int shortest = 9 * t + 3 - longest - second;
        bool needle = Length(shortest) < 0.3 * Length(longest);
        if (!needle || edge != edges.After(shortest))
        {
            pending.Push(edges.After(longest));
            pending.Push(edges.After(needle ? second : longest));
        }

        // A vertex put close to an arc that is left whole could fold the triangle on it.
        for (int corner = 3 * t; corner < 3 * t + 3; corner++)
        {
            if (edges.IsCurved(edges.After(corner)) && edges.LeastJacobian(t) < 0.6)
            {
                pending.Push(edges.After(corner));
            }
        }
    }

    private Mesh Cut(double[] excess)
    {
        int count = mesh.Vertices.Length;
        (middles, vertices) = (new int[edges.Count], Arrays.Resized(mesh.Vertices, count + halved.Count(marked => marked)));
        for (int edge = 0; edge < edges.Count; edge++)
        {
            if (halved[edge])
            {
                vertices[middles[edge] = count++] = edges.Shape(edges.Low(edge), edges.High(edge)).Middle;
            }
        }

        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Cut(t);
            int children = corners.Count / 3 - regions.Count;
            for (int i = 0; i < children; i++)
            {
                regions.Add(mesh.Regions[t]);
                remaining.Add(excess[t] / children);
            }
        }

        return edges.CarryTo(
            new Mesh(vertices, [.. corners], [.. regions]), (a, b) =>
                halved[edges.Find(a, b)] ? [a, middles[edges.Find(a, b)], b] : [a, b]);
    }

    private void Cut(int t)
    {
        // Turn the triangle so that its halved edges come first.
        int first = 3 * t;
        for (int turn = 0; turn < 2 && (!IsHalved(first) || IsHalved(Previous(first))); turn++)
        {
            first++;
        }

        int a = mesh.Triangles[first], b = mesh.Triangles[Next(first)], c = mesh.Triangles[Previous(first)];
        int ab = middles[edges.After(first)], bc = middles[edges.After(Next(first))], ca = middles[edges.After(Previous(first))];
        if (!IsHalved(first))
        {
            corners.AddRange([a, b, c]);
        }
        else if (!IsHalved(Next(first)))
        {
            corners.AddRange([a, ab, c, ab, b, c]);
        }
        else if (IsHalved(Previous(first)))
        {
            corners.AddRange([a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca]);
        }
        else if (Math.Min(Shape(a, ab, bc), Shape(a, bc, c)) > Math.Min(Shape(a, ab, c), Shape(ab, bc, c)))
        {
            corners.AddRange([ab, b, bc, a, ab, bc, a, bc, c]);
        }
        else
        {
            corners.AddRange([ab, b, bc, a, ab, c, ab, bc, c]);
        }
    }

    /// <summary>The sine of the largest angle, negative for a triangle that is turned over.</summary>
    private double Shape(int a, int b, int c)
    {
        Vec2 u = vertices[b] - vertices[a], v = vertices[c] - vertices[a];
        double x = u.Length, y = v.Length, z = (v - u).Length;
        return u.Cross(v) * Math.Max(x, Math.Max(y, z)) / (x * y * z);
    }
}
