using FemMag.Analysis;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Machines;

public sealed class RotorInputTests
{
    private static readonly string Ring = File.ReadAllText(Repository.File("cases/magnet-in-ring.toml"));
    private static readonly SmallMachine Pair = new(6, 4) { Sectors = 2, Current = 20 };
    private static readonly string[] Cheap = ["rotor.positions=12", "mesh.size=8"];

    [Theory]
    [InlineData("regions.magnet.circle=[0, 0, 22]", "would hit the stator")]
    [InlineData("regions.magnet.circle=[0, 0, 25]", "would hit the stator")]
    [InlineData("rotor.centre=[1.5, 0]", "would hit the stator")]
    [InlineData("rotor.regions=[\"gap\"]", "all air")]
    [InlineData("rotor.regions=[\"magnet\", \"stator\"]", "no stator")]
    [InlineData("frequency=500", "these make 1.25 pairs")]
    [InlineData("frequency=800", "has 2 poles, so the frequency must be 400 Hz")]
    [InlineData("frequency=0", "does not fit 24000 rpm")]
    [InlineData("rotor.speed_rpm=0", "does not fit 0 rpm")]
    [InlineData("rotor.positions=4", "from 8")]
    [InlineData("copies=2", "'copies' must be 1")]
    [InlineData("regions.stator.current_density=1e6", "only sources")]
    public void A_ring_that_cannot_run_is_refused(string setting, string cause) =>
        Refused(cause, () => Simulation.Run(SmallMachine.Load(Ring, setting)));

    [Theory]
    [InlineData("frequency=50", "has 4 poles, so the frequency must be 100 Hz")]
    [InlineData("rotor.regions=[\"rotor\"]", "list 'magnets' in rotor.regions")]
    [InlineData("windings.A.voltage={ rms = 10 }", "winding 'A' has a voltage source or a load")]
    [InlineData("windings.B.load={ resistance = 10 }", "winding 'B' has a voltage source or a load")]
    [InlineData("windings.*.delta=\"D\"", "delta")]
    public void A_machine_that_cannot_run_is_refused(string setting, string cause) =>
        Refused(cause, () => Pair.Run([.. Cheap, setting]));

    [Fact]
    public void A_sector_needs_periodic_sides() =>
        Refused("between periodic or antiperiodic",
            () => Simulation.Run(SmallMachine.Load(Pair.Text().Replace("when = 1", "when = 0"))));

    [Fact]
    public void A_table_for_sinusoidal_flux_is_refused() => Refused("needs a law in time", () => Simulation.Run(SmallMachine.Load(
        Ring + $"[materials.oriented]\nes_table = '{Repository.File("cases/oriented-steel-es.csv")}'",
            "regions.stator.material=oriented")));

    [Theory]
    [InlineData("regions.magnets.conductivity=6e5", "eddy currents in magnets")]
    [InlineData("regions.slot.conductivity=5e7", "eddy currents in slot")]
    [InlineData("copies=1", "Set copies = 2")]
    [InlineData("regions.magnets.sector=[0, 0, 26, 29, 30, 60]", "positions are too few")]
    [InlineData("rotor.positions=12", "sound torque ripple")]
    [InlineData("windings.A.current.harmonics=[{ order = 11, rms = 2 }]", "follow the currents up to order 5")]
    public void What_is_left_out_gets_a_warning(string setting, string warning) =>
        Assert.Contains(Pair.Run([.. Cheap, setting]).Warnings, text => text.Contains(warning, StringComparison.Ordinal));

    [Fact]
    public void Unlike_poles_are_counted_from_the_field()
    {
        SmallMachine Damaged(string shape) => Pair with { Sectors = 1, Extra = $"[[regions]]\nname = \"cut\"\n{shape}" };
        SmallMachine keyed = Damaged("rectangle = [15, -1, 17, 1]"), chipped = Damaged("sector = [0, 0, 26, 29, 9, 40]");
        Near.Relative(Pair.Run(Cheap).Torque!.Mean, keyed.Run(Cheap).Torque!.Mean, 0.01);
        Refused("has 4 poles", () => keyed.Run([.. Cheap, "frequency=50"]));
        Assert.Contains(chipped.Run(Cheap).Warnings, text => text.Contains("poles are not alike", StringComparison.Ordinal));
    }

    [Fact]
    public void Six_poles_on_a_rotor_of_twofold_symmetry_are_six()
    {
        var machine = new SmallMachine(9, 6) { Extra = "[[regions]]\nname = \"keys\"\nrectangle = [-17, -1, 17, 1]" };
        Refused("has 6 poles", () => machine.Run([.. Cheap, "frequency=50"]));
    }

    [Fact]
    public void A_drawing_of_lines_and_labels_turns_as_a_painted_one_does()
    {
        string text = Ring;
        foreach ((int radius, double label) in (ValueTuple<int, double>[])[(50, 45), (40, 30), (22, 21), (20, 0)])
        {
            text = text.Replace($"circle = [0, 0, {radius}]", FormattableString.Invariant($"label = [{label}, 0]"))
                + $"[[lines]]\ncircle = [0.0, 0, {radius}]\n";
        }

        // The closed form, to the case's tolerance.
        Near.Relative(14.4843, Simulation.Run(SmallMachine.Load(text, "rotor.positions=12")).Core.CoreLoss, 0.005);
    }

    [Fact]
    public void A_band_that_is_drawn_is_used() => Near.Relative(14.4843, Simulation.Run(SmallMachine.Load(
        Ring + "[[boundaries]]\ntype = \"band\"\non = [{ circle = [0, 0, 20] }, { circle = [0, 0, 22] }]",
            "rotor.positions=12")).Core.CoreLoss, 0.005);

    private static void Refused(string cause, Action run)
    {
        string message = Assert.Throws<InputException>(run).Message;
        Assert.True(message.Contains(cause, StringComparison.Ordinal)
            && message.Contains(".toml", StringComparison.Ordinal), message);
    }
}
