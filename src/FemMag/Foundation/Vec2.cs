using System.Runtime.CompilerServices;

namespace FemMag.Foundation;

/// <summary>A point or vector in the plane of the drawing.</summary>
internal readonly record struct Vec2(double X, double Y)
{
    public double LengthSquared => X * X + Y * Y;
    public double Length => Math.Sqrt(LengthSquared);

    /// <summary>Radians counter-clockwise from the x axis.</summary>
    public double Angle => Math.Atan2(Y, X);

    /// <summary>This vector turned a quarter turn counter-clockwise.</summary>
    public Vec2 Perpendicular => new(-Y, X);

    public static Vec2 FromAngle(double radians) => new(Math.Cos(radians), Math.Sin(radians));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec2 other) => X * other.X + Y * other.Y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cross(Vec2 other) => X * other.Y - Y * other.X;

    /// <summary>Turned counter-clockwise by the angle of the unit vector <paramref name="axis"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec2 Turned(Vec2 axis) => new(axis.X * X - axis.Y * Y, axis.Y * X + axis.X * Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator +(Vec2 a, Vec2 b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator -(Vec2 a, Vec2 b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator -(Vec2 a) => new(-a.X, -a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator *(double s, Vec2 a) => new(s * a.X, s * a.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator *(Vec2 a, double s) => s * a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec2 operator /(Vec2 a, double s) => new(a.X / s, a.Y / s);

    public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6})");
}
