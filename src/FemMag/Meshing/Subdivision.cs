using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// Divides every triangle into n² similar ones, in parallel. This is how large meshes are made: it keeps the coarse mesh's
/// angles and locality, and costs little more than writing the result.
/// </summary>
internal sealed class Subdivision
{
    private readonly Mesh coarse;
    private readonly MeshEdges edges;
    private readonly int n;

    // The first new vertex of each coarse vertex, edge and triangle, numbered as the triangles first use them.
    private readonly int[] atVertex, onEdge, inTriangle;
    private readonly Mesh fine;

    private Subdivision(Mesh coarse, int n)
    {
        (this.coarse, this.n, edges) = (coarse, n, new MeshEdges(coarse));
        (atVertex, onEdge) = (Arrays.Filled(coarse.Vertices.Length, -1), Arrays.Filled(edges.Count, -1));
        inTriangle = new int[coarse.TriangleCount];
        int count = 0;
        for (int corner = 0; corner < coarse.Triangles.Length; corner++)
        {
            Claim(ref atVertex[coarse.Triangles[corner]], 1);
            Claim(ref onEdge[edges.After(corner)], n - 1);
            if (corner % 3 == 2)
            {
                inTriangle[corner / 3] = count;
                count += (n - 1) * (n - 2) / 2;
            }
        }

        fine = new(new Vec2[count], new int[coarse.Triangles.Length * n * n], new int[coarse.TriangleCount * n * n]);

        void Claim(ref int start, int vertices)
        {
            if (start < 0)
            {
                start = count;
                count += vertices;
            }
        }
    }

    public static Mesh Divide(Mesh coarse, int n)
    {
        var division = new Subdivision(coarse, n);
        Workers.ForRanges(coarse.TriangleCount, 1024, division.DivideTriangles);
        Mesh fine = division.edges.CarryTo(division.fine, division.Along);

        // Only the children of a triangle that nearly folds, as in a cusp, can fold.
        for (int t = 0; t < coarse.TriangleCount && coarse.CurvedEdges.Count > 0; t++)
        {
            if (division.edges.LeastJacobian(t) < 0.4)
            {
                return Unfolding.Flatten(fine);
            }
        }

        return fine;
    }

    private int OnEdge(int edge, int from, int step) => onEdge[edge] + (from == edges.Low(edge) ? step : n - step) - 1;

    private int[] Along(int a, int b)
    {
        int[] chain = new int[n + 1];
        for (int step = 0, edge = edges.Find(a, b); step <= n; step++)
        {
            chain[step] = step == 0 ? atVertex[a] : step == n ? atVertex[b] : OnEdge(edge, a, step);
        }

        return chain;
    }

    private void DivideTriangles(int from, int to)
    {
        // Entry (i, j) is the vertex i steps along the first edge and j steps toward the third corner.
        int[] grid = new int[(n + 1) * (n + 1)];
        for (int t = from; t < to; t++)
        {
            PlaceOnEdge(3 * t, grid, 0, 1);
            PlaceOnEdge(3 * t + 1, grid, n, n);
            PlaceOnEdge(3 * t + 2, grid, n * (n + 1), -(n + 1));
            PlaceInside(t, grid);
            Connect(t, grid);
        }
    }

    // The triangles on both sides write the same values.
    private void PlaceOnEdge(int corner, int[] grid, int start, int stride)
    {
        int a = coarse.Triangles[corner], edge = edges.After(corner);
        fine.Vertices[grid[start] = atVertex[a]] = coarse.Vertices[a];
        Edge shape = edges.Shape(edges.Low(edge), edges.High(edge));
        for (int step = 1; step < n; step++)
        {
            grid[start + step * stride] = OnEdge(edge, a, step);
            fine.Vertices[onEdge[edge] + step - 1] = shape.PointAt((double)step / n);
        }
    }

    private void PlaceInside(int t, int[] grid)
    {
        Vec2 a = coarse.Vertices[coarse.Triangles[3 * t]];
        Vec2 u = coarse.Vertices[coarse.Triangles[3 * t + 1]] - a, v = coarse.Vertices[coarse.Triangles[3 * t + 2]] - a;
        bool bent = edges.IsCurved(edges.After(3 * t)) || edges.IsCurved(edges.After(3 * t + 1))
            || edges.IsCurved(edges.After(3 * t + 2));
        for (int j = 1, next = inTriangle[t]; j < n; j++)
        {
            for (int i = 1; i + j < n; i++)
            {
                double x = (double)i / n, y = (double)j / n, z = 1 - x - y;
                Vec2 bend = bent ? Bend(3 * t, z, x) + Bend(3 * t + 1, x, y) + Bend(3 * t + 2, y, z) : default;
                fine.Vertices[grid[j * (n + 1) + i] = next++] = a + x * u + y * v + bend;
            }
        }
    }

    /// <summary>The share of an edge's bend that reaches a point, given the point's weights on its ends.</summary>
    private Vec2 Bend(int corner, double start, double end)
    {
        Edge arc = edges.Shape(coarse.Triangles[corner], coarse.Triangles[Triangulation.Next(corner)]);
        double t = (1 + end - start) / 2;
        return arc.IsArc ? start * end / (t * (1 - t)) * (arc.PointAt(t) - arc.From - t * arc.Chord) : default;
    }

    private void Connect(int t, int[] grid)
    {
        Array.Fill(fine.Regions, coarse.Regions[t], t * n * n, n * n);
        int[] corners = fine.Triangles;
        for (int j = 0, at = 3 * t * n * n; j < n; j++)
        {
            for (int i = 0; i + j < n; i++)
            {
                int here = j * (n + 1) + i, above = here + n + 1;
                (corners[at++], corners[at++], corners[at++]) = (grid[here], grid[here + 1], grid[above]);
                if (i + j < n - 1)
                {
                    (corners[at++], corners[at++], corners[at++]) = (grid[here + 1], grid[above + 1], grid[above]);
                }
            }
        }
    }
}
