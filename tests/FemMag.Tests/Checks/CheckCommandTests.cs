using System.Text.Json.Nodes;
using System.Xml.Linq;
using FemMag.Cases;
using FemMag.Checks;
using FemMag.Tests.Support;

namespace FemMag.Tests.Checks;

public sealed class CheckCommandTests : IDisposable
{
    /// <summary>A ring whose winding carries 0.1 A at 180°.</summary>
    internal const string Ring = """
        format = 1
        title = "<b> & \"ring\" ]]>"
        units = "mm"
        depth = 20
        frequency = 50
        mesh = { size = 20 }
        materials.steel = { nu_xr = 100, nu_yr = 100, nu_xi = 0.1, nu_yi = 0.1, density = 7650 }
        regions = [
          { name = "core", circle = [0, 0, 50], material = "steel" },
          { name = "wire", circle = [0, 0, 30] },
        ]
        windings = [{ name = "W", turns = 100, go = ["wire"], current = { rms = 0.1, phase = 180 } }]

        """;

    private const string Current = "[expect]\n\"windings.W.current_rms_a\" = { value = 0.1, relative = 0.01 }\n";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_reference_cases_pass()
    {
        Outcome outcome = Command.Femmag("check", Repository.File("cases"));
        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Error);
        Assert.Contains($"{Directory.GetFiles(Repository.File("cases"), "*.toml").Length} cases", outcome.Output);
    }

    [Fact]
    public void A_failed_expectation_gets_one_line_and_exit_code_1()
    {
        string path = scratch.Write("ring.toml", Ring + Current + "converged = { value = true }\n");
        Outcome outcome = Command.Femmag("check", path, "--set", "windings.W.current.rms=0.2");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains($"{path}:14: windings.W.current_rms_a: expected 0.1, got 0.2 (off by 100%, allowed 1%)", outcome.Output);
        Assert.DoesNotContain("converged", outcome.Output);
    }

    [Fact]
    public void A_folder_reports_every_case_as_json_and_junit()
    {
        scratch.Write("a & <b>/good.toml".Replace("<b>", OperatingSystem.IsWindows() ? "b" : "<b>"), Ring + Current);
        scratch.Write("b-wrong.toml", Ring + Current.Replace("0.1,", "0.3,"));
        scratch.Write("c-broken.toml", "format = = 1");
        scratch.Write("d-bare.toml", Ring);
        scratch.Write("e-unknown.toml", Ring + Current.Replace("rms_a", "rms"));
        scratch.Write("steel.toml", "format = 1\nrelative_permeability = 1000\n");
        Outcome outcome = Command.Femmag("check", scratch.Folder, "--json", "--junit", scratch["out/junit.xml"]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("Did you mean 'windings.W.current_rms_a'?", outcome.Error);
        Assert.Equal(
            ["passed", "failed", "bad input", "skipped", "bad input"],
            JsonNode.Parse(outcome.Output)!["cases"]!.AsArray().Select(verdict => (string)verdict!["status"]!));
        XElement xml = XElement.Load(scratch["out/junit.xml"]);
        Assert.Equal("5 1 2 1", string.Join(' ', xml.Attributes().Skip(1).Take(4).Select(total => total.Value)));
        Assert.Equal("<b> & \"ring\" ]]>", xml.Descendants("property").First().Attribute("value")!.Value);
    }

    [Fact]
    public void Nothing_to_check_is_not_a_pass()
    {
        Assert.Equal(2, Command.Femmag("check", scratch.Folder).ExitCode);
        string bare = scratch.Write("bare.toml", Ring);
        Assert.Equal(2, Command.Femmag("check", scratch.Folder).ExitCode);
        Assert.Equal(2, Command.Femmag("check", bare).ExitCode);
    }

    [Theory]
    [InlineData("windings.W.current_phase_deg", 179.9, -179.9, true)]
    [InlineData("windings.W.current_phase_deg", 0.1, 179.9, false)]
    [InlineData("probes.p.theta_deg", 0.1, 179.9, true)]
    [InlineData("probes.p.theta_deg", 0.0, 90.0, false)]
    [InlineData("loss.core_w", 0.1, 360.1, false)]
    [InlineData("loss.core_w", 1, null, false)]
    public void Only_angles_wrap(string key, double expected, double? actual, bool passes) =>
        Assert.Equal(passes, new Comparison(new Expectation(key, expected, null, 0.5, default), actual).Passed);
}
