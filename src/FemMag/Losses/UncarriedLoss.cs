using FemMag.Field;

namespace FemMag.Losses;

/// <summary>
/// A ripple widens the hysteresis loop, and minor loops add to it, after the orders that carry that loop have been solved.
/// This finds how much more those orders must dissipate for the field to carry the formula's whole loss.
/// </summary>
internal static class UncarriedLoss
{
    /// <summary>A factor for each region's dissipation, or null where the field carries the loss already.</summary>
    public static double[]? Factors(FieldSolution whole)
    {
        FieldModel model = whole.Model;
        bool addsLoss = whole.RippleLoss is not null || (model.Device.Analysis.MinorLoops && whole.Harmonics.Highest > 1);
        if (!addsLoss || !Array.Exists(model.Laws, law => law.Dissipation is FormulaDissipation))
        {
            return null;
        }

        ElementLosses losses = new FieldIntegrals(whole, withSheetModels: false).Losses;
        double[] missing = new double[model.Laws.Length], carried = new double[missing.Length];
        for (int t = 0; t < losses.Elements.Length; t++)
        {
            int r = losses.Mesh.Regions[t];
            if (model.Laws[r].Dissipation is FormulaDissipation)
            {
                missing[r] += losses.Elements[t].Formula.Total - losses.Elements[t].Field;
                carried[r] += losses.Elements[t].Field - model.Device.Depth * (whole.RippleLoss?[t] ?? 0);
            }
        }

        // The bounds hold where nearly all the flux is ripple, and the low orders have no loss to scale.
        return missing.Sum(Math.Abs) > 1e-6 * carried.Sum()
            ? [.. missing.Zip(carried, (more, now) => now > 0 ? Math.Clamp(1 + more / now, 0.5, 3) : 1)]
            : null;
    }
}
