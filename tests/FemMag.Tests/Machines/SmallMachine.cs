using System.Globalization;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Files;
using FemMag.Machines;

namespace FemMag.Tests.Machines;

/// <summary>A cheap machine with linear steel, open slots and a coil on each tooth.</summary>
internal sealed record SmallMachine(int Slots, int Poles)
{
    public double Current { get; init; }
    public double Speed { get; init; } = 3000;
    public bool OuterRotor { get; init; }

    /// <summary>How many copies of the drawing make the machine.</summary>
    public int Sectors { get; init; } = 1;

    /// <summary>More entries, after the regions.</summary>
    public string Extra { get; init; } = "";

    public static Device Load(string text, params string[] settings) =>
        new CaseFile("machine.toml", TomlDocument.Parse(text, "machine.toml"))
        .Load([.. settings.Select(setting => setting.Split('=', 2))
        .Select(pair => KeyValuePair.Create(pair[0], pair[1]))]).Device;

    public static double Power(SolveResult result) => result.Windings.Sum(winding =>
        WindingResults.MeanProduct(winding.Voltage, winding.Current, new(result.Device.Frequency, [.. result.Orders])))
            - result.CopperLoss;

    public static CoreSummary Region(SolveResult result, string name) =>
        result.Regions.Single(region => region.Name == name).Core;

    public Device Device(params string[] settings) => Load(Text(), settings);

    public SolveResult Run(params string[] settings) => Simulation.Run(Device(settings));

    public static PositionPlan Plan(Device drawn, int polePairs)
    {
        Device device = GapCutter.Cut(drawn);
        var machine = new Machine(device, new(DeviceMesher.Build(device), 2));
        var discretisation = new FemMag.Field.Discretisation(device, machine.Space, new());
        return new(machine, discretisation, new(discretisation), _ => polePairs);
    }

    public string Text() => string.Create(CultureInfo.InvariantCulture, $$"""
        format = 1
        units = "mm"
        depth = 50
        frequency = "abs(speed) / 120 * {{Poles}}"
        copies = {{Sectors}}

        [parameters]
        speed = {{Speed}}
        current = {{Current}}

        [materials.steel]
        relative_permeability = 1000
        density = 7650
        thickness_mm = 0.35
        resistivity = 5e-7
        bertotti = { k_h = 0.01, k_ex = 3e-4, rotational_factor = 1.5 }

        [materials.magnet]
        relative_permeability = 1.05
        remanence = 1

        [[regions]]
        name = "air"
        sector = [0, 0, 0, 52, 0, {{Span}}]

        [[regions]]
        name = "stator"
        sector = [0, 0, {{Ring(31, 48)}}, 0, {{Span}}]
        material = "steel"

        [[regions]]
        name = "slot"
        sector = [0, 0, {{Ring(31, 40)}}, {{120.0 / Slots}}, {{240.0 / Slots}}]
        repeat = { count = {{Slots / Sectors}}, pitch = {{360.0 / Slots}} }

        [[regions]]
        name = "rotor"
        sector = [0, 0, {{Ring(16, 26)}}, 0, {{Span}}]
        material = "steel"

        [[regions]]
        name = "magnets"
        sector = [0, 0, {{Ring(26, 29)}}, {{36.0 / Poles}}, {{324.0 / Poles}}]
        material = "magnet"
        magnetisation_direction = "radial"
        repeat = { count = {{Poles / Sectors}}, pitch = {{360.0 / Poles}}, alternate = true }

        {{Extra}}

        [[boundaries]]
        when = {{Sectors - 1}}
        type = "{{(Poles / Sectors % 2 == 1 ? "antiperiodic" : "periodic")}}"
        on = [{ from = [0, 0], to = [52, 0] }, { from = [0, 0], to = { r = 52, theta = {{Span}} } }]

        [rotor]
        regions = ["rotor", "magnets"]
        speed_rpm = "speed"

        {{Winding(0)}}
        {{Winding(1)}}
        {{Winding(2)}}
        """);

    private double Span => 360.0 / Sectors;

    private string Ring(int from, int to) => OuterRotor ? $"{62 - to}, {62 - from}" : $"{from}, {to}";

    // Each tooth's coil joins the phase that its electrical angle is nearest to.
    private string Winding(int phase)
    {
        int[] turns = new int[Slots];
        for (int tooth = 0; tooth < Slots; tooth++)
        {
            int belt = (int)Math.Floor(3.0 * Poles * tooth / Slots + 0.25) % 6;
            int sign = belt == 2 * phase ? 10 : belt == (2 * phase + 3) % 6 ? -10 : 0;
            turns[tooth] += sign;
            turns[(tooth + Slots - 1) % Slots] -= sign;
        }

        IEnumerable<string> sides = turns[..(Slots / Sectors)].Index().Where(slot => slot.Item != 0)
            .Select(slot => $"{{ regions = [\"slot[{slot.Index + 1}]\"], turns = {slot.Item} }}");
        return $$"""
            [[windings]]
            name = "{{"ABC"[phase]}}"
            resistance = 0.1
            sides = [{{string.Join(", ", sides)}}]
            current = { rms = "current", phase = "-{{120 * phase}} * sign(speed)" }

            """;
    }
}
