using System.Numerics;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Analysis;

public sealed class HarmonicBalanceTests
{
    // In a ring H = N·i/(2πr), so each radius obeys ν_i·dB/dt = H − H_curve(B) alone. Runge-Kutta steps that to its periodic
    // state, on the closed form behind plain-steel-bh.csv, and Gauss's rule integrates over the radius.
    [Fact]
    public void A_dc_biased_ring_matches_a_time_stepped_solve_along_its_radius()
    {
        const double Turns = 100, Depth = 0.02, Viscosity = 0.1, Omega = 100 * Math.PI, Dc = 0.4, Peak = 0.7;
        const int Steps = 4000, Radii = 24;
        double loss = 0;
        var linkage = new Complex[4];
        for (int k = 0; k < Radii; k++)
        {
            double r = 0.03 + 0.02 * (k / 2 + 0.5 + (k % 2 - 0.5) / Math.Sqrt(3)) / (Radii / 2);
            double width = 0.02 / Radii, dt = 0.02 / Steps, b = 0;
            double Rate(double t, double at) =>
                (Turns * (Dc + Peak * Math.Cos(Omega * t)) / (2 * Math.PI * r) - (120 + 0.1 * Math.Pow(at, 14)) * at) / Viscosity;
            for (int step = 0; step < 2 * Steps; step++)
            {
                double t = step * dt, k1 = Rate(t, b), k2 = Rate(t + dt / 2, b + dt / 2 * k1);
                double k3 = Rate(t + dt / 2, b + dt / 2 * k2);
                for (int n = 0; step >= Steps && n < linkage.Length; n++)
                {
                    linkage[n] += (n == 0 ? 1 : 2) * Turns * Depth * width * b / Steps
                        * Complex.FromPolarCoordinates(1, -n * Omega * t);
                }

                loss += step >= Steps ? Viscosity * k1 * k1 * 2 * Math.PI * r * width * Depth / Steps : 0;
                b += dt / 6 * (k1 + 2 * k2 + 2 * k3 + Rate(t + dt, b + dt * k3));
            }
        }

        SolveResult result = Solves.Case(
            "ring-saturated", "mesh.size=12", "analysis.harmonics=15", $"windings.W.current={{peak={Peak},dc={Dc}}}");
        Assert.Equal(Enumerable.Range(0, 16), result.Orders);

        // The air adds 0.05% to the linkage, and the mesh and the orders left out about as much.
        Near.Relative(loss, result.Core.FieldLoss, 1e-3);
        Assert.All(Enumerable.Range(0, 4), n =>
            Assert.InRange((result.Windings[0].FluxLinkage[n] - linkage[n]).Magnitude, 0, 2e-3 * linkage[1].Magnitude));
    }

    [Fact]
    public void One_harmonic_equals_the_solve_on_the_same_curves_E_and_S_table()
    {
        using var scratch = new Scratch();
        string curve = Repository.File("cases/plain-steel-bh.csv").Replace('\\', '/');
        string table = scratch["table.csv"].Replace('\\', '/');
        string material = scratch.Write("steel.toml", $"format = 1\nbh_curve = '{curve}'\nnu_xi = 0.1\nnu_yi = 0.1\n");
        Assert.Equal(0, Command.Femmag("material", "table", material, "--out", table).ExitCode);
        SolveResult Solve(string keys) => Solves.Case("three-limb-es", "mesh.size=100", $"materials.steel={{{keys}}}");
        SolveResult sampled = Solve($"bh_curve='{curve}',nu_xi=0.1,nu_yi=0.1"), tabulated = Solve($"es_table='{table}'");
        Near.Relative(tabulated.Core.FieldLoss, sampled.Core.FieldLoss, 1e-3);
        Near.Relative(tabulated.Windings[0].Current[0].Magnitude, sampled.Windings[0].Current[0].Magnitude, 1e-3);
    }

    [Theory]
    [InlineData("NO20-1200H", 95)]
    [InlineData("B27R090", 108)]
    public void With_a_grade_the_windings_supply_the_core_loss(string grade, double volts)
    {
        SolveResult result = Solves.Case(
            "three-limb-no20", "mesh.size=100", "analysis.harmonics=7", $"volts={volts}", $"materials.steel.grade={grade}");
        Assert.Equal([1, 3, 5, 7], result.Orders);
        Assert.Equal(0, result.PowerImbalance!.Value, 1e-6);
        Near.Relative(result.Core.CoreLoss, result.Core.FieldLoss, 1e-7);
    }

    [Fact]
    public void Automatic_harmonics_settle_and_say_what_remains()
    {
        SolveResult auto = Solves.Case("ring-saturated", "mesh.size=20", "analysis.harmonics=auto");
        SolveResult many = Solves.Case("ring-saturated", "mesh.size=20", "analysis.harmonics=41");
        (double loss, double current) = auto.HarmonicsRemainder!.Value;
        Assert.InRange(Math.Max(loss, current), 1e-9, 2e-3);
        Near.Relative(many.Core.CoreLoss, auto.Core.CoreLoss, loss);
        Near.Relative(many.Rms(many.Windings[0].Current), auto.Rms(auto.Windings[0].Current), current);
    }

    // The carrier is low here so that all its sidebands can also be solved in full.
    [Fact]
    public void Pwm_on_the_linearised_field_is_near_the_full_solve()
    {
        SolveResult Solve(int harmonics) => Solves.Case(
            "ring-saturated", "mesh.size=30", $"analysis.harmonics={harmonics}", "materials.steel={grade='NO20-1200H'}",
            "windings.W.voltage={waveform='pwm',levels=3,peak=20,modulation=0.85,carrier_ratio=15,highest=75}");
        SolveResult quick = Solve(13), full = Solve(75);
        Assert.True(quick.Harmonics == 13 && quick.Orders[^1] > 60);
        Near.Relative(full.Core.CoreLoss, quick.Core.CoreLoss, 0.01);
        Near.Relative(full.Rms(full.Windings[0].Current), quick.Rms(quick.Windings[0].Current), 0.02);
        Assert.Equal(0, quick.PowerImbalance!.Value, 1e-6);
        Near.Relative(quick.Core.CoreLoss, quick.Core.FieldLoss, 1e-3);
        Assert.True(Warns(quick, "cauer"));
    }

    [Fact]
    public void A_source_order_above_those_solved_is_kept_and_warned_of()
    {
        SolveResult result = Solves.Case("three-limb-harmonics", "mesh.size=100", "analysis.harmonics=3");
        Assert.Equal([1, 3, 5], result.Orders);
        Assert.True(Warns(result, "order 5"));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(13)]
    [InlineData(14.5)]
    [InlineData(16)]
    public void One_frequency_warns_when_it_is_off_by_two_percent(double volts)
    {
        SolveResult Solve(int harmonics) =>
            Solves.Case("ring-saturated", "mesh.size=20", $"windings.W.voltage.rms={volts}", $"analysis.harmonics={harmonics}");
        SolveResult one = Solve(1), many = Solve(15);
        double off = Math.Abs(one.Rms(one.Windings[0].Current) / many.Rms(many.Windings[0].Current) - 1);
        Assert.True(Warns(one, "analysis.harmonics") ? off > 0.005 : off < 0.025, $"off by {off}");
    }

    [Theory]
    [InlineData("B27R090", 50, "bertotti", "Harmonics above 60 Hz")]
    [InlineData("M400-50A", 2000, "segmented", "saturates the surface")]
    public void A_loss_that_its_model_cannot_vouch_for_is_warned_of(string grade, double frequency, string model, string words)
    {
        SolveResult result = Solves.Case(
            "ring-saturated", "mesh.size=30", "analysis.harmonics=3", $"materials.steel={{grade='{grade}'}}",
            $"frequency={frequency}", $"analysis.loss_model={model}",
            $"windings.W.voltage={{rms={frequency / 6},harmonics=[{{order=3,rms={frequency / 12}}}]}}");
        Assert.True(Warns(result, words), string.Join('\n', result.Warnings));
    }

    [Fact]
    public void A_material_with_only_a_table_is_refused_by_name() => Assert.Contains(
        "'steel' has only an E&S table",
        Assert.Throws<InputException>(() => Solves.Case("three-limb-es", "analysis.harmonics=5")).Message);

    [Fact]
    public void Sheet_models_stand_beside_the_formula_and_minor_loops_add_hysteresis()
    {
        Device device = Solves.Device(
            "ring-saturated", "mesh.size=30", "analysis.harmonics=5", "materials.steel={grade='NO20-1200H'}",
            "windings.W.voltage={rms=7,harmonics=[{order=5,rms=10,phase=0}]}");
        SolveResult plain = Simulation.Run(device);
        SolveResult all = Simulation.Run(device with
        {
            Analysis = device.Analysis with { LossModel = "cauer", CompareModels = ["segmented"], MinorLoops = true },
        });
        Assert.Equal("cauer", all.Core.Model);
        Near.Relative(all.Core.SheetModels["cauer"].Total, all.Core.CoreLoss, 1e-12);
        Assert.InRange(all.Core.Bertotti.Hysteresis / plain.Core.Bertotti.Hysteresis, 1.02, 1.5);

        // Independent models of one steel, which agree only as far as each is right.
        Near.Relative(all.Core.Bertotti.Total, all.Core.CoreLoss, 0.15);
        Near.Relative(all.Core.Bertotti.Total, all.Core.SheetModels["segmented"].Total, 0.15);
    }

    private static bool Warns(SolveResult result, string words) =>
        result.Warnings.Any(warning => warning.Contains(words, StringComparison.Ordinal));
}
