using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>What a steel can carry, and what its data cover.</summary>
internal static class SheetLimits
{
    // By this field [A/m] every steel is fully saturated. No alloy's polarisation reaches this flux density [T].
    private const double SaturatingField = 1e5, HighestPolarisation = 2.5;

    public static void CheckFrequency(double frequency, SourceLocation where)
    {
        if (frequency is not (>= 1e-6 and <= 1e9))
        {
            throw new InputException(where, $"the frequency must be from 1e-6 to 1e9 Hz, not {frequency:G6}.");
        }
    }

    /// <summary>Refuses a flux density that would need more than 100 kA/m, unless the steel's own curve goes that far.</summary>
    public static void CheckCarried(Material material, double peak, SourceLocation where)
    {
        double limit = material.Curves.Count > 0
            ? Math.Max(material.Curves[0].Curve.B(SaturatingField), material.Curves[0].Curve.MaxB)
            : HighestPolarisation;
        if (!(peak <= limit))
        {
            throw new InputException(where, $"{peak:G4} T is more than material '{material.Name}' can carry: "
                + (material.Curves.Count > 0
                    ? $"it is fully saturated at {limit:F2} T."
                    : $"every steel saturates below {limit} T."));
        }
    }

    /// <summary>One sentence for each way in which the waveforms leave the material's data.</summary>
    /// <param name="uses">Each one's frequency [Hz], amplitude [T] and largest |B| [T].</param>
    public static IEnumerable<string> BeyondData(
        Material material, IReadOnlyList<(double Frequency, double Amplitude, double Peak)> uses)
    {
        const double Margin = 1.02;
        string Who(int count) =>
            uses.Count == 1 ? "the flux lies" : $"{count} of {uses.Count} points {(count == 1 ? "lies" : "lie")}";
        foreach (DataRange range in material.Ranges)
        {
            string data = $"the {range.Data} of material '{material.Name}'";
            bool Outside(double f) => f > Margin * range.MaxFrequency || f < range.MinFrequency / Margin;
            if (uses.Count(use => Outside(use.Frequency)) is > 0 and var frequencies)
            {
                string span = range.MinFrequency < range.MaxFrequency ? $"{range.MinFrequency:G6} to " : "";
                yield return $"{Who(frequencies)} outside the {span}{range.MaxFrequency:G6} Hz of {data}: "
                    + "the loss there is a prediction.";
            }

            double[] beyond =
            [
                .. from use in uses
                   let limit = range.MaxBAt(use.Frequency)
                   where (range.AcOnly ? use.Amplitude : use.Peak) > Margin * limit
                   select limit,
            ];
            if (beyond.Length > 0)
            {
                yield return $"{Who(beyond.Length)} beyond {data}, which ends at {beyond[0]:G3} T"
                    + $"{(range.AcOnly ? " at that frequency" : "")} and is extrapolated.";
            }
        }
    }
}
