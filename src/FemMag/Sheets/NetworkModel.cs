using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// The models that are circuits: `classical`, `cauer` and `diffusion`. Each waveform gets a circuit of the size it needs.
/// </summary>
/// <param name="lowestFrequency">Of the loss table [Hz]; the circuit without an excess resistor matches the loss there.</param>
internal sealed class NetworkModel(Sheet sheet, SheetOptions options, double lowestFrequency, Resolution resolution) : ISheetModel
{
    private readonly NetworkStepper?[] steppers = new NetworkStepper?[DiffusionLayers.CountFor(double.MaxValue) + 1];

    public LossTerms Run(FluxSteps flux, double frequency, Span<double> h)
    {
        if (flux.IsConstant)
        {
            h.Fill(sheet.Curve.At(flux.Bias));
            return default;
        }

        int size = SizeFor(flux, frequency);
        NetworkStepper stepper = steppers[size] ??= new(Build(size), sheet.Play, resolution.Accuracy);
        double excess = sheet.Excess?.At(flux.Amplitude) ?? 0, anomaly = Anomaly(flux.Amplitude, excess);
        double sigmaD2 = anomaly * sheet.SigmaD2(flux.Amplitude);
        LossTerms loss = frequency / sheet.Density * stepper.Run(flux, frequency, sigmaD2, excess, h);
        return new(loss.Hysteresis, loss.Eddy / anomaly, loss.Excess + loss.Eddy * (1 - 1 / anomaly));
    }

    /// <summary>The stages of the ladder, or the layers of the half sheet, that this waveform is solved with.</summary>
    public int SizeFor(FluxSteps flux, double frequency)
    {
        double skinDepths = sheet.SkinDepths(frequency, flux.Amplitude), switching = skinDepths * Math.Sqrt(flux.Switching);
        return options.Model switch
        {
            SheetModelKind.Classical => 1,
            SheetModelKind.Diffusion => DiffusionLayers.CountFor(switching),
            _ => options.Stages ?? (options.Inductors == LadderInductors.Layers
                ? CauerLadder.StagesFor(skinDepths * Math.Sqrt(flux.Steepness), switching, resolution)
                : 2),
        };
    }

    private SheetNetwork Build(int size) => options.Model == SheetModelKind.Diffusion
        ? DiffusionLayers.Build(size)
        : CauerLadder.Build(size, options.Inductors, options.Excess);

    // The factor on the conductivity that stands in for the excess loss under a sinusoid at the lowest frequency.
    private double Anomaly(double amplitude, double excess) => options.Excess == ExcessPlacement.A && excess > 0
        ? 1 + Sheet.SinusoidExcess * excess
            / (Math.PI * Math.PI / 6 * sheet.SigmaD2(amplitude) * Math.Sqrt(lowestFrequency * amplitude))
        : 1;
}
