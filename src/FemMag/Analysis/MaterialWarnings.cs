using FemMag.Devices;
using FemMag.Foundation;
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
        List<string> warnings = [.. losses.Warnings, .. OfVanishedRegions(losses)];
        IEnumerable<IGrouping<string, int>> byMaterial = Enumerable.Range(0, losses.Device.Regions.Count)
            .Where(r => losses.Device.Regions[r].Material is not null).GroupBy(r => losses.Device.Regions[r].Material!.Name);
        foreach (int[] regions in byMaterial.Select(group => group.ToArray()))
        {
            Region first = losses.Device.Regions[regions[0]];
            Material material = first.Material!;
            warnings.AddRange(material.Warnings);
            if (frequency > 0 && first.IsCore && losses.Model(first) == "none" && first.Conductivity == 0)
            {
                warnings.Add($"Material '{material.Name}' has no loss data that this solve can use, "
                    + $"so the core loss of {Names(losses, regions)} is 0.");
            }

            if (losses.SheetModels.Length > 0 && first.IsCore && !ElementLosses.IsSheet(first))
            {
                warnings.Add($"Material '{material.Name}' has no thickness or loss data, "
                    + $"so the sheet models leave out {Names(losses, regions)}.");
            }

            foreach (DataRange range in material.Ranges.Where(range => frequency > 0 || !range.AcOnly))
            {
                if (frequency > 0 && (frequency < 0.999 * range.MinFrequency || frequency > 1.001 * range.MaxFrequency))
                {
                    warnings.Add($"{frequency:G5} Hz is outside the {range.Data} of '{material.Name}', "
                        + $"which covers {Span(range)}: the loss is extrapolated in {Names(losses, regions)} "
                        + "(100% of the mass).");
                }

                warnings.AddRange(OfFluxDensity(losses, regions, range, frequency));
            }
        }

        return warnings;
    }

    private static IEnumerable<string> OfVanishedRegions(ElementLosses losses) =>
        from r in Enumerable.Range(0, losses.Device.Regions.Count)
        let region = losses.Device.Regions[r]
        where region.IsMagnetic || region.CurrentDensity != 0
        group r by region.Name into named
        where named.All(r => Array.IndexOf(losses.Mesh.Regions, r) < 0)
        select $"Region '{named.Key}' has no area left: later regions paint over all of it.";

    private static string Span(DataRange range) => range.MinFrequency == range.MaxFrequency
        ? $"only {range.MinFrequency:G5} Hz"
        : $"{range.MinFrequency:G5} to {range.MaxFrequency:G5} Hz";

    private static string Names(ElementLosses losses, int[] regions) =>
        string.Join(", ", regions.Select(r => losses.Device.Regions[r].Name).Distinct());

    private static IEnumerable<string> OfFluxDensity(ElementLosses losses, int[] regions, DataRange range, double frequency)
    {
        IReadOnlyList<Region> all = losses.Device.Regions;
        double highest = range.MaxBAt(frequency);
        double lowest = Math.Min(highest, Math.Min(range.MaxBAt(frequency, 1), range.MaxBAt(frequency, Math.PI / 2)));
        double[] mass = new double[all.Count], above = new double[all.Count], below = new double[all.Count];
        double loss = 0, lossBelow = 0;
        var coreLoss = new Func<int, double>?[all.Count];
        Array.ForEach(regions, r => coreLoss[r] = losses.CoreLoss(all[r]));
        for (int t = 0; t < losses.Elements.Length; t++)
        {
            int r = losses.Mesh.Regions[t];
            if (coreLoss[r]?.Invoke(t) is { } watts)
            {
                ElementLoss row = losses.Elements[t];
                bool isAbove = row.PeakB > 1.005 * lowest
                    && row.PeakB > 1.005 * range.MaxBAt(frequency, FromRollingDirection(losses, t));
                bool isBelow = row.PeakB < 0.8 * range.MinB;
                mass[r] += row.Volume;
                above[r] += isAbove ? row.Volume : 0;
                below[r] += isBelow ? row.Volume : 0;
                (loss, lossBelow) = (loss + watts, lossBelow + (isBelow ? watts : 0));
            }
        }

        string Shares(double[] part) => string.Join(", ",
            from r in regions
            group r by all[r].Name into named
            let share = named.Sum(r => part[r]) / named.Sum(r => mass[r])
            where share >= NegligibleShare
            select $"{named.Key} {100 * share:0.#}%");
        string data = $"the {range.Data} of '{all[regions[0]].Material!.Name}'";
        if (Shares(above) is { Length: > 0 } shares)
        {
            string offAxis = lowest < 0.99 * highest ? ", less off the rolling direction" : "";
            yield return $"B passes the end of {data} ({highest:G3} T{offAxis}) "
                + $"and is extrapolated in this share of the mass: {shares}.";
        }

        if (lossBelow > loss / 2)
        {
            yield return $"Most of the loss arises well below {range.MinB:G3} T, where {data} starts. "
                + $"It is extrapolated in this share of the mass: {Shares(below)}.";
        }
    }

    private static double FromRollingDirection(ElementLosses losses, int t)
    {
        Vec2 corner = losses.Mesh.Vertices[losses.Mesh.Triangles[3 * t]];
        double rolling = losses.Device.Regions[losses.Mesh.Regions[t]].RollingDirection?.Invoke(corner).Angle ?? 0;
        return FluxEllipse.Of(losses.Elements[t].B).Theta - rolling;
    }
}
