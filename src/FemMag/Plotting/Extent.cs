using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Plotting;

/// <summary>An upright rectangle of the drawing [m].</summary>
internal sealed record Extent(Vec2 Low, Vec2 High)
{
    public Vec2 Size => High - Low;
    public Vec2 Centre => 0.5 * (Low + High);

    /// <summary>Round the chosen triangles; null if there are none.</summary>
    public static Extent? Of(Mesh mesh, Func<int, bool> chosen)
    {
        double left = double.PositiveInfinity, bottom = left, right = double.NegativeInfinity, top = right;
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            for (int corner = chosen(t) ? 0 : 3; corner < 3; corner++)
            {
                Vec2 at = mesh.Vertices[mesh.Triangles[3 * t + corner]];
                (left, right) = (Math.Min(left, at.X), Math.Max(right, at.X));
                (bottom, top) = (Math.Min(bottom, at.Y), Math.Max(top, at.Y));
            }
        }

        return left < right ? new(new(left, bottom), new(right, top)) : null;
    }

    public bool Contains(Vec2 at) => at.X >= Low.X && at.X <= High.X && at.Y >= Low.Y && at.Y <= High.Y;
}
