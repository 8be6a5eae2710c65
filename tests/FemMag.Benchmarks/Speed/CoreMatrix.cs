using System.Numerics;
using FemMag.Algebra;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Benchmarks.Speed;

/// <summary>
/// A complex stiffness matrix on a mesh, for linear elements. Without pivoting a factorisation's cost depends on the
/// pattern alone, so one lossy material fills the mesh, and a small diagonal term stands in for the boundary condition.
/// </summary>
internal sealed record CoreMatrix(SymmetricPattern Pattern, Complex[] Values, Vec2[] Positions)
{
    public static CoreMatrix On(Mesh mesh)
    {
        var reluctivity = new Complex(100, 30);
        var keys = new long[6 * mesh.TriangleCount];
        var terms = new Complex[keys.Length];
        for (int triangle = 0, count = 0; triangle < mesh.TriangleCount; triangle++)
        {
            int[] corners = mesh.Triangles[(3 * triangle)..(3 * triangle + 3)];
            Vec2 Opposite(int i) => mesh.Vertices[corners[(i + 2) % 3]] - mesh.Vertices[corners[(i + 1) % 3]];
            double area = Opposite(0).Cross(Opposite(1)) / 2;
            for (int i = 0; i < 3; i++)
            {
                for (int j = 0; j <= i; j++, count++)
                {
                    keys[count] = (long)Math.Min(corners[i], corners[j]) << 32 | (uint)Math.Max(corners[i], corners[j]);
                    terms[count] = reluctivity * Opposite(i).Dot(Opposite(j)) / (4 * area) + (i == j ? 1e-4 : 0);
                }
            }
        }

        Array.Sort(keys, terms);
        var starts = new int[mesh.Vertices.Length + 1];
        List<int> rows = [];
        List<Complex> values = [];
        for (int i = 0; i < keys.Length; i++)
        {
            if (i == 0 || keys[i] != keys[i - 1])
            {
                rows.Add((int)keys[i]);
                values.Add(0);
                starts[(keys[i] >> 32) + 1] = rows.Count;
            }

            values[^1] += terms[i];
        }

        return new(new(starts, [.. rows]), [.. values], mesh.Vertices);
    }
}
