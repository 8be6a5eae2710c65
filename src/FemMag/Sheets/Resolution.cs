namespace FemMag.Sheets;

/// <summary>How finely a circuit model is solved.</summary>
/// <param name="Accuracy">Of each time step's voltages and of the periodic state, as a share.</param>
/// <param name="Stages">The stages of a ladder, beyond the first, per skin depth of thickness at the fundamental.</param>
internal sealed record Resolution(double Accuracy, double Stages)
{
    /// <summary>The loss to about 1%, cheaply enough for every element of a mesh.</summary>
    public static Resolution Map { get; } = new(0.005, 0.5);

    /// <summary>Also the peak of H, which needs more stages where a front of saturation crosses the sheet.</summary>
    public static Resolution Loop { get; } = new(0.001, 1.3);
}
