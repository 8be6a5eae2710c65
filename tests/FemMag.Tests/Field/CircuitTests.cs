using System.Numerics;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Field;

public sealed class CircuitTests
{
    private static readonly Device Core = Solves.Device("three-limb-linear", "mesh.size=100");

    [Fact]
    public void A_current_source_gives_back_the_voltage_that_drew_it()
    {
        SolveResult driven = Simulation.Run(Core);
        SolveResult fed = With(
            Core, Core.Windings.Select((w, k) => w with { Voltage = null, Current = Sinusoid(driven.Windings[k].Current[0]) }));
        Assert.All(
            Core.Windings.Zip(fed.Windings),
            pair => Assert.InRange((pair.First.Voltage![1] - pair.Second.Voltage[0]).Magnitude, 0, 1e-7));
    }

    [Fact]
    public void A_load_obeys_its_own_law_and_an_open_winding_carries_nothing()
    {
        Winding a = Core.Windings[0];
        Winding b = Core.Windings[1] with { Voltage = null, Load = new(40, 0.2) };
        Winding c = Core.Windings[2] with { Voltage = null };
        SolveResult result = With(Core, a, b, c);
        Complex impedance = -result.Windings[1].Voltage[0] / result.Windings[1].Current[0];
        Assert.Equal(40, impedance.Real, 1e-7);
        Assert.Equal(2 * Math.PI * 50 * 0.2, impedance.Imaginary, 1e-7);
        Assert.Equal(0, result.Windings[2].Current[0]);
        Assert.InRange(result.Windings[2].Voltage[0].Magnitude, 100, 160);
        Assert.Equal(0, result.PowerImbalance!.Value, 1e-9);
    }

    [Fact]
    public void A_floating_neutral_takes_no_current_and_ignores_a_common_voltage()
    {
        SolveResult Star(double common) =>
            With(Core, Core.Windings.Select(w => w with { Neutral = "N", Voltage = Sinusoid(w.Voltage![1] + common) }));
        SolveResult plain = Star(0), lifted = Star(50);
        Assert.InRange(Sum(plain.Windings.Select(w => w.Current[0])).Magnitude, 0, 1e-12);
        Near.Relative(plain.Core.CoreLoss, lifted.Core.CoreLoss, 1e-9);
    }

    [Fact]
    public void An_unloaded_delta_carries_one_current_that_cancels_its_voltages()
    {
        IEnumerable<Winding> tertiary = Core.Windings.Select(w => w with { Name = w.Name + "3", Voltage = null, Delta = "D" });
        SolveResult result = With(
            Core, [Core.Windings[0] with { Voltage = Sinusoid(120) }, .. Core.Windings.Skip(1), .. tertiary]);
        WindingResult[] delta = [.. result.Windings.Skip(3)];
        Assert.InRange(Sum(delta.Select(w => w.Voltage[0])).Magnitude, 0, 1e-7);
        Assert.InRange(delta[0].Current[0].Magnitude, 1, 100);
        Assert.All(delta, w => Assert.Equal(0, w.LineCurrent![0]));
    }

    [Fact]
    public void A_delta_whose_voltages_do_not_close_is_refused()
    {
        IEnumerable<Winding> inPhase = Core.Windings.Select(w => w with { Delta = "D", Voltage = Sinusoid(100) });
        Assert.Contains("must sum to zero", Assert.Throws<InputException>(() => With(Core, inPhase)).Message);
    }

    [Fact]
    public void A_dc_voltage_needs_a_resistance()
    {
        string[] biased = ["mesh.size=20", "windings.W.voltage={rms=5,dc=0.01}"];
        Near.Relative(0.01 / 0.2, Solves.Case("ring-saturated", biased).Windings[0].Current[0].Real, 1e-9);
        Assert.Contains(
            "no resistance",
            Assert.Throws<InputException>(() => Solves.Case("ring-saturated", [.. biased, "windings.W.resistance=0"])).Message);
    }

    [Fact]
    public void A_winding_on_a_region_that_is_painted_over_is_refused_with_its_line()
    {
        InputException error = Assert.Throws<InputException>(() => Solves.Text(
            File.ReadAllText(Repository.File("cases/ring-linear.toml")) + "\n[[regions]]\nname = 'lid'\ncircle = [0, 0, 20]\n"));
        Assert.Contains("paint over", error.Message);
        Assert.True(error.Where.Line > 0);
    }

    private static Source Sinusoid(Complex peak) => new([0, peak]);

    private static SolveResult With(Device device, params IEnumerable<Winding> windings) =>
        Simulation.Run(device with { Windings = [.. windings] });

    private static Complex Sum(IEnumerable<Complex> phasors) => phasors.Aggregate(Complex.Add);
}
