using System.Runtime.CompilerServices;

namespace FemMag.Foundation;

/// <summary>A symmetric 2×2 tensor.</summary>
internal readonly record struct Tensor2(double Xx, double Xy, double Yy)
{
    public double Trace => Xx + Yy;
    public Tensor2 Inverse => 1 / (Xx * Yy - Xy * Xy) * new Tensor2(Yy, -Xy, Xx);

    public static Tensor2 Isotropic(double value) => new(value, 0, value);

    /// <summary>Turned counter-clockwise by the angle of the unit vector <paramref name="axis"/>.</summary>
    public Tensor2 Turned(Vec2 axis)
    {
        double cc = axis.X * axis.X, ss = axis.Y * axis.Y, cs = axis.X * axis.Y;
        return new(cc * Xx - 2 * cs * Xy + ss * Yy, cs * (Xx - Yy) + (cc - ss) * Xy, ss * Xx + 2 * cs * Xy + cc * Yy);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator *(Tensor2 t, Vec2 v) => new(t.Xx * v.X + t.Xy * v.Y, t.Xy * v.X + t.Yy * v.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tensor2 operator *(double s, Tensor2 t) => new(s * t.Xx, s * t.Xy, s * t.Yy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tensor2 operator +(Tensor2 a, Tensor2 b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);
}
