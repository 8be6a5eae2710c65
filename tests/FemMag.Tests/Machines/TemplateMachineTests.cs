using FemMag.Analysis;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Machines;

/// <summary>The surface-magnet template, with saturating steel.</summary>
public sealed class TemplateMachineTests
{
    private static readonly string Text = File.ReadAllText(Repository.File("src/FemMag/Templates/Resources/surface-magnet.toml"));
    private static readonly SolveSession Session = new();
    private static readonly Lazy<SolveResult> NoLoad = new(() => Session.Run(SmallMachine.Load(Text)));

    [Fact]
    public void Flux_alternates_in_a_tooth_and_rotates_at_its_root()
    {
        double Alpha(string name) => Math.Abs(FluxEllipse.Of(NoLoad.Value.Probes.Single(probe => probe.Name == name).B[0]).Alpha);
        Assert.InRange(Alpha("tooth"), 0, 0.02);
        Assert.InRange(Alpha("tooth_root"), 0.5, 1);
        Assert.DoesNotContain(NoLoad.Value.Warnings, warning => warning.Contains("positions", StringComparison.Ordinal)
            || warning.Contains("mesh", StringComparison.Ordinal));
    }

    // What is left is a high cogging harmonic that the positions alias.
    [Fact]
    public void Cogging_torque_averages_to_zero() =>
        Assert.InRange(Math.Abs(NoLoad.Value.Torque!.Mean), 0, 1e-3 * NoLoad.Value.Torque.Ripple);

    [Fact]
    public void Doubling_the_positions_hardly_moves_the_loss() => Near.Relative(
        NoLoad.Value.Core.CoreLoss, Run($"rotor.positions={2 * NoLoad.Value.Torque!.Samples.Count}").Core.CoreLoss, 0.01);

    [Fact]
    public void One_pole_gives_the_whole_machine()
    {
        string[] cheaper = ["poles=4", "slots=12", "tooth_width=14", "rotor.positions=16", "mesh.size=6"];
        SolveResult pole = Run(cheaper), whole = Run([.. cheaper, "whole=1"]);
        Near.Relative(whole.Core.CoreLoss, pole.Core.CoreLoss, 0.005);
        Near.Relative(whole.Windings[1].Voltage[0].Magnitude, pole.Windings[1].Voltage[0].Magnitude, 0.005);
    }

    [Fact]
    public void Torque_times_speed_is_the_power_of_the_back_emf()
    {
        SolveResult result = Run("current=40", "rotor.positions=48", "mesh.size=6");
        Near.Relative(SmallMachine.Power(result), result.Torque!.Mean * result.Device.Rotor!.Speed, 0.01);

        // The currents are in phase with the back-EMF, which the load's saturation lowers by a few percent.
        Near.Relative(3 * 40 * NoLoad.Value.Windings[0].Voltage[0].Magnitude / Math.Sqrt(2), SmallMachine.Power(result), 0.05);
    }

    [Fact]
    public void At_no_load_one_field_serves_every_speed()
    {
        SolveResult slow = NoLoad.Value, fast = Session.Run(SmallMachine.Load(Text, "speed=6000"));
        Assert.Equal(0, fast.Iterations);
        Near.Relative(2 * slow.Core.Bertotti.Hysteresis, fast.Core.Bertotti.Hysteresis, 1e-12);
        Near.Relative(2 * slow.Windings[0].Voltage[0].Magnitude, fast.Windings[0].Voltage[0].Magnitude, 1e-12);

        // The skin effect takes a little from the square law.
        Assert.InRange(fast.Core.Bertotti.Eddy / slow.Core.Bertotti.Eddy, 3, 4);
    }

    private static SolveResult Run(params string[] settings) => Simulation.Run(SmallMachine.Load(Text, settings));
}
