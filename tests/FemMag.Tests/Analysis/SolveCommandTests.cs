using System.Text.Json.Nodes;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Analysis;

public sealed class SolveCommandTests
{
    [Fact]
    public void The_readme_case_leaves_a_loss_map_and_a_failed_run_leaves_it_whole()
    {
        using var scratch = new Scratch();
        Outcome solved = Command.Femmag("solve", Case("three-limb-no20"), "--out", scratch.Folder);
        Assert.True(solved.ExitCode == 0, solved.Error);
        Assert.True(new FileInfo(scratch["loss-map.png"]).Length > 10_000);
        string before = File.ReadAllText(scratch["result.json"]);

        Outcome refused = Command.Femmag("solve", Case("three-limb-no20"), "--out", scratch.Folder, "--probe", "far=900,0");
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("probe 'far' at (900, 0) mm lies outside", refused.Error);
        Assert.Equal(before, File.ReadAllText(scratch["result.json"]));
    }

    [Fact]
    public void The_number_of_threads_changes_no_digit()
    {
        string Run(string threads)
        {
            JsonNode result = Command.Femmag(
                "solve", Case("three-limb-harmonics"), "--json", "--set", "analysis.harmonics=5", "--threads", threads).Json();
            result.AsObject().Remove("timing");
            return result.ToJsonString();
        }

        Assert.Equal(Run("1"), Run("2"));
    }

    [Theory]
    [InlineData("--set", "volts")]
    [InlineData("--probe", "p=1")]
    [InlineData("--threads", "0")]
    [InlineData("--set", "mesh.size=0.0001")]
    [InlineData("--colour", "red")]
    public void Bad_usage_is_exit_code_2_with_no_stack_trace(string option, string value)
    {
        Outcome outcome = Command.Femmag("solve", Case("three-limb-es"), "--json", option, value);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.DoesNotContain("   at ", outcome.Error);
    }

    [Fact]
    public void A_law_with_no_solution_gives_no_figure()
    {
        Device device = Solves.Device("ring-static", "mesh.size=30", "windings.W.current.dc=0.01");
        Region[] regions = [.. device.Regions.Select(region =>
            region.IsCore ? region with { Material = new() { Name = "step", Magnetisation = new StepLaw() } } : region)];
        Assert.Throws<ConvergenceException>(() => Simulation.Run(device with { Regions = regions }));
    }

    [Theory]
    [InlineData(50, 1.0, 0.80)]
    [InlineData(50, 1.5, 2.02)]
    [InlineData(400, 1.0, 11.2)]
    [InlineData(400, 1.5, 28.0)]
    public void A_thin_ring_returns_the_datasheets_loss(double frequency, double b, double wattsPerKilogram)
    {
        SolveResult result = Solves.Case(
            "ring-saturated", "materials.steel={grade='NO20-1200H',stacking_factor=1}", "regions.bore.circle=[0,0,48]",
            "probes.middle=[49,0]", "regions.wire.circle=[0,0,47]", "regions.air.circle=[0,0,51]",
            $"frequency={frequency}", "windings.W.resistance=0",
            $"windings.W.voltage={{peak={2 * Math.PI * frequency * 100 * b * 0.002 * 0.02}}}");
        Near.Relative(wattsPerKilogram, result.Core.Bertotti.Total / result.Core.Mass!.Value, 0.05);
        Near.Relative(wattsPerKilogram, result.Core.FieldLoss / result.Core.Mass.Value, 0.05);
    }

    private static string Case(string name) => Repository.File($"cases/{name}.toml");

    // H jumps at B = 0, past the field that the winding makes.
    private sealed class StepLaw : IMagnetisationLaw
    {
        public (Vec2 H, Tensor2 Tangent) Evaluate(Vec2 b) =>
            ((100 + (b.Length > 0 ? 50 / b.Length : 0)) * b, Tensor2.Isotropic(100));

        public double Energy(Vec2 b) => 50 * b.LengthSquared + 50 * b.Length;

        public void Evaluate(ReadOnlySpan<Vec2> b, Span<Vec2> h, Span<Tensor2> tangent) => (h[0], tangent[0]) = Evaluate(b[0]);
    }
}
