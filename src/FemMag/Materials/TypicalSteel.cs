namespace FemMag.Materials;

/// <summary>
/// What is assumed of a silicon steel whose data are silent. None of it is a maker's figure, and results say so.
/// </summary>
internal static class TypicalSteel
{
    public const double Density = 7650, Resistivity = 4.8e-7, Thickness = 0.35e-3;

    /// <summary>The angle [°] of a cube's diagonal from its edge, along which iron is hardest to magnetise.</summary>
    public const double HardAngle = 54.7356;

    public static BhCurve NonOrientedCurve => BhCurve.FromPolarisation(
        [30, 42, 60, 80, 105, 160, 235, 440, 1200, 3000, 6000, 10500],
        [0.1, 0.25, 0.5, 0.8, 1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8]);

    /// <summary>Along the rolling direction of a high-permeability grade.</summary>
    public static BhCurve OrientedCurve => BhCurve.FromPolarisation(
        [4, 9, 15, 20, 27, 36, 58, 140, 800, 2500, 10000], [0.1, 0.4, 0.9, 1.3, 1.5, 1.6, 1.7, 1.8, 1.9, 1.95, 1.99]);

    /// <summary>A Goss-textured steel that follows <paramref name="rolling"/> along its rolling direction.</summary>
    public static RidgeLaw OrientedLaw(BhCurve rolling) => new(rolling,
    [
        // Transverse flux is carried by domains that point out of the sheet, whose walls move less easily.
        .. Ridge.Pair(90, [0, 0.1, 0.3, 0.6, 1, 1.2, 1.3, 1.4, 1.6], [350, 280, 120, 90, 130, 400, 1100, 2500, 3000]),

        // Moving walls bring B along a cube's diagonal no further than J_s/√3 = 1.17 T. Beyond, the magnetisation must turn.
        .. Ridge.Pair(HardAngle, [0, 1.13, 1.18, 1.25, 1.35, 1.6, 1.9, 2.2], [0, 0, 1500, 9000, 22000, 30000, 20000, 0]),
    ]);

    /// <summary>The loss at 55° or at 90° of a Goss-textured steel with the given loss along its rolling direction.</summary>
    public static RaisedLoss OrientedLoss(ILossModel rolling, bool across)
    {
        // What the direction adds at 50 Hz [W/kg], of which three fifths are hysteresis.
        double[] b = [0.2, 0.5, 1, 1.5, 1.9], added = across ? [0.07, 0.35, 1, 2, 2.6] : [0.045, 0.24, 0.85, 2.2, 2.8];
        CubicCurve Coefficient(Func<double, double> share) =>
            CubicCurve.ShapePreserving(b, Array.ConvertAll(b, at => added[Array.IndexOf(b, at)] * share(at)), flatEnds: true);
        return new(rolling, Coefficient(at => 0.6 / (at * at * 50)), Coefficient(at => 0.4 / Math.Pow(at * 50, 1.5)));
    }

    /// <summary>
    /// How k_h rises along the rolling direction as the steel nears saturation, where few catalogues give losses.
    /// </summary>
    public static double OrientedHysteresisRise(double b) => 1 + Math.Pow(b / 1.87, 16);
}
