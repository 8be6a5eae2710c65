using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>A sheet under alternating flux, in its periodic state. An instance is one thread's workspace.</summary>
internal interface ISheetModel
{
    /// <summary>The loss [W/kg].</summary>
    /// <param name="h">Receives the surface field [A/m] at each point of <paramref name="flux"/>, unless it is empty.</param>
    LossTerms Run(FluxSteps flux, double frequency, Span<double> h);
}
