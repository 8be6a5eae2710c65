using System.Numerics;
using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Sheets;

namespace FemMag.Cases;

/// <summary>A winding's voltage or current, as a spectrum.</summary>
internal static class SourceReader
{
    public const int MaxOrder = 20_000, MaxCarrierRatio = 2000;

    // A square wave's orders above this hold under 0.1% of its squared rms value.
    private const int DefaultHighest = 499;
    private const int CarrierBands = 20;

    public static readonly string[] HarmonicKeys = ["order", "rms", "peak", "phase"];
    private static readonly string[] TargetKeys = ["flux_density", "limb", "width"];
    private static readonly string[] SineKeys = ["rms", "peak", "phase", "dc", "harmonics", "waveform"];
    private static readonly string[] SquareKeys = ["peak", "phase", "dc", "waveform", "highest", "levels", "duty"];
    private static readonly string[] PwmKeys =
        ["peak", "phase", "dc", "waveform", "highest", "levels", "modulation", "carrier_hz", "carrier_ratio"];
    private static readonly string[] FileKeys = ["file", "scale", "phase", "dc", "highest"];
    public static readonly string[] Keys = [.. SineKeys.Union(TargetKeys).Union(SquareKeys).Union(PwmKeys).Union(FileKeys)];

    /// <param name="linkagePerTesla">Of the winding with the limb that a voltage names [Wb/T]; null for a current.</param>
    public static Source? Read(TomlValue? value, CaseContext context, Func<TomlSection, double>? linkagePerTesla)
    {
        if (value is null)
        {
            return null;
        }

        TomlSection source = value.IsTable
            ? value.Section().Allow(Keys)
            : throw value.Wanted(
                context.Frequency > 0 ? "a table such as { rms = 230, phase = 0 }" : "a table such as { dc = 1 }");
        if (context.Frequency == 0)
        {
            Only(source, ["dc"], "at frequency 0, where a source has 'dc' alone");
            return new([source["dc"].Between(-1e15, 1e15)], Where: source.Where);
        }

        string kind = source.Has("file") ? "file" : source.Find("waveform")?.Choice("sine", "square", "pwm") ?? "sine";
        string[] keys = kind switch { "file" => FileKeys, "square" => SquareKeys, "pwm" => PwmKeys, _ => SineKeys };
        bool target = source.OneOf("rms", "peak", "scale", "flux_density") == "flux_density" && linkagePerTesla is not null;
        Only(source, target ? [.. keys, .. TargetKeys] : keys, $"in this {kind} source");

        Complex[] spectrum = kind == "sine"
            ? [0, Fundamental(source, target)]
            : Broadband(source, kind, target, linkagePerTesla is null, context);
        if (target)
        {
            double linkage = source["flux_density"].Between(0, 10) * linkagePerTesla!(source);
            double scale = Math.Tau * context.Frequency * linkage / PeakOfIntegral(spectrum, source);
            spectrum = [.. spectrum.Select(phasor => scale * phasor)];
        }

        spectrum[0] += source.Find("dc")?.Between(-1e15, 1e15) ?? 0;
        return new(WithHarmonics(spectrum, source.Find("harmonics")), Broadband: kind != "sine", source.Where);
    }

    private static void Only(TomlSection source, string[] keys, string circumstance)
    {
        if (source.Keys.Except(keys).FirstOrDefault() is { } key)
        {
            string others = keys.Length > 1 ? $" It takes {string.Join(", ", keys)}." : "";
            throw source[key].Error($"'{source[key].Name}' has no meaning {circumstance}.{others}");
        }
    }

    private static Complex Fundamental(TomlSection source, bool target) => target
        ? CaseContext.Phase(source)
        : CaseContext.Sinusoid(source)
            ?? (source.Has("dc") || source.Has("harmonics") ? 0 : throw source.Error($"'{source.Name}' needs 'rms' or 'peak'."));

    private static Complex[] WithHarmonics(Complex[] spectrum, TomlValue? harmonics)
    {
        HashSet<int> given = [];
        foreach (TomlValue item in harmonics?.Items() ?? [])
        {
            TomlSection harmonic = item.Section().Allow(HarmonicKeys);
            int order = harmonic["order"].Integer(2, MaxOrder);
            Complex phasor = CaseContext.Sinusoid(harmonic)
                ?? throw item.Error($"the harmonic of order {order} needs 'rms' or 'peak'.");
            Array.Resize(ref spectrum, Math.Max(spectrum.Length, order + 1));
            spectrum[order] = given.Add(order) ? phasor : throw item.Error($"the harmonic of order {order} is given twice.");
        }

        return spectrum;
    }

    private static Complex[] Broadband(TomlSection source, string kind, bool target, bool isCurrent, CaseContext context)
    {
        int? highest = source.Find("highest")?.Integer(1, MaxOrder);
        double phase = CaseContext.Radians(source.Find("phase"));
        if (kind == "file")
        {
            return FromFile(source, isCurrent ? "current_a" : "voltage_v", phase, highest ?? DefaultHighest, context);
        }

        double peak = target ? 1 : source["peak"].Between(0, 1e15);
        int levels = source.Find("levels")?.Integer(2, 3) ?? 2;
        if (kind == "square")
        {
            double duty = source.Find("duty")?.Between(1e-3, levels == 2 ? 1 - 1e-3 : 0.5) ?? 0.5;
            return Waveforms.Square(peak, duty, levels, phase, highest ?? DefaultHighest);
        }

        int ratio = CarrierRatio(source, context.Frequency);
        highest ??= Math.Min(CarrierBands * ratio, MaxOrder);
        return Waveforms.Pwm(peak, source["modulation"].Between(1e-3, 100), ratio, levels, phase, highest.Value);
    }

    private static int CarrierRatio(TomlSection source, double frequency)
    {
        if (source.OneOf("carrier_hz", "carrier_ratio") == "carrier_ratio")
        {
            return source["carrier_ratio"].Integer(3, MaxCarrierRatio);
        }

        double ratio = source["carrier_hz"].Between(3 * frequency, MaxCarrierRatio * frequency) / frequency;
        return Math.Abs(ratio / Math.Round(ratio) - 1) < 1e-6
            ? (int)Math.Round(ratio)
            : throw source["carrier_hz"].Error("the carrier must be a whole multiple of the frequency. "
                + $"The nearest is {Math.Round(ratio) * frequency:G8} Hz.");
    }

    private static Complex[] FromFile(TomlSection source, string column, double phase, int highest, CaseContext context)
    {
        TomlValue file = source["file"];
        string path = file.FilePath();
        SampledPeriod samples = context.Cache.Get($"waveform {column} {path}", () => WaveformFile.Read(path, column, file.Where));
        context.Warnings.AddRange(samples.Warnings);
        if (Math.Abs(samples.Period * context.Frequency - 1) > 1e-3)
        {
            throw file.Error($"'{path}' spans {samples.Period:G6} s, "
                + $"but one period at {context.Frequency:G6} Hz is {1 / context.Frequency:G6} s.");
        }

        double scale = source.Find("scale")?.Between(-1e15, 1e15) ?? 1;
        return [.. Waveforms.Samples(samples.Times, samples.Values, highest)
            .Select((phasor, n) => phasor * Complex.FromPolarCoordinates(scale, n * phase))];
    }

    // Half the swing of the wave's integral over its phase angle, which is 1 for a unit sinusoid.
    private static double PeakOfIntegral(Complex[] spectrum, TomlSection source)
    {
        const int Samples = 4096;
        if (spectrum.Length == 2 && spectrum[1] != 0)
        {
            return spectrum[1].Magnitude;
        }

        double least = 0, most = 0;
        for (int i = 0; i < Samples; i++)
        {
            Complex step = Complex.FromPolarCoordinates(1, Math.Tau * i / Samples), turn = 1;
            double integral = 0;
            for (int n = 1; n < spectrum.Length; n++)
            {
                integral += (spectrum[n] * (turn *= step)).Imaginary / n;
            }

            (least, most) = (Math.Min(least, integral), Math.Max(most, integral));
        }

        return most > least
            ? (most - least) / 2
            : throw source.Error("the waveform does not alternate, so it cannot reach a flux density.");
    }
}
