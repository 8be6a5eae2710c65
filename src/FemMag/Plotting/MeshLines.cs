using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Plotting;

/// <summary>The lines that pictures draw over a mesh.</summary>
internal static class MeshLines
{
    /// <summary>The edges on the rim or between two regions, as pairs of vertices.</summary>
    public static int[] Outlines(Mesh mesh)
    {
        // Each vertex chains the corners that lie on it.
        int[] corners = mesh.Triangles, first = new int[mesh.Vertices.Length], next = new int[corners.Length];
        Array.Fill(first, -1);
        for (int corner = 0; corner < corners.Length; corner++)
        {
            (next[corner], first[corners[corner]]) = (first[corners[corner]], corner);
        }

        var pairs = new List<int>();
        for (int corner = 0; corner < corners.Length; corner++)
        {
            int from = corners[corner], to = corners[Following(corner)], twin = first[to];
            while (twin >= 0 && corners[Following(twin)] != from)
            {
                twin = next[twin];
            }

            if (twin < 0 || mesh.Regions[corner / 3] < mesh.Regions[twin / 3])
            {
                pairs.Add(from);
                pairs.Add(to);
            }
        }

        return [.. pairs];
    }

    /// <summary>Passes on each piece of the contours at low + (k + ½)·step, for every whole k, of a field given at the vertices.</summary>
    public static void Contours(Mesh mesh, double[] field, double low, double step, Action<Vec2, Vec2> piece)
    {
        // A line current's potential has no bound, and a triangle beside it cannot show more lines than this anyway.
        const int MostPerTriangle = 200;
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            int a = mesh.Triangles[3 * t], b = mesh.Triangles[3 * t + 1], c = mesh.Triangles[3 * t + 2];
            (a, b) = field[a] <= field[b] ? (a, b) : (b, a);
            (b, c) = field[b] <= field[c] ? (b, c) : (c, b);
            (a, b) = field[a] <= field[b] ? (a, b) : (b, a);
            double level = low + (Math.Floor((field[a] - low) / step - 0.5) + 1.5) * step;
            for (int count = 0; level <= field[c] && count < MostPerTriangle; level += step, count++)
            {
                piece(Crossing(a, c, level), level <= field[b] ? Crossing(a, b, level) : Crossing(b, c, level));
            }
        }

        Vec2 Crossing(int from, int to, double level) => field[to] > field[from]
            ? mesh.Vertices[from] + (level - field[from]) / (field[to] - field[from]) * (mesh.Vertices[to] - mesh.Vertices[from])
            : mesh.Vertices[from];
    }

    /// <summary>The next corner of the same triangle, as an index into <see cref="Mesh.Triangles"/>.</summary>
    public static int Following(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;
}
