using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>Numbers the edges of a mesh by their lower vertex.</summary>
internal sealed class EdgeTable
{
    // The edges from vertex v to higher vertices are starts[v] to starts[v + 1].
    private readonly int[] starts;
    private readonly int[] upper;

    public EdgeTable(Mesh mesh)
    {
        int[] corners = mesh.Triangles;
        int vertices = mesh.Vertices.Length;
        starts = new int[vertices + 1];
        for (int i = 0; i < corners.Length; i += 3)
        {
            int a = corners[i], b = corners[i + 1], c = corners[i + 2];
            starts[Math.Min(b, c)]++;
            starts[Math.Min(c, a)]++;
            starts[Math.Min(a, b)]++;
        }

        for (int v = 0; v < vertices; v++)
        {
            starts[v + 1] += starts[v];
        }

        // Each side of each triangle, grouped by its lower vertex.
        int[] far = GC.AllocateUninitializedArray<int>(corners.Length), side = GC.AllocateUninitializedArray<int>(corners.Length);
        for (int i = corners.Length - 3; i >= 0; i -= 3)
        {
            for (int k = 0; k < 3; k++)
            {
                int a = corners[i + (k == 2 ? 0 : k + 1)], b = corners[i + (k == 0 ? 2 : k - 1)], at = --starts[Math.Min(a, b)];
                (far[at], side[at]) = (Math.Max(a, b), i + k);
            }
        }

        OfTriangles = GC.AllocateUninitializedArray<int>(corners.Length);
        IsShared = new bool[corners.Length];
        for (int v = 0, from = 0; v < vertices; v++)
        {
            int to = starts[v + 1];
            starts[v] = Count;
            for (; from < to; from++)
            {
                int edge = starts[v], end = far[from];
                while (edge < Count && far[edge] != end)
                {
                    edge++;
                }

                IsShared[edge] = edge < Count;
                Count = Math.Max(Count, edge + 1);
                (far[edge], OfTriangles[side[from]]) = (end, edge);
            }
        }

        (starts[vertices], upper) = (Count, far);
    }

    public int Count { get; }

    /// <summary>Three edges per triangle, each opposite the corner of the same place.</summary>
    public int[] OfTriangles { get; }

    /// <summary>By edge: whether two triangles share it. The others make the rim.</summary>
    public bool[] IsShared { get; }

    public int Between(int a, int b)
    {
        int low = Math.Min(a, b), edge = Array.IndexOf(upper, Math.Max(a, b), starts[low], starts[low + 1] - starts[low]);
        return edge >= 0 ? edge : throw new InputException("a boundary or curve of the mesh is not an edge of its triangles.");
    }

    /// <summary>The first edge whose lower vertex is <paramref name="vertex"/> or above.</summary>
    public int FirstFrom(int vertex) => starts[vertex];

    public int UpperVertex(int edge) => upper[edge];
}
