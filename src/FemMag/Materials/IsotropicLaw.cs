using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>H = H_curve(|B|)·B/|B|.</summary>
internal sealed class IsotropicLaw(BhCurve curve) : IMagnetisationLaw
{
    public BhCurve Curve => curve;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b)
    {
        double squared = b.LengthSquared;
        if (squared < 1e-200)
        {
            return (curve.InitialSlope * b, Tensor2.Isotropic(curve.InitialSlope));
        }

        double size = Math.Sqrt(squared);
        (double h, double slope) = curve.At(size);
        return Along(b, size, h, slope);
    }

    /// <summary>H and its tangent from a curve's H and slope at |B|. The slope acts along B and the secant across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vec2 H, Tensor2 Tangent) Along(Vec2 b, double size, double h, double slope)
    {
        double inverse = 1 / size, secant = h * inverse, extra = (slope - secant) * inverse * inverse;
        return (secant * b, new(secant + extra * b.X * b.X, extra * b.X * b.Y, secant + extra * b.Y * b.Y));
    }

    public double Energy(Vec2 b) => curve.Energy(b.Length);

    public void Evaluate(ReadOnlySpan<Vec2> b, Span<Vec2> h, Span<Tensor2> tangent)
    {
        for (int i = 0; i < b.Length; i++)
        {
            (h[i], tangent[i]) = Evaluate(b[i]);
        }
    }
}
