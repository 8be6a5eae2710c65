using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Sheets;

namespace FemMag.Output;

/// <summary>What one model gave: a result for each point, or one for the waveform.</summary>
/// <param name="Comparison">With the measured loop, when there is one and the model traces a loop.</param>
internal sealed record SheetRun(SheetRunner Model, SheetResult[] Results, LoopComparison? Comparison = null);

/// <summary>One material under a list of sinusoids or under one waveform, by one or more models.</summary>
/// <param name="Points">Empty for a waveform.</param>
internal sealed record SheetStudy(Material Material, SheetPoint[] Points, FluxWave? Wave, SheetRun[] Runs, string[] Warnings)
{
    public LoopPoint[]? MeasuredLoop { get; private init; }

    /// <summary>What <see cref="MeasuredLoop"/> encloses, at the waveform's frequency [W/kg].</summary>
    public double? MeasuredLoss => MeasuredLoop is null
        ? null
        : Math.Abs(LoopComparison.Area(MeasuredLoop)) * Wave!.Frequency / (Material.Density ?? TypicalSteel.Density);

    /// <param name="models">Null stands for the formula.</param>
    public static SheetStudy OfPoints(
        Material material, IReadOnlyList<SheetOptions?> models, SheetPoint[] points, IEnumerable<string> warnings)
    {
        if (models.Any(model => model is not null)
            && points.FirstOrDefault(point => Math.Abs(Math.Sin(point.Angle)) > 1e-9) is { } turned)
        {
            throw new InputException(
                turned.Where, "only bertotti takes an angle: the other models hold along the rolling direction.");
        }

        SheetRun[] runs = [.. models.Select(options => new SheetRun(new(material, options), new SheetResult[points.Length]))];
        foreach (SheetRun run in runs)
        {
            Workers.For(
                points.Length, i => run.Results[i] = run.Model.Run(points[i].Frequency, points[i].BPeak, points[i].Angle));
        }

        IEnumerable<string> beyond = Limits(material, runs, [.. points.Select(p => (p.Frequency, p.BPeak, p.BPeak))]);
        return new(material, points, null, runs, Gather(material, runs, [.. warnings, .. beyond]));
    }

    /// <param name="models">Null stands for the formula.</param>
    public static SheetStudy OfWaveform(
        Material material, IReadOnlyList<SheetOptions?> models, FluxWave wave, LoopPoint[]? measured,
        IEnumerable<string> warnings)
    {
        SheetRun Run(SheetRunner model)
        {
            SheetResult result = model.Run(wave);
            return new(model, [result],
                measured is not null && result.Trace is { } trace ? LoopComparison.Of(trace.Loop[..^1], measured) : null);
        }

        SheetRun[] runs = [.. models.Select(options => Run(new(material, options)))];
        IEnumerable<string> beyond = Limits(material, runs, [(wave.Frequency, wave.Amplitude, wave.Peak)]);
        return new(material, [], wave, runs, Gather(material, runs, [.. warnings, .. beyond, .. Cautions(runs, wave, measured)]))
        {
            MeasuredLoop = measured,
        };
    }

    /// <summary>A run's loss over the measured one, less 1, for a point or for the waveform (0).</summary>
    public double? Error(SheetRun run, int index) =>
        run.Results[index].Loss.Total / (Wave is null ? Points[index].Measured : MeasuredLoss) - 1;

    /// <summary>The sizes of the errors of those points that have a measured loss.</summary>
    public double[] Misses(SheetRun run) => [.. Points.Select((_, i) => Error(run, i)).OfType<double>().Select(Math.Abs)];

    private static string[] Gather(Material material, SheetRun[] runs, string[] others) =>
        [.. material.Warnings.Concat(runs.SelectMany(run => run.Model.Warnings)).Concat(others).Distinct()];

    private static IEnumerable<string> Limits(
        Material material, SheetRun[] runs, (double Frequency, double Amplitude, double Peak)[] uses)
    {
        IEnumerable<string> beyond = SheetLimits.BeyondData(material, uses);
        if (runs.FirstOrDefault(run => run.Model.Identified?.Options.Model == SheetModelKind.Segmented) is not { } segmented)
        {
            return beyond;
        }

        Sheet sheet = segmented.Model.Identified!.Sheet;
        var segments = new Segments(sheet);
        return uses.Any(use => segments.SurfaceSaturates(use.Amplitude, sheet.SkinDepths(use.Frequency, use.Amplitude)))
            ? beyond.Append("segmented can be 40% low where the skin effect saturates the surface. Prefer cauer.")
            : beyond;
    }

    private static IEnumerable<string> Cautions(SheetRun[] runs, FluxWave wave, LoopPoint[]? measured)
    {
        FluxSteps flux = wave.Steps();
        if (runs.Any(run => run.Model.Identified is null)
            && (Math.Abs(flux.Bias) > 0.1 || new MinorLoops().Amplitudes(flux.B[..^1]).ToArray().Sum() > 0.05 * flux.Amplitude))
        {
            yield return "bertotti takes no account of DC bias or minor loops, and this waveform has them. cauer does.";
        }

        if (flux.Switching > 8 && runs.Any(run => run.Model.Identified is null))
        {
            yield return "bertotti sums the excess loss over the harmonics, which overstates it for so many. Prefer cauer.";
        }

        if (flux.Switching > 8 && runs.Any(run => run.Model.Identified?.Options.Model == SheetModelKind.Segmented))
        {
            yield return "segmented is made for a few harmonics of low order, and is unsure under fast switching. Prefer cauer.";
        }

        if (measured is not null && (measured.Min(p => p.B), measured.Max(p => p.B)) is var (least, most)
            && Math.Max(Math.Abs(most - flux.Bias - flux.Amplitude), Math.Abs(least - flux.Bias + flux.Amplitude))
                > 0.03 * flux.Amplitude)
        {
            yield return $"the measured loop spans {least:G3} to {most:G3} T, but the waveform "
                + $"{flux.Bias - flux.Amplitude:G3} to {flux.Bias + flux.Amplitude:G3} T, so they compare badly.";
        }
    }
}
