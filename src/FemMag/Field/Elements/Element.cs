using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// One triangle with a hierarchical basis: three hat functions, then the quadratic function of each edge, then (for the
/// error estimate) the cubic function of each edge and the bubble. Edge k lies opposite corner k. A bend is how far the
/// middle of an edge stands off its chord, which makes the element isoparametric.
/// </summary>
internal readonly record struct Element(
    Vec2 P0, Vec2 P1, Vec2 P2, Vec2 Bend0 = default, Vec2 Bend1 = default, Vec2 Bend2 = default)
{
    public const int MostFunctions = 10;

    public bool IsBent => Bend0.LengthSquared + Bend1.LengthSquared + Bend2.LengthSquared > 0;

    public Vec2 Position(in QuadraturePoint p) =>
        p.L0 * P0 + p.L1 * P1 + p.L2 * P2 + 4 * (p.L1 * p.L2 * Bend0 + p.L2 * p.L0 * Bend1 + p.L0 * p.L1 * Bend2);

    /// <summary>The area [m²] that a quadrature point stands for.</summary>
    public double Area(in QuadraturePoint p)
    {
        (Vec2 along1, Vec2 along2) = Jacobian(p);
        return p.Weight * along1.Cross(along2) / 2;
    }

    /// <summary>The first <c>values.Length</c> basis functions at a point.</summary>
    public static void Values(in QuadraturePoint p, Span<double> values)
    {
        double l0 = p.L0, l1 = p.L1, l2 = p.L2;
        (values[0], values[1], values[2]) = (l0, l1, l2);
        if (values.Length > 3)
        {
            (values[3], values[4], values[5]) = (4 * l1 * l2, 4 * l2 * l0, 4 * l0 * l1);
        }

        if (values.Length > 6)
        {
            (values[6], values[7], values[8]) = (values[3] * (l1 - l2), values[4] * (l2 - l0), values[5] * (l0 - l1));
            values[9] = 27 * l0 * l1 * l2;
        }
    }

    /// <summary>
    /// The flux density (∂N/∂y, −∂N/∂x) of the first <c>curls.Length</c> basis functions, in axes whose x lies along
    /// <paramref name="axis"/>. Returns the area that the point stands for.
    /// </summary>
    public double Curls(in QuadraturePoint p, Vec2 axis, Span<Vec2> curls)
    {
        (Vec2 along1, Vec2 along2) = Jacobian(p);
        double determinant = along1.Cross(along2), l0 = p.L0, l1 = p.L1, l2 = p.L2;
        Vec2 back = 1 / determinant * new Vec2(axis.X, -axis.Y);
        Vec2 c1 = -along2.Turned(back), c2 = along1.Turned(back), c0 = -c1 - c2;
        (curls[0], curls[1], curls[2]) = (c0, c1, c2);
        if (curls.Length > 3)
        {
            (curls[3], curls[4], curls[5]) = (4 * (l1 * c2 + l2 * c1), 4 * (l2 * c0 + l0 * c2), 4 * (l0 * c1 + l1 * c0));
        }

        if (curls.Length > 6)
        {
            curls[6] = (l1 - l2) * curls[3] + 4 * l1 * l2 * (c1 - c2);
            curls[7] = (l2 - l0) * curls[4] + 4 * l2 * l0 * (c2 - c0);
            curls[8] = (l0 - l1) * curls[5] + 4 * l0 * l1 * (c0 - c1);
            curls[9] = 27 * (l1 * l2 * c0 + l2 * l0 * c1 + l0 * l1 * c2);
        }

        return p.Weight * determinant / 2;
    }

    /// <summary>The barycentric coordinates of a point in or near the element.</summary>
    public QuadraturePoint Locate(Vec2 at)
    {
        var p = new QuadraturePoint(1.0 / 3, 1.0 / 3);
        for (int steps = IsBent ? 6 : 1; steps > 0; steps--)
        {
            (Vec2 along1, Vec2 along2) = Jacobian(p);
            Vec2 miss = (at - Position(p)) / along1.Cross(along2);
            p = new(p.L1 + miss.Cross(along2), p.L2 + along1.Cross(miss));
        }

        return p;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vec2 Along1, Vec2 Along2) Jacobian(in QuadraturePoint p) => (
        P1 - P0 + 4 * (p.L2 * (Bend0 - Bend1) + (p.L0 - p.L1) * Bend2),
        P2 - P0 + 4 * (p.L1 * (Bend0 - Bend2) + (p.L0 - p.L2) * Bend1));
}
