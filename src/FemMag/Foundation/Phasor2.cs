using System.Numerics;
using System.Runtime.CompilerServices;

namespace FemMag.Foundation;

/// <summary>Peak phasors of a vector's two components: v(t) = Re·cos ωt − Im·sin ωt.</summary>
internal readonly record struct Phasor2(Vec2 Re, Vec2 Im)
{
    public Phasor2(Complex x, Complex y) : this(new Vec2(x.Real, y.Real), new Vec2(x.Imaginary, y.Imaginary))
    {
    }

    public Complex X => new(Re.X, Im.X);
    public Complex Y => new(Re.Y, Im.Y);

    /// <summary>|X|² + |Y|².</summary>
    public double NormSquared => Re.LengthSquared + Im.LengthSquared;

    /// <summary>Twice the time average of v⊗v.</summary>
    public Tensor2 Moment => new(Re.X * Re.X + Im.X * Im.X, Re.X * Re.Y + Im.X * Im.Y, Re.Y * Re.Y + Im.Y * Im.Y);

    /// <summary>The largest length that the vector reaches in a period.</summary>
    public double Peak => Math.Sqrt(NormSquared / 2 + new Vec2((Re.LengthSquared - Im.LengthSquared) / 2, Re.Dot(Im)).Length);

    /// <summary>This phasor times j.</summary>
    public Phasor2 TimesJ => new(-Im, Re);

    /// <summary>Turned counter-clockwise in space by the angle of the unit vector <paramref name="axis"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasor2 Turned(Vec2 axis) => new(Re.Turned(axis), Im.Turned(axis));

    /// <summary>Re(this · conj(other)): twice the time average of the two vectors' dot product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in Phasor2 other) => Re.Dot(other.Re) + Im.Dot(other.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor2 operator +(in Phasor2 a, in Phasor2 b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor2 operator -(in Phasor2 a, in Phasor2 b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor2 operator *(double s, in Phasor2 a) => new(s * a.Re, s * a.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor2 operator *(Complex s, in Phasor2 a) =>
        new(s.Real * a.Re - s.Imaginary * a.Im, s.Real * a.Im + s.Imaginary * a.Re);
}
