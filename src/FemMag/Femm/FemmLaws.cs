using System.Numerics;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Femm;

/// <summary>FEMM's isotropic curve in a static problem.</summary>
internal sealed class FemmStaticLaw(FemmSpline curve) : IMagnetisationLaw
{
    public (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b)
    {
        double size = b.Length;
        (Complex h, Complex slope) = curve.At(size);
        if (size < 1e-100)
        {
            return (slope.Real * b, Tensor2.Isotropic(slope.Real));
        }

        return IsotropicLaw.Along(b, size, h.Real, slope.Real);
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

/// <summary>FEMM's effective curve in an AC problem: one complex reluctivity, read at √(|Bx|² + |By|²).</summary>
internal sealed class FemmPhasorLaw(FemmSpline curve) : IPhasorLaw
{
    public bool IsLinear => false;

    public Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent)
    {
        double size = Math.Sqrt(b.NormSquared);
        (Complex h, Complex slope) = curve.At(size);
        bool zero = size < 1e-100;
        Complex secant = zero ? slope : h / size, turned = Complex.ImaginaryOne * secant;
        Phasor2 excess = zero ? default : (slope - secant) / (size * size) * b;
        tangent = new(
            new Phasor2(secant, 0) + b.Re.X * excess, new Phasor2(0, secant) + b.Re.Y * excess,
            new Phasor2(turned, 0) + b.Im.X * excess, new Phasor2(0, turned) + b.Im.Y * excess);
        return secant * b;
    }
}
