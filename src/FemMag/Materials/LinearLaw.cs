using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>Constant reluctivities [m/H] along and across the rolling direction.</summary>
internal sealed record LinearLaw(double NuX, double NuY) : IMagnetisationLaw
{
    public (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b) => (new(NuX * b.X, NuY * b.Y), new(NuX, 0, NuY));

    public double Energy(Vec2 b) => (NuX * b.X * b.X + NuY * b.Y * b.Y) / 2;

    public void Evaluate(ReadOnlySpan<Vec2> b, Span<Vec2> h, Span<Tensor2> tangent)
    {
        for (int i = 0; i < b.Length; i++)
        {
            (h[i], tangent[i]) = Evaluate(b[i]);
        }
    }
}
