using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>The loss of a sheet whose mean flux density follows any closed path. An instance is one thread's workspace.</summary>
internal interface ILocusLoss
{
    /// <summary>
    /// W/kg for one period of evenly spaced samples of the steel's B(t) [T] in the material's axes. The first sample is not
    /// repeated at the end. Nothing is allocated once a period of that length has been seen.
    /// </summary>
    LossTerms Loss(ReadOnlySpan<Vec2> b, double frequency);
}
