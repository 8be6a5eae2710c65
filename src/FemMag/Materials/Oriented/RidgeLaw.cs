using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// An isotropic law plus <see cref="Ridge"/>s. A sum of convex energies is convex, however strong the anisotropy.
/// </summary>
internal sealed class RidgeLaw(BhCurve common, Ridge[] ridges) : IMagnetisationLaw
{
    private readonly IsotropicLaw isotropic = new(common);

    public (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b)
    {
        (Vec2 h, Tensor2 tangent) = isotropic.Evaluate(b);
        foreach (Ridge ridge in ridges)
        {
            Vec2 n = ridge.Direction;
            double along = n.Dot(b);
            (double size, double slope) = ridge.At(Math.Abs(along));
            h += Math.CopySign(size, along) * n;
            tangent += slope * new Tensor2(n.X * n.X, n.X * n.Y, n.Y * n.Y);
        }

        return (h, tangent);
    }

    public double Energy(Vec2 b)
    {
        double energy = isotropic.Energy(b);
        foreach (Ridge ridge in ridges)
        {
            energy += ridge.Energy(Math.Abs(ridge.Direction.Dot(b)));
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
}
