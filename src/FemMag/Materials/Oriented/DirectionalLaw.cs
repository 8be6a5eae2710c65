using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>The law for curves in one or several directions, and what had to be assumed for it.</summary>
internal sealed record DirectionalLaw(IMagnetisationLaw Law, string? Assumption = null)
{
    // An assumed curve gives way to the given ones.
    private const double AssumedWeight = 0.1;

    /// <summary>
    /// Whether some direction needs several times the field of the rolling direction, as only a grain-oriented steel does.
    /// </summary>
    public static bool LooksOriented(IReadOnlyList<DirectionalCurve> curves) =>
        curves.Any(other => Math.Min(1.2, other.Curve.MaxB) is var b && other.Curve.H(b) > 3 * curves[0].Curve.H(b));

    /// <param name="curves">By rising angle, the first at 0°.</param>
    public static DirectionalLaw Of(IReadOnlyList<DirectionalCurve> curves, bool oriented)
    {
        BhCurve rolling = curves[0].Curve;
        if (curves.Count == 1)
        {
            return !oriented ? new(new IsotropicLaw(rolling)) : new(TypicalSteel.OrientedLaw(rolling),
                "the magnetisation away from the rolling direction is that of a typical grain-oriented steel, "
                    + "not a maker's figure: "
                + $"800 A/m gives {Along(TypicalSteel.OrientedLaw(rolling), 55, 800):F2} T at 55° and "
                + $"{Along(TypicalSteel.OrientedLaw(rolling), 90, 800):F2} T at 90°");
        }

        bool hasAcross = curves[^1].Angle == 90, hasHard = curves.Any(curve => curve.Angle is >= 40 and <= 70);
        if (hasAcross && (hasHard || !oriented) && new PolarLaw(curves) is var polar && polar.IsConvex())
        {
            return new(polar);
        }

        List<RidgeTarget> targets = [.. curves.Select(curve => new RidgeTarget(curve.Angle, curve.Curve.H, curve.Curve.MaxB))];
        if (!hasAcross)
        {
            RidgeLaw typical = TypicalSteel.OrientedLaw(rolling);
            targets.Add(new(90, oriented ? b => typical.Evaluate(new(0, b)).H.Y : curves[^1].Curve.H, curves[^1].Curve.MaxB,
                AssumedWeight));
        }

        if (!hasHard)
        {
            targets.Add(oriented ? HardDirection(rolling, targets[^1]) : Diagonal(rolling, targets[^1]));
        }

        string[] assumed = [.. targets.Where(target => target.Weight < 1).Select(target => $"{target.Angle:F0}°")];
        return new(RidgeFit.Fit(targets), assumed.Length == 0
            ? null : $"the magnetisation at {string.Join(" and ", assumed)} is estimated from the other directions");
    }

    /// <summary>The flux density [T] in a direction [°] at which the component of H along it is <paramref name="h"/>.</summary>
    public static double Along(IMagnetisationLaw law, double angle, double h)
    {
        Vec2 direction = Vec2.FromAngle(double.DegreesToRadians(angle));
        return Roots.OfRising(b => law.Evaluate(b * direction).H.Dot(direction) - h, 0, 10);
    }

    /// <summary>The largest relative miss of a curve's points: in H or, where the curve is steep, the smaller one in B.</summary>
    public double Miss(DirectionalCurve given)
    {
        Vec2 direction = Vec2.FromAngle(double.DegreesToRadians(given.Angle));
        return given.Curve.PointsB.Zip(given.Curve.PointsH, (b, h) => b < 0.15 * given.Curve.MaxB ? 0
            : Math.Min(Math.Abs(Law.Evaluate(b * direction).H.Dot(direction) / h - 1),
                Math.Abs(Along(Law, given.Angle, h) / b - 1))).Max();
    }

    // The steep rise of the transverse curve is magnetisation turning out of the cube axes. The same turning sets in
    // at sin 55° of that flux density in the hard direction.
    private static RidgeTarget HardDirection(BhCurve rolling, RidgeTarget across)
    {
        double sine = Math.Sin(double.DegreesToRadians(TypicalSteel.HardAngle)), knee = Math.Min(1.2, across.MaxB);
        double Extra(double b) => Math.Max(across.H(b) - rolling.H(b), 0);
        double Gentle(double b) => b < knee ? Extra(b) : Math.Min(Extra(b), Extra(knee) * b / knee);
        double H(double b) => rolling.H(b) + sine * Gentle(sine * b) + (Extra(b / sine) - Gentle(b / sine)) / (2 * sine);
        return new(TypicalSteel.HardAngle, H, sine * across.MaxB, AssumedWeight);
    }

    private static RidgeTarget Diagonal(BhCurve rolling, RidgeTarget across) =>
        new(45, b => (rolling.H(b) + across.H(b)) / 2, Math.Min(rolling.MaxB, across.MaxB), AssumedWeight);
}
