using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>Renumbers meshes so that what is near in the plane is near in memory.</summary>
internal static class MeshNumbering
{
    private const int Bits = 11, Chunk = 1 << 16;

    /// <summary>Orders triangles along a Z-order curve, and vertices by first use. Unused vertices are dropped.</summary>
    public static Mesh ForLocality(Mesh mesh)
    {
        // A large mesh in a poor order misses the cache at every look-up. Apart from the counting, those run in parallel.
        int[] order = SpatialOrder(mesh), triangles = new int[3 * order.Length], regions = new int[order.Length];
        Workers.ForRanges(order.Length, Chunk, (from, to) => Gather(mesh, order, triangles, regions, from, to));

        int[] numbers = Arrays.Filled(mesh.Vertices.Length, -1), former = new int[numbers.Length];
        int count = 0;
        for (int corner = 0; corner < triangles.Length; corner++)
        {
            int v = triangles[corner];
            if (numbers[v] < 0)
            {
                former[numbers[v] = count++] = v;
            }

            triangles[corner] = numbers[v];
        }

        var vertices = new Vec2[count];
        Workers.ForRanges(count, Chunk, (from, to) =>
        {
            for (int v = from; v < to; v++)
            {
                vertices[v] = mesh.Vertices[former[v]];
            }
        });
        return WithEdgesOf(mesh, numbers, new(vertices, triangles, regions));
    }

    private static void Gather(Mesh mesh, int[] order, int[] triangles, int[] regions, int from, int to)
    {
        (int[] corners, int[] old) = (mesh.Triangles, mesh.Regions);
        for (int t = from; t < to; t++)
        {
            regions[t] = old[order[t]];
            triangles[3 * t] = corners[3 * order[t]];
            triangles[3 * t + 1] = corners[3 * order[t] + 1];
            triangles[3 * t + 2] = corners[3 * order[t] + 2];
        }
    }

    private static Mesh WithEdgesOf(Mesh old, int[] numbers, Mesh mesh)
    {
        var marked = new MarkedEdge[old.MarkedEdges.Count];
        for (int i = 0; i < marked.Length; i++)
        {
            MarkedEdge edge = old.MarkedEdges[i];
            marked[i] = new(numbers[edge.A], numbers[edge.B], edge.Marker);
        }

        var curved = new CurvedEdge[old.CurvedEdges.Count];
        for (int i = 0; i < curved.Length; i++)
        {
            CurvedEdge edge = old.CurvedEdges[i];
            curved[i] = new(numbers[edge.A], numbers[edge.B], edge.Middle);
        }

        var pairs = new EdgePair[old.EdgePairs.Count];
        for (int i = 0; i < pairs.Length; i++)
        {
            EdgePair pair = old.EdgePairs[i];
            pairs[i] = new(numbers[pair.A], numbers[pair.B], numbers[pair.ImageA], numbers[pair.ImageB], pair.Marker);
        }

        return mesh with { MarkedEdges = marked, CurvedEdges = curved, EdgePairs = pairs };
    }

    private static int[] SpatialOrder(Mesh mesh)
    {
        Box box = Box.Empty;
        for (int t = 0; t < mesh.TriangleCount; t += 1 + mesh.TriangleCount / 4096)
        {
            box = box.With(mesh.Vertices[mesh.Triangles[3 * t]]).With(mesh.Vertices[mesh.Triangles[3 * t + 1]]);
        }

        double scale = ((1 << Bits) - 1) / box.Extent;
        int[] keys = new int[mesh.TriangleCount];
        Workers.ForRanges(keys.Length, Chunk, (from, to) =>
        {
            for (int t = from; t < to; t++)
            {
                Vec2 at = scale * (mesh.Vertices[mesh.Triangles[3 * t]] - box.Min);
                keys[t] = Spread(at.X) | Spread(at.Y) << 1;
            }
        });

        return SortByDigit(SortByDigit(Arrays.Identity(keys.Length), keys, 0), keys, Bits);
    }

    /// <summary>Puts a zero between the bits of a cell's number.</summary>
    private static int Spread(double cell)
    {
        int bits = Math.Clamp((int)cell, 0, (1 << Bits) - 1);
        bits = (bits | bits << 8) & 0x00FF00FF;
        bits = (bits | bits << 4) & 0x0F0F0F0F;
        bits = (bits | bits << 2) & 0x33333333;
        return (bits | bits << 1) & 0x55555555;
    }

    private static int[] SortByDigit(int[] order, int[] keys, int shift)
    {
        const int Mask = (1 << Bits) - 1;
        int[] starts = new int[Mask + 2], sorted = new int[order.Length];
        foreach (int key in keys)
        {
            starts[(key >> shift & Mask) + 1]++;
        }

        for (int digit = 0; digit <= Mask; digit++)
        {
            starts[digit + 1] += starts[digit];
        }

        foreach (int item in order)
        {
            sorted[starts[keys[item] >> shift & Mask]++] = item;
        }

        return sorted;
    }
}
