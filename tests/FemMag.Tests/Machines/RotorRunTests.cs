using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Machines;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Machines;

public sealed class RotorRunTests
{
    private static readonly string Ring = File.ReadAllText(Repository.File("cases/magnet-in-ring.toml"));
    private static readonly SmallMachine Pair = new(6, 4) { Sectors = 2, Current = 20 };

    // The closed form in the case's [expect], which is given to six figures.
    [Theory]
    [InlineData(2, 3e-4)]
    [InlineData(1, 5e-3)]
    public void A_magnet_in_a_ring_has_the_loss_of_the_closed_form(int order, double tolerance)
    {
        SolveResult result = Simulation.Run(SmallMachine.Load(Ring, $"mesh.order={order}", "rotor.positions=12"));
        Near.Relative(2.3653, result.Core.Bertotti.Hysteresis, tolerance);
        Near.Relative(9.76611, result.Core.Bertotti.Eddy, tolerance);
        Near.Relative(2.35291, result.Core.Bertotti.Excess, tolerance);
    }

    [Fact]
    public void A_rotor_in_a_smooth_stator_has_steady_flux_and_no_loss()
    {
        const string Core = "[[regions]]\nname = \"core\"\ncircle = [0, 0, 12]\nmaterial = \"steel\"\n[rotor]";
        SolveResult result = Simulation.Run(SmallMachine.Load(Ring.Replace("[rotor]", Core), "rotor.positions=12"));
        Assert.Equal(0, SmallMachine.Region(result, "core").CoreLoss);
        Assert.InRange(SmallMachine.Region(result, "core").PeakB, 0.8, 1.5);
    }

    [Fact]
    public void A_steel_rotor_in_a_steady_field_has_the_loss_of_circular_flux()
    {
        SolveResult result = Simulation.Run(SmallMachine.Load(
            Ring, "regions.stator.material=magnet", "regions.magnet.material=steel", "regions.magnet.circle=[0, 0, 18]",
            "regions.stator.magnetisation_direction=2 * theta", "rotor.positions=12", "probes.centre=[0, 0]"));

        // Inside a Halbach ring the field is even, so the whole rotor sees one circle of flux at the frequency.
        CoreSummary rotor = SmallMachine.Region(result, "magnet");
        FluxEllipse locus = FluxEllipse.Of(result.Probes.Single(probe => probe.Name == "centre").B[1]);
        Near.Relative(-1, locus.Alpha, 1e-3);
        Near.Relative(0.003 * 2 * locus.BMax * locus.BMax * 400 * rotor.Mass!.Value, rotor.Bertotti.Hysteresis, 2e-3);
    }

    [Fact]
    public void A_rotor_may_turn_between_two_stators()
    {
        // The rotor's core becomes a wound inner stator.
        SmallMachine twice = Pair with
        {
            Extra = "[[regions]]\nname = \"inner gap\"\nsector = [0, 0, 25, 26, 0, 180]\n"
                + "[[regions]]\nname = \"coil\"\nsector = [0, 0, 10, 12, 20, 40]\n"
                + "[[windings]]\nname = \"D\"\nturns = 1\ngo = [\"coil\"]",
        };
        SolveResult result = twice.Run("rotor.positions=24", "mesh.size=8", "rotor.regions=[\"magnets\"]");
        Near.Relative(SmallMachine.Power(result), result.Torque!.Mean * result.Device.Rotor!.Speed, 0.01);
        Assert.InRange(SmallMachine.Region(result, "rotor").CoreLoss / result.Core.CoreLoss, 0.1, 0.9);
    }

    [Fact]
    public void An_eccentric_bore_comes_round_once_a_revolution()
    {
        Device device = SmallMachine.Load(Ring, "regions.gap.circle=[0.3, 0, 22]");
        Assert.Equal(1, SmallMachine.Plan(device, 1).Rotor.Rate);
    }

    [Fact]
    public void A_sheet_model_maps_both_parts()
    {
        SolveResult result = Pair.Run("rotor.positions=24", "mesh.size=8", "analysis.compare_models=classical", "speed=300");

        // At 10 Hz there is no skin effect, and the classical eddy loss is the formula's.
        foreach (CoreSummary part in (CoreSummary[])[SmallMachine.Region(result, "stator"), SmallMachine.Region(result, "rotor")])
        {
            Near.Relative(part.Bertotti.Eddy, part.SheetModels["classical"].Eddy, 0.05);
        }
    }

    [Fact]
    public void Probes_in_the_gap_stand_still_on_either_side_of_the_band_and_in_it()
    {
        SolveResult result = Simulation.Run(SmallMachine.Load(Ring, "rotor.positions=12", "probes.a=[20.3, 0]",
            "probes.b=[21.2, 0]", "probes.c=[21.7, 0]", "probes.d=[5, 0]"));
        double Radial(string name, int order) =>
            result.Probes.Single(probe => probe.Name == name).B[result.Orders.ToList().IndexOf(order)].Re.X;

        // Before steel of high permeability B_r goes as 1 + (R/r)², and the magnet's own B stays put.
        double Shape(double r) => 1 + 22 * 22 / (r * r);
        Near.Relative(Shape(20.3) / Shape(21.7), Radial("a", 1) / Radial("c", 1), 3e-3);
        Near.Relative(Shape(21.2) / Shape(21.7), Radial("b", 1) / Radial("c", 1), 3e-3);
        Near.Relative(Radial("a", 1) * Shape(20) / Shape(20.3), Radial("d", 0), 3e-3);
    }

    [Theory]
    [InlineData(12, 10, 0, 12.0 / 5)]
    [InlineData(12, 10, 20, 6.0 / 5)]
    [InlineData(9, 8, 20, 3.0 / 4)]
    [InlineData(6, 4, 20, 3.0)]
    public void The_rotor_has_a_period_of_its_own(int slots, int poles, double current, double rate)
    {
        PositionPlan plan = SmallMachine.Plan(new SmallMachine(slots, poles) { Current = current }.Device(), poles / 2);
        Assert.Equal(rate, plan.Rotor.Rate, 12);
        Assert.True(plan.Stator.HalfWave);
    }

    [Fact]
    public void A_ripple_longer_than_the_electrical_period_has_the_loss_of_a_whole_revolution()
    {
        // A hole near the rim spoils every symmetry, so the rotor is followed all the way round.
        var machine = new SmallMachine(9, 8) { Current = 40 };
        SmallMachine holed = machine with { Extra = "[[regions]]\nname = \"bolt\"\ncircle = [46.5, 0, 0.3]" };

        // 26 positions do not divide the rotor's period, which then gets its own.
        SolveResult own = machine.Run("rotor.positions=26", "mesh.size=6");
        SolveResult round = holed.Run("rotor.positions=24", "mesh.size=6");

        // The meshes and the positions differ.
        LossTerms expected = SmallMachine.Region(round, "rotor").Bertotti, found = SmallMachine.Region(own, "rotor").Bertotti;
        Near.Relative(expected.Eddy, found.Eddy, 0.02);
        Near.Relative(expected.Hysteresis, found.Hysteresis, 0.02);
        Near.Relative(SmallMachine.Power(own), own.Torque!.Mean * own.Device.Rotor!.Speed, 0.01);
    }

    [Theory]
    [InlineData(false, 3000)]
    [InlineData(true, -3000)]
    public void A_sector_gives_the_whole_machine_with_either_rotor(bool outer, double speed)
    {
        SmallMachine sector = Pair with { OuterRotor = outer, Speed = speed };
        SolveResult part = sector.Run("rotor.positions=48"), whole = (sector with { Sectors = 1 }).Run("rotor.positions=48");
        Near.Relative(whole.Core.CoreLoss, part.Core.CoreLoss, 0.005);
        Near.Relative(SmallMachine.Region(whole, "rotor").CoreLoss, SmallMachine.Region(part, "rotor").CoreLoss, 0.01);
        Near.Relative(whole.Energy, part.Energy, 0.005);
        Near.Relative(SmallMachine.Power(part), part.Torque!.Mean * part.Device.Rotor!.Speed, 0.01);
    }

    [Fact]
    public void A_rotor_at_rest_has_the_torque_of_the_first_position_and_about_the_mean_energy()
    {
        Device turning = (Pair with { Current = 0 }).Device("regions.magnets.repeat.start=-5", "rotor.positions=48");
        SolveResult run = Simulation.Run(turning);
        SolveResult rest = Simulation.Run(turning with { Frequency = 0, Rotor = turning.Rotor! with { Speed = 0 } });
        Near.Relative(run.Torque!.Samples[0], rest.Torque!.Mean, 1e-6);

        // Cogging moves the energy by its torque over its order, of 12.
        Assert.InRange(Math.Abs(rest.Energy - run.Energy), 0, run.Torque.Ripple / 12);
    }

    [Fact]
    public void The_error_estimate_covers_the_error_and_refinement_meets_a_tolerance()
    {
        SolveResult coarse = Pair.Run("rotor.positions=24", "mesh.size=8");
        SolveResult fine = Pair.Run("rotor.positions=24", "mesh.tolerance=5e-4");
        Assert.InRange(fine.LossErrorEstimate, 0, 5e-4);
        Assert.InRange(coarse.LossErrorEstimate / Math.Abs(coarse.Core.CoreLoss / fine.Core.CoreLoss - 1), 1, 10);
    }

    [Fact]
    public void A_session_solves_again_when_more_than_the_speed_changes()
    {
        var session = new SolveSession();
        SolveResult Run(params string[] settings) => session.Run(Pair.Device(["rotor.positions=12", "mesh.size=8", .. settings]));
        Run();
        Assert.Equal(0, Run("speed=100", "materials.steel.bertotti.k_h=0.02").Iterations);
        foreach (string change in (string[])["current=21", "speed=-3000", "materials.magnet.remanence=1.1",
            "regions.magnets.magnetisation_direction=45"])
        {
            Run();
            Assert.NotEqual(0, Run(change).Iterations);
        }
    }

    [Fact]
    public void Results_do_not_depend_on_the_threads()
    {
        Device device = Pair.Device("rotor.positions=64", "mesh.size=8", "regions.stator.material=M400-50A");
        var serial = new SolveResult[2];

        // Work inside other work stays on its thread.
        Workers.For(2, i => serial[i] = i == 0 ? Simulation.Run(device) : null!);
        Assert.Equal(serial[0].Core.CoreLoss, Simulation.Run(device).Core.CoreLoss);
    }
}
