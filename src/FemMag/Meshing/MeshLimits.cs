using FemMag.Foundation;

namespace FemMag.Meshing;

/// <summary>The largest mesh that is built: about six million unknowns with either order of element.</summary>
internal static class MeshLimits
{
    public static int Triangles(int order) => order == 1 ? 12_000_000 : 3_000_000;

    /// <summary>Refuses a mesh that would have, or has reached, too many triangles.</summary>
    public static void Check(double triangles, int order, SourceLocation where)
    {
        if (!(triangles <= Triangles(order)))
        {
            string count = triangles < 1e12 ? $"{triangles / 1e6:N1} million" : "a million million";
            throw new InputException(where, $"the mesh would have {count} triangles or more, and the limit for elements of " +
                $"order {order} is {Triangles(order) / 1_000_000} million. Use a larger mesh size.");
        }
    }
}
