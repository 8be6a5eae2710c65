using FemMag.Foundation;

namespace FemMag.Meshing;

/// <summary>A triangle with parabolic edges, as a quadratic element has.</summary>
internal static class BentTriangle
{
    /// <summary>
    /// A lower bound on the Jacobian of the quadratic map, over that of the straight triangle: 1 when nothing is bent, and
    /// negative when it may fold. It is the least of the Jacobian's six Bernstein coefficients.
    /// </summary>
    /// <param name="ab">How far the middle of edge a–b is moved from its chord; likewise the others.</param>
    /// <param name="cusp">A corner (0, 1 or 2) to leave out, or −1.</param>
    public static double LeastJacobian(Vec2 a, Vec2 b, Vec2 c, Vec2 ab, Vec2 bc, Vec2 ca, int cusp = -1)
    {
        // The map's two derivatives, at each corner.
        Vec2 u = b - a, v = c - a;
        Vec2 ua = u + 4 * ab, va = v + 4 * ca;
        Vec2 ub = u - 4 * ab, vb = v + 4 * (bc - ab);
        Vec2 uc = u + 4 * (bc - ca), vc = v - 4 * ca;
        double least =
            Math.Min(ua.Cross(vb) + ub.Cross(va), Math.Min(ub.Cross(vc) + uc.Cross(vb), uc.Cross(va) + ua.Cross(vc))) / 2;
        least = cusp == 0 ? least : Math.Min(least, ua.Cross(va));
        least = cusp == 1 ? least : Math.Min(least, ub.Cross(vb));
        least = cusp == 2 ? least : Math.Min(least, uc.Cross(vc));
        return least / u.Cross(v);
    }
}
