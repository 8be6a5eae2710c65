using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// The energy of each given direction, joined by a polynomial in cos 2θ. It gives every curve exactly, but is convex only
/// for a moderate anisotropy: see <see cref="IsConvex"/>.
/// </summary>
internal sealed class PolarLaw : IMagnetisationLaw
{
    private readonly BhCurve[] curves;

    // For each curve, the polynomial in cos 2θ that is 1 in its direction and 0 in the others, highest power first.
    private readonly double[][] weights;

    /// <param name="given">By rising angle, from 0° to 90°.</param>
    public PolarLaw(IReadOnlyList<DirectionalCurve> given)
    {
        curves = [.. given.Select(direction => direction.Curve)];
        double[] nodes = [.. given.Select(direction => Math.Cos(double.DegreesToRadians(2 * direction.Angle)))];
        weights = Array.ConvertAll(nodes, node => Lagrange(nodes, node));
    }

    /// <summary>Whether the tangent is safely positive definite on a fine grid from zero to deep saturation.</summary>
    public bool IsConvex()
    {
        for (double r = 0.005; r < 20; r += r < 3 ? 0.01 : 0.1 * r)
        {
            for (int degrees = 0; degrees <= 90; degrees += 3)
            {
                Tensor2 t = Evaluate(r * Vec2.FromAngle(double.DegreesToRadians(degrees))).Tangent;
                if (!(t.Xx > 0 && t.Xx * t.Yy - t.Xy * t.Xy > 1e-4 * t.Xx * t.Yy))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b)
    {
        if (b.LengthSquared < 1e-200)
        {
            return (default, new(curves[0].InitialSlope, 0, curves[^1].InitialSlope));
        }

        // The energy's derivatives with r = |B| and u = cos 2θ.
        double r = b.Length, inverse = 1 / r, byR = 0, byRR = 0, byU = 0, byRU = 0, byUU = 0;
        Vec2 radial = inverse * b;
        double u = radial.X * radial.X - radial.Y * radial.Y, turn = -4 * radial.X * radial.Y;
        for (int k = 0; k < curves.Length; k++)
        {
            (double weight, double slope, double bend) = Polynomial(weights[k], u);
            (double h, double steepness) = curves[k].At(r);
            double energy = curves[k].Energy(r);
            (byR, byRR, byRU) = (byR + weight * h, byRR + weight * steepness, byRU + slope * h);
            (byU, byUU) = (byU + slope * energy, byUU + bend * energy);
        }

        double across = turn * byU * inverse;
        var polar = new Tensor2(
            byRR, (turn * byRU - across) * inverse, (byR + (turn * turn * byUU - 4 * u * byU) * inverse) * inverse);
        return (new Vec2(byR, across).Turned(radial), polar.Turned(radial));
    }

    public double Energy(Vec2 b)
    {
        double energy = 0, u = b.LengthSquared > 0 ? (b.X * b.X - b.Y * b.Y) / b.LengthSquared : 0;
        for (int k = 0; k < curves.Length; k++)
        {
            energy += Polynomial(weights[k], u).Value * curves[k].Energy(b.Length);
        }

        return energy;
    }

    public void Evaluate(ReadOnlySpan<Vec2> b, Span<Vec2> h, Span<Tensor2> tangent)
    {
        for (int i = 0; i < b.Length; i++)
        {
            (h[i], tangent[i]) = Evaluate(b[i]);
        }
    }

    private static double[] Lagrange(double[] nodes, double one)
    {
        double[] product = [1];
        foreach (double zero in nodes.Where(node => node != one))
        {
            double[] factor = product;
            product = [.. factor.Append(0).Select((value, i) => (value - (i > 0 ? zero * factor[i - 1] : 0)) / (one - zero))];
        }

        return product;
    }

    private static (double Value, double Slope, double Bend) Polynomial(double[] coefficients, double u)
    {
        double value = 0, slope = 0, bend = 0;
        foreach (double coefficient in coefficients)
        {
            (bend, slope, value) = (bend * u + 2 * slope, slope * u + value, value * u + coefficient);
        }

        return (value, slope, bend);
    }
}
