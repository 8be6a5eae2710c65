using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// How steel and air share a region, per axis of the material:
/// B = Steel·B_steel + Air·H_steel, and H = Series·H_steel + Gap·B.
/// </summary>
/// <param name="Fill">The share of the volume, at the case's depth, that is steel.</param>
internal readonly record struct Stacking(double Fill, Vec2 Steel, Vec2 Air, Vec2 Series, Vec2 Gap)
{
    public bool IsSolid => Steel == new Vec2(1, 1) && Gap == default;

    /// <param name="factor">The stacking factor.</param>
    /// <param name="depthRatio">The region's depth over the case's.</param>
    /// <param name="onEdge">Whether flux along y crosses the sheets and the gaps between them.</param>
    public static Stacking Of(double factor, double depthRatio, bool onEdge)
    {
        double fill = factor * depthRatio, air = Math.Max(0, 1 - fill) * Physics.Mu0;
        return onEdge
            ? new(fill, new(fill, depthRatio), new(air, 0), new(1, factor), new(0, (1 - factor) * Physics.Nu0 / depthRatio))
            : new(fill, new(fill, fill), new(air, air), new(1, 1), default);
    }

    /// <summary>B_steel while H is small.</summary>
    public Vec2 InSteel(Vec2 b) => new(b.X / Steel.X, b.Y / Steel.Y);

    public Phasor2 InSteel(in Phasor2 b) => new(InSteel(b.Re), InSteel(b.Im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec2 FluxDensity(Vec2 steelB, Vec2 steelH) =>
        new(Steel.X * steelB.X + Air.X * steelH.X, Steel.Y * steelB.Y + Air.Y * steelH.Y);

    public Phasor2 FluxDensity(in Phasor2 steelB, in Phasor2 steelH) =>
        new(FluxDensity(steelB.Re, steelH.Re), FluxDensity(steelB.Im, steelH.Im));

    public Vec2 Field(Vec2 b, Vec2 steelH) => new(Series.X * steelH.X + Gap.X * b.X, Series.Y * steelH.Y + Gap.Y * b.Y);

    public Phasor2 Field(in Phasor2 b, in Phasor2 steelH) => new(Field(b.Re, steelH.Re), Field(b.Im, steelH.Im));

    /// <summary>The energy of the air between the sheets [J/m³ of stack].</summary>
    public double AirEnergy(Vec2 b, Vec2 steelH) =>
        (Air.X * steelH.X * steelH.X + Air.Y * steelH.Y * steelH.Y + Gap.Y * b.Y * b.Y) / 2;

    /// <summary>B_steel/B and H/B along each axis, for steel of constant complex reluctivities.</summary>
    public (Diagonal SteelShare, Diagonal Reluctivity) Linear(Diagonal nu)
    {
        var share = new Diagonal(1 / (Steel.X + Air.X * nu.X), 1 / (Steel.Y + Air.Y * nu.Y));
        return (share, new(Series.X * nu.X * share.X + Gap.X, Series.Y * nu.Y * share.Y + Gap.Y));
    }
}

/// <summary>A complex tensor that is diagonal in the material's axes.</summary>
internal readonly record struct Diagonal(Complex X, Complex Y)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor2 operator *(in Diagonal d, in Phasor2 b) => new(d.X * b.X, d.Y * b.Y);
}
