namespace FemMag.Foundation;

/// <summary>The ellipse that a sinusoidal flux density traces.</summary>
/// <param name="BMax">Major semi-axis [T].</param>
/// <param name="Theta">Inclination of the major axis from the x axis [rad], 0 to π.</param>
/// <param name="Alpha">Axis ratio, positive when B turns counter-clockwise.</param>
internal readonly record struct FluxEllipse(double BMax, double Theta, double Alpha)
{
    public static FluxEllipse Of(in Phasor2 b)
    {
        (double xx, double xy, double yy) = b.Moment;
        double majorSquared = (xx + yy + Math.Sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
        if (majorSquared == 0)
        {
            return default;
        }

        double theta = Math.Atan2(2 * xy, xx - yy) / 2;
        double alpha = Math.Clamp(b.Im.Cross(b.Re) / majorSquared, -1, 1);
        return new(Math.Sqrt(majorSquared), theta < 0 ? theta + Math.PI : theta, alpha);
    }

    /// <summary>The phasors that trace this ellipse and lie on its major axis at time 0.</summary>
    public Phasor2 ToPhasor()
    {
        Vec2 major = BMax * Vec2.FromAngle(Theta);
        return new(major, -Alpha * major.Perpendicular);
    }
}
