using System.Numerics;
using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// The four numbers that an E&amp;S table interpolates. With h_major and h_minor the phasors of H along the ellipse's axes
/// over B_max, they are s = h_major + jα·h_minor and t = h_minor + jα·h_major. Im s is then the loss alone, so that in
/// saturation it is not the small difference of two large interpolated numbers.
/// </summary>
internal static class AxisField
{
    /// <summary>The field of the coefficients <paramref name="nu"/> on the ellipse at <paramref name="theta"/> [rad].</summary>
    public static Vector256<double> Of((Complex X, Complex Y) nu, double theta, double alpha)
    {
        (double sin, double cos) = Math.SinCos(2 * theta);
        Complex mean = (nu.X + nu.Y) / 2, half = (nu.X - nu.Y) / 2;
        Complex s = (1 + alpha * alpha) * mean + (1 - alpha * alpha) * cos * half;
        Complex t = new Complex(-(1 + alpha * alpha) * sin, 2 * alpha * cos) * half;
        return Vector256.Create(s.Real, s.Imaginary, t.Real, t.Imaginary);
    }

    /// <summary>H over B_max in the material's axes, in the phase of <see cref="FluxEllipse.ToPhasor"/>.</summary>
    public static Phasor2 ToPhasor(Vector256<double> field, double theta, double alpha)
    {
        Complex s = new(field[0], field[1]), t = new(field[2], field[3]), turn = new(0, alpha);
        return 1 / (1 + alpha * alpha) * new Phasor2(s - turn * t, t - turn * s).Turned(Vec2.FromAngle(theta));
    }

    /// <summary>The field of a lossless isotropic reluctivity.</summary>
    public static Vector256<double> Isotropic(double nu, double alpha) => Vector256.Create(nu * (1 + alpha * alpha), 0, 0, 0);

    /// <summary>The constant coefficients that come nearest to the fields of a ring of ellipses with one axis ratio.</summary>
    public static (Complex X, Complex Y) NearestLinear(ReadOnlySpan<Vector256<double>> ring, double[] angles, double alpha)
    {
        Complex sumX = 0, sumY = 0;
        double weightX = 0, weightY = 0;
        for (int i = 0; i < ring.Length; i++)
        {
            Phasor2 b = new FluxEllipse(1, angles[i], alpha).ToPhasor(), h = ToPhasor(ring[i], angles[i], alpha);
            sumX += h.X * Complex.Conjugate(b.X);
            sumY += h.Y * Complex.Conjugate(b.Y);
            weightX += b.Re.X * b.Re.X + b.Im.X * b.Im.X;
            weightY += b.Re.Y * b.Re.Y + b.Im.Y * b.Im.Y;
        }

        return (sumX / weightX, sumY / weightY);
    }
}
