using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>A sheet under one waveform.</summary>
/// <param name="Loss">[W/kg]</param>
/// <param name="Trace">Null for the formula, which has no loop.</param>
/// <param name="Stages">Of a `cauer` ladder.</param>
internal sealed record SheetResult(LossTerms Loss, SheetTrace? Trace = null, int? Stages = null);

/// <summary>One period, whose last point repeats the first: seconds, tesla and the surface field in A/m.</summary>
internal sealed record SheetTrace(double[] Times, double[] B, double[] H)
{
    public double PeakH => H.Max(Math.Abs);

    public LoopPoint[] Loop => [.. H.Zip(B, (h, b) => new LoopPoint(h, b))];
}

/// <summary>
/// One model of one material, the formula included, for waveforms that are each worth a fine solve. Thread-safe.
/// </summary>
internal sealed class SheetRunner
{
    public const string Formula = "bertotti";

    private readonly Material material;
    private readonly ILossModel? formula;

    /// <param name="options">Null for the formula.</param>
    public SheetRunner(Material material, SheetOptions? options)
    {
        (this.material, Name) = (material, options?.Name ?? Formula);
        if (options is not null)
        {
            Identified = SheetIdentification.Identify(material, options);
            Warnings = Identified.Warnings;
        }
        else if ((formula = material.Loss) is null)
        {
            formula = material is { Thickness: { } d, Density: { } density, Resistivity: { } resistivity }
                ? new BertottiLoss(0, 0, new(d, density, resistivity))
                : throw new InputException(
                    material.Where, $"material '{material.Name}' has no loss_table and no bertotti coefficients.");
            Warnings = [$"material '{material.Name}' has no loss data, so bertotti has only its eddy term."];
        }
    }

    public string Name { get; }

    /// <summary>Null for the formula.</summary>
    public IdentifiedSheet? Identified { get; }

    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Under a sinusoid, at an angle [rad] to the rolling direction, which only the formula can follow.</summary>
    public SheetResult Run(double frequency, double amplitude, double angle = 0) => formula is null
        ? Run(FluxWave.Sinusoid(frequency, amplitude))
        : new(amplitude == 0 ? default : (material with { Loss = formula }).FormulaLoss(new(amplitude, angle, 0), frequency));

    public SheetResult Run(FluxWave wave)
    {
        if (Identified is null)
        {
            return new(WaveformFormula.Loss(formula!, material.Magnetisation, wave));
        }

        FluxSteps flux = wave.Steps();
        double[] h = new double[flux.Count + 1];
        ISheetModel model = Identified.Create(Resolution.Loop);
        LossTerms loss = model.Run(flux, wave.Frequency, h);
        return new(
            loss, new([.. flux.Times.ToArray().Select(t => t / wave.Frequency)], flux.B.ToArray(), h),
            Identified.Options.Model == SheetModelKind.Cauer ? ((NetworkModel)model).SizeFor(flux, wave.Frequency) : null);
    }
}
