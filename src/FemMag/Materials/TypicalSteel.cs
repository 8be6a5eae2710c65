namespace FemMag.Materials;

/// <summary>What is assumed of a silicon steel whose data are silent. None of it is a maker's figure, and results say so.</summary>
internal static class TypicalSteel
{
    public const double Density = 7650, Resistivity = 4.8e-7, Thickness = 0.35e-3;

    public static BhCurve NonOrientedCurve => BhCurve.FromPolarisation(
        [30, 42, 60, 80, 105, 160, 235, 440, 1200, 3000, 6000, 10500], [0.1, 0.25, 0.5, 0.8, 1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8]);

    /// <summary>Along the rolling direction of a high-permeability grade.</summary>
    public static BhCurve OrientedCurve => BhCurve.FromPolarisation(
        [4, 9, 15, 20, 27, 36, 58, 140, 800, 2500, 10000], [0.1, 0.4, 0.9, 1.3, 1.5, 1.6, 1.7, 1.8, 1.9, 1.95, 1.99]);
}
