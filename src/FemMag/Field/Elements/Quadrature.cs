namespace FemMag.Field;

/// <summary>A place in a triangle by two of its barycentric coordinates, with its share of the area.</summary>
internal readonly record struct QuadraturePoint(double L1, double L2, double Weight = 0)
{
    public double L0 => 1 - L1 - L2;
}

/// <summary>Symmetric rules on a triangle, named for the polynomial degree that they integrate exactly.</summary>
internal static class Quadrature
{
    public static readonly QuadraturePoint[] Degree1 = [new(1.0 / 3, 1.0 / 3, 1)];
    public static readonly QuadraturePoint[] Degree2 = Orbit(1.0 / 6, 1.0 / 3);

    // Strang and Fix's six-point rule.
    public static readonly QuadraturePoint[] Degree4 =
        [.. Orbit(0.445948490915965, 0.223381589678011), .. Orbit(0.091576213509771, 0.109951743655322)];

    /// <summary>The rule that integrates the stiffness of elements of an order.</summary>
    public static QuadraturePoint[] ForStiffness(int order) => order switch { 1 => Degree1, 2 => Degree2, _ => Degree4 };

    private static QuadraturePoint[] Orbit(double a, double weight) =>
        [new(a, a, weight), new(1 - 2 * a, a, weight), new(a, 1 - 2 * a, weight)];
}
