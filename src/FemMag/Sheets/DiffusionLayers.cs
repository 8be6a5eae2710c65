namespace FemMag.Sheets;

/// <summary>
/// Linear finite elements for the diffusion equation through half the sheet. Flux i is what passes inside the i-th node from
/// the surface, so the flux density is even in each layer, and the eddy current is linear.
/// </summary>
internal static class DiffusionLayers
{
    /// <summary>Enough layers for 0.1% in loss, in a sheet that is so many skin depths thick.</summary>
    public static int CountFor(double skinDepths) => (int)Math.Clamp(16 * Math.Ceiling(skinDepths / 4), 48, 256);

    public static SheetNetwork Build(int count)
    {
        // Node positions from the surface (1) to the mid-plane (0), closer near the surface.
        double Position(int i) => 1 - (double)i / count * (0.3 + 0.7 * i / count);
        double[] Row(int i, double outer, double inner) => i < count - 1 ? [outer, inner] : [outer];

        var layers = new Branch[count];
        var resistors = new Branch[2 * count];
        double gauss = 0.5 + 0.5 / Math.Sqrt(3);
        for (int i = 0; i < count; i++)
        {
            double width = Position(i) - Position(i + 1);
            layers[i] = new(i, Row(i, 1 / width, -1 / width), width);
            resistors[2 * i] = new(i, Row(i, gauss, 1 - gauss), width / 8);
            resistors[2 * i + 1] = new(i, Row(i, 1 - gauss, gauss), width / 8);
        }

        return new(1, [.. Enumerable.Range(0, count).Select(Position)], layers, resistors, layers);
    }
}
