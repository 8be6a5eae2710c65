using FemMag.Cases;
using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Tests.Cases;

/// <summary>Cases for the tests, which are loaded from text.</summary>
internal static class Sample
{
    public const string Top = "format = 1\nunits = 'mm'\ndepth = 50\nfrequency = 50\n";

    /// <summary>A core with one window, and a coil on its left limb, which is 20 mm wide.</summary>
    public const string Core = Top + """
        [parameters]
        volts = 100
        mu = "2 * half"
        half = 1000
        [materials.steel]
        relative_permeability = "mu"
        stacking_factor = 0.9
        [[regions]]
        name = "air"
        rectangle = [-30, -30, 130, 130]
        [[regions]]
        name = "core"
        rectangle = [0, 0, 100, 100]
        material = "steel"
        [[regions]]
        name = "window"
        rectangle = [20, 30, 70, 70]
        [[regions]]
        name = "go"
        rectangle = [-10, 40, -2, 60]
        [[regions]]
        name = "back"
        rectangle = [22, 35, 30, 55]
        [[windings]]
        name = "A"
        turns = 200
        resistance = 2
        go = ["go"]
        return = ["back"]
        voltage = { rms = "volts", phase = 90 }

        """;

    /// <summary>One pole pair's worth of keys for machines, with most of the optional keys in use.</summary>
    public const string Machine = Top + """
        title = "Machine"
        temperature = 80
        rating_va = 500
        [parameters]
        poles = 4
        kind = "magnet"
        [analysis]
        harmonics = "auto"
        compare_models = ["cauer"]
        [mesh]
        tolerance = 0.01
        [materials.magnet]
        relative_permeability = 1.05
        remanence = 1.2
        [materials.old.femm]
        b_h = [[0.5, 100], [1, 250], [1.5, 1500], [2, 50000]]
        thickness_mm = 0.5
        conductivity = 2e6
        [[regions]]
        name = "stator"
        sector = [0, 0, 22, 50, 0, 360]
        material = "old"
        rolling_direction = "around"
        [[regions]]
        name = "slot"
        polygon = [
          { r = 25, theta = -5 }, { r = 35, theta = -5, arc = 10, fillet = 1 }, { r = 35, theta = 5 }, { r = 25, theta = 5 },
        ]
        repeat = { count = "3 * poles" }
        wire = { diameter_mm = 1, fill = 0.4 }
        [[regions]]
        name = "pole"
        sector = [0, 0, 15, 20, -30, 30]
        material = "$kind"
        magnetisation_direction = 0
        repeat = { count = "poles", alternate = true }
        [[regions]]
        name = "shaft"
        circle = [0, 0, 5]
        hole = true
        when = "poles > 2"
        [[boundaries]]
        type = "fixed"
        on = { circle = [0, 0, 50] }
        potential = "1e-6 * x"
        [[points]]
        at = [0, 10]
        current = { rms = 1, phase = 30 }
        [[windings]]
        name = "U"
        turns_per_region = 10
        go = { region = "slot", first = 1, every = 6 }
        return = ["slot[4]", "slot[10]"]
        current = { waveform = "pwm", peak = 3, modulation = 0.8, carrier_hz = 450, highest = 30 }
        [rotor]
        regions = ["pole"]
        speed_rpm = 1500
        [probes]
        tooth = { r = 30, theta = 15 }
        [expect]
        loss.core_w = { value = 2, relative = 0.1 }
        "converged" = { value = true }

        """;

    public static CaseFile Parse(string text) => new("case.toml", TomlDocument.Parse(text, "case.toml"));

    /// <param name="settings">Each KEY=VALUE.</param>
    public static Device Load(string text, params string[] settings) => Parse(text).Load(Settings(settings)).Device;

    public static KeyValuePair<string, string>[] Settings(params string[] settings) =>
        [.. settings.Select(setting => setting.Split('=', 2)).Select(parts => KeyValuePair.Create(parts[0], parts[1]))];

    public static string Refusal(string text, params string[] settings) =>
        Assert.Throws<InputException>(() => Load(text, settings)).Message;
}
