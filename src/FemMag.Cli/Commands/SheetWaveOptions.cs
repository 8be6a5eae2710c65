using System.CommandLine;
using System.Globalization;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Sheets;

namespace FemMag.Cli;

/// <summary>The options of `femmag sheet` that describe a waveform without a file.</summary>
internal sealed class SheetWaveOptions
{
    private const int HighestOrder = 1000;

    private static readonly string[] Shapes = ["sine", "square", "pwm"];

    private readonly Option<double?> frequency = Number("--frequency", "HZ", "The fundamental frequency.");
    private readonly Option<double?> peak = Number("--b-peak", "T", "The flux density's amplitude: half of peak to peak.");
    private readonly Option<double?> bias = Number("--bias", "T", "The mean flux density. 0 by default.");
    private readonly Option<double?> duty =
        Number("--duty", "SHARE", "square: the positive pulse's share of the period. 0.5 by default.");
    private readonly Option<double?> carrier = Number("--carrier", "HZ", "pwm: the carrier, a whole multiple of the frequency.");
    private readonly Option<double?> modulation = Number("--modulation", "INDEX", "pwm: the modulation index. 0.8 by default.");
    private readonly Option<int?> levels =
        new("--levels") { Description = "square and pwm: 2 (the default) or 3 voltage levels.", HelpName = "N" };

    private readonly Option<string?> shape = new("--shape")
    {
        Description = "The shape of the voltage: sine (the default), square or pwm.",
        HelpName = "SHAPE",
    };

    private readonly Option<string[]> harmonics = new("--harmonic")
    {
        Description = "sine: adds SHARE·cos(ORDER·ωt + DEGREES) to the flux density's cos ωt. It may be repeated.",
        HelpName = "ORDER:SHARE[:DEGREES]",
    };

    public Option[] All => [frequency, peak, bias, shape, harmonics, duty, carrier, modulation, levels];

    public bool AreGiven(ParseResult parsed) => All.Any(option => parsed.GetResult(option) is not null);

    public FluxWave Read(ParseResult parsed, Material material)
    {
        double Needed(Option<double?> option) =>
            parsed.GetValue(option) ?? throw new InputException($"this waveform needs {option.Name}.");

        double f = Needed(frequency), amplitude = Needed(peak), mean = parsed.GetValue(bias) ?? 0;
        SheetLimits.CheckFrequency(f, default);
        if (!(amplitude > 0 && double.IsFinite(amplitude + mean)))
        {
            throw new InputException("--b-peak must be a number above zero, and --bias a number.");
        }

        string kind = Shapes[SheetModelOptions.Choice(shape.Name, parsed.GetValue(shape), Shapes)];
        Option[] foreign = kind == "sine" ? [duty, carrier, modulation, levels]
            : kind == "square" ? [harmonics, carrier, modulation]
            : [harmonics, duty];
        if (foreign.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray)
        {
            throw new InputException($"{stray.Name} does not go with --shape {kind}.");
        }

        int levelCount = parsed.GetValue(levels) ?? 2;
        FluxWave wave = kind switch
        {
            "sine" => FluxWave.Sinusoid(f, amplitude, mean, [.. (parsed.GetValue(harmonics) ?? []).Select(Harmonic)]),
            "square" =>
                FluxWave.OfVoltage(f, Waveforms.SquareCurve(1, parsed.GetValue(duty) ?? 0.5, levelCount, 0), amplitude, mean),
            _ => FluxWave.OfVoltage(
                f, Waveforms.PwmCurve(1, parsed.GetValue(modulation) ?? 0.8, Ratio(Needed(carrier), f), levelCount, 0),
                amplitude, mean),
        };
        SheetLimits.CheckCarried(material, wave.Peak, default);
        return wave;
    }

    private static Option<double?> Number(string name, string unit, string description) =>
        new(name) { Description = description, HelpName = unit };

    private static int Ratio(double carrier, double frequency)
    {
        double ratio = Math.Round(carrier / frequency);
        return Math.Abs(carrier / frequency - ratio) <= 1e-6 * Math.Abs(ratio)
            ? (int)ratio
            : throw new InputException(
                $"--carrier must be a whole multiple of the frequency. The nearest is {ratio * frequency:G8} Hz.");
    }

    private static FluxHarmonic Harmonic(string text)
    {
        double[] parts = [.. text.Split(':').Select(part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
        return parts is [>= 2 and <= HighestOrder, >= -1000 and <= 1000, ..] and { Length: <= 3 } && parts.All(double.IsFinite)
            && double.IsInteger(parts[0])
            ? new((int)parts[0], parts[1], double.DegreesToRadians(parts.ElementAtOrDefault(2)))
            : throw new InputException(
                $"--harmonic takes ORDER:SHARE[:DEGREES] with ORDER 2 to {HighestOrder}, as in 5:0.2:90, not '{text}'.");
    }
}
