using FemMag.Devices;
using FemMag.Losses;
using FemMag.Materials;

namespace FemMag.Analysis;

/// <summary>Says where a solve rests on no data: outside a material's range, or with no loss data at all.</summary>
internal static class MaterialWarnings
{
    // Singular corners pass any limit, so a share of a region's mass this small is not worth a warning.
    private const double NegligibleShare = 1e-3;

    /// <param name="frequency">The frequency that dominates the loss [Hz].</param>
    public static List<string> Of(ElementLosses losses, double frequency)
    {
        List<string> warnings = [.. losses.Warnings];
        IEnumerable<IGrouping<string, int>> byMaterial = Enumerable.Range(0, losses.Device.Regions.Count)
            .Where(r => losses.Device.Regions[r].Material is not null).GroupBy(r => losses.Device.Regions[r].Material!.Name);
        foreach (int[] regions in byMaterial.Select(group => group.ToArray()))
        {
            Region first = losses.Device.Regions[regions[0]];
            Material material = first.Material!;
            warnings.AddRange(material.Warnings);
            if (frequency > 0 && first.IsCore && losses.Model(first) == "none" && first.Conductivity == 0)
            {
                warnings.Add($"Material '{material.Name}' has no loss data that this solve can use, so the core loss of {Names(losses, regions)} is 0.");
            }

            if (losses.SheetModels.Length > 0 && first.IsCore && !ElementLosses.IsSheet(first))
            {
                warnings.Add($"Material '{material.Name}' has no thickness or loss data, so the sheet models leave out {Names(losses, regions)}.");
            }

            foreach (DataRange range in material.Ranges.Where(range => frequency > 0 || !range.AcOnly))
            {
                if (frequency > 0 && (frequency < 0.999 * range.MinFrequency || frequency > 1.001 * range.MaxFrequency))
                {
                    warnings.Add($"{frequency:G5} Hz is outside the {range.Data} of '{material.Name}', which covers {Span(range)}: "
                        + $"the loss is extrapolated in {Names(losses, regions)} (100% of the mass).");
                }

                if (Shares(losses, regions, range.MaxBAt(frequency)) is { Length: > 0 } shares)
                {
                    warnings.Add($"B passes {range.MaxBAt(frequency):G3} T, where the {range.Data} of '{material.Name}' ends, and is extrapolated in this share of the mass: {shares}.");
                }
            }
        }

        return warnings;
    }

    private static string Span(DataRange range) =>
        range.MinFrequency == range.MaxFrequency ? $"only {range.MinFrequency:G5} Hz" : $"{range.MinFrequency:G5} to {range.MaxFrequency:G5} Hz";

    private static string Names(ElementLosses losses, int[] regions) => string.Join(", ", regions.Select(r => losses.Device.Regions[r].Name).Distinct());

    private static string Shares(ElementLosses losses, int[] regions, double limit)
    {
        double[] whole = new double[losses.Device.Regions.Count], beyond = new double[whole.Length];
        for (int t = 0; t < losses.Elements.Length; t++)
        {
            ref readonly ElementLoss row = ref losses.Elements[t];
            whole[losses.Mesh.Regions[t]] += row.Volume;
            beyond[losses.Mesh.Regions[t]] += row.PeakB > 1.005 * limit ? row.Volume : 0;
        }

        return string.Join(", ",
            from r in regions
            group r by losses.Device.Regions[r].Name into named
            let share = named.Sum(r => beyond[r]) / named.Sum(r => whole[r])
            where share >= NegligibleShare
            select $"{named.Key} {100 * share:0.#}%");
    }
}
