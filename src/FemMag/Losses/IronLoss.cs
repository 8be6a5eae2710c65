using System.Runtime.CompilerServices;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Sheets;

namespace FemMag.Losses;

/// <summary>
/// The losses that come after the solve, from the steel's own B(t) in one triangle: the formula and the sheet models.
/// </summary>
internal sealed class IronLoss : IDisposable
{
    private readonly ElementLosses table;
    private readonly Harmonics harmonics;
    private readonly TimeSampler bracket;
    private readonly TimeSampler? period;
    private readonly bool countsMinorLoops;

    // By region, then sheet model. Regions of one material share its identified models.
    private readonly ThreadLocal<ILocusLoss>[]?[] sheets;
    private readonly ThreadLocal<MinorLoops> minorLoops = new(() => new());

    public IronLoss(ElementLosses table, Harmonics harmonics)
    {
        (this.table, this.harmonics, bracket) = (table, harmonics, new(harmonics, 3 * harmonics.Highest + 16));
        countsMinorLoops = table.Device.Analysis.MinorLoops && harmonics.Highest > 1;
        if (countsMinorLoops || table.SheetModels.Length > 0)
        {
            int samples = Math.Clamp(16 * harmonics.Highest, 128, Math.Max(2048, 3 * harmonics.Highest));
            period = new(harmonics, samples, wholePeriod: true);
        }

        Dictionary<object, ThreadLocal<ILocusLoss>[]> identified = new(ReferenceEqualityComparer.Instance);
        sheets = [.. table.Device.Regions.Select(region => table.SheetModels.Length == 0 || !ElementLosses.IsSheet(region) ? null
            : identified.TryGetValue(region.Material!, out ThreadLocal<ILocusLoss>[]? models) ? models
            : identified[region.Material!] = Array.ConvertAll(
                table.SheetModels,
                name => new ThreadLocal<ILocusLoss>(
                    SheetModels.ForLocus(name, region.Material!, table.Warnings, table.Device.Frequency))))];
    }

    /// <summary>Fills in a triangle's formula loss, peak flux density and sheet losses.</summary>
    /// <param name="volumes">The steel that each of its points stands for [m³].</param>
    /// <param name="steelB">Each point's harmonics in turn, in the material's axes.</param>
    /// <param name="permeabilities">Each point's amplitude permeability [H/m].</param>
    [SkipLocalsInit]
    public void Fill(
        int triangle, ReadOnlySpan<double> volumes, ReadOnlySpan<Phasor2> steelB, ReadOnlySpan<double> permeabilities)
    {
        int r = table.Mesh.Regions[triangle], count = harmonics.Count;
        Region region = table.Device.Regions[r];
        ILossModel? formula = harmonics.IsStatic ? null : region.Material?.Loss;
        (LossTerms terms, double peak, double volume) = (default, 0, 0);
        for (int q = 0; q < volumes.Length; q++)
        {
            ReadOnlySpan<Phasor2> b = steelB.Slice(q * count, count);
            var path = FluxPath.Of(harmonics, bracket, b);
            terms += formula is null ? default : volumes[q] * Formula(formula, path.Locus(permeabilities[q]), b);
            peak += volumes[q] * (harmonics.Orders[0] == 0 ? FluxPath.PeakWithBias(harmonics, bracket, b) : path.Peak);
            volume += volumes[q];
        }

        double density = region.BuildingFactor * (region.Material?.Density ?? 0);
        if (period is not null && (sheets[r] is not null || (countsMinorLoops && formula is not null)))
        {
            terms += TraceLoops(triangle, period, volumes, steelB, density, permeabilities[0]);
        }

        (table.Elements[triangle].Formula, table.Elements[triangle].PeakB) = (density * terms, peak / volume);
    }

    public void Dispose()
    {
        minorLoops.Dispose();
        foreach (ThreadLocal<ILocusLoss> model in sheets.SelectMany(models => models ?? []))
        {
            model.Dispose();
        }
    }

    private LossTerms Formula(ILossModel formula, in FluxLocus locus, ReadOnlySpan<Phasor2> b)
    {
        double eddy = 0, excess = 0;
        for (int n = harmonics.Fundamental; n < b.Length; n++)
        {
            (double Eddy, double Excess) own = formula.Dynamic(locus, b[n], harmonics.Frequency * harmonics.Orders[n]);
            (eddy, excess) = (eddy + own.Eddy, excess + own.Excess);
        }

        return new(formula.Hysteresis(locus, harmonics.Frequency), eddy, excess);
    }

    // Tracing loops is costly, so it is done once, on the triangle's mean B(t), and scaled to its points' mean square.
    // Returns the minor loops' hysteresis [W/kg·m³].
    private LossTerms TraceLoops(
        int triangle, TimeSampler sampler, ReadOnlySpan<double> volumes, ReadOnlySpan<Phasor2> steelB,
        double density, double permeability)
    {
        Span<Phasor2> mean = stackalloc Phasor2[harmonics.Count];
        double volume = 0, square = 0, meanSquare = 0, minor = 0;
        for (int i = 0; i < steelB.Length; i++)
        {
            (int q, int n) = Math.DivRem(i, mean.Length);
            mean[n] += volumes[q] * steelB[i];
            square += n >= harmonics.Fundamental ? volumes[q] * steelB[i].NormSquared : 0;
            volume += n == 0 ? volumes[q] : 0;
        }

        for (int n = 0; n < mean.Length; n++)
        {
            mean[n] = 1 / volume * mean[n];
            meanSquare += n >= harmonics.Fundamental ? mean[n].NormSquared : 0;
        }

        if (meanSquare == 0)
        {
            return default;
        }

        Span<Vec2> samples = stackalloc Vec2[sampler.Count];
        sampler.ToSamples(mean, samples);
        int r = table.Mesh.Regions[triangle];
        for (int m = 0; sheets[r] is { } models && m < models.Length; m++)
        {
            table.Sheets[m][triangle] = density * square / meanSquare * models[m].Value!.Loss(samples, harmonics.Frequency);
        }

        if (countsMinorLoops && table.Device.Regions[r].Material?.Loss is { } formula)
        {
            double theta = FluxPath.OfEllipse(mean[harmonics.Fundamental]).Locus(permeability).Theta;
            foreach (double amplitude in minorLoops.Value!.Amplitudes(samples))
            {
                minor += formula.Hysteresis(new(amplitude, 0, theta, permeability), harmonics.Frequency);
            }
        }

        return new(minor * square / meanSquare, 0, 0);
    }
}
