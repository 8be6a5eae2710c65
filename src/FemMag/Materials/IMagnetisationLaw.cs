using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>A lossless, odd law in time: H is the gradient of a convex energy. Thread-safe, and free of allocation.</summary>
internal interface IMagnetisationLaw
{
    /// <summary>H [A/m] and dH/dB [m/H] at flux density <paramref name="b"/> [T].</summary>
    (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b);

    /// <summary>∫H·dB from 0 to <paramref name="b"/> [J/m³].</summary>
    double Energy(Vec2 b);

    /// <summary>The same as <see cref="Evaluate(Vec2)"/> for the samples of a period, in one call.</summary>
    void Evaluate(ReadOnlySpan<Vec2> b, Span<Vec2> h, Span<Tensor2> tangent);
}
