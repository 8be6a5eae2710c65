using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cases;

// Stands in for readers that are not written yet.
internal sealed record SampledPeriod(double[] Times, double[] Values, double Period);

internal static class WaveformFile
{
    public static SampledPeriod Read(string path, string column, SourceLocation where) => throw new InputException(where, "not read yet.");
}
