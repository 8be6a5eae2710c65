using System.Text;
using FemMag.Checks;
using FemMag.Tests.Support;

namespace FemMag.Tests.Checks;

public sealed class RecordTests : IDisposable
{
    private const string Ring = CheckCommandTests.Ring;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("\n", "utf-8", "°😀")]
    [InlineData("\r\n", "utf-8", "\uFEFF")]
    [InlineData("\r\n", "utf-16", "\uFEFF")]
    [InlineData("\r\n", "latin1", "°")]
    public void Recording_changes_only_the_values(string newLine, string encoding, string mark)
    {
        byte[] Case(string current, string phase, string added) => Encoding.GetEncoding(encoding).GetBytes($$"""
            {{(mark == "\uFEFF" ? mark : $"#{mark}")}}# A comment with value = 7.
            {{Ring}}
            [expect]   # from the test bay {{mark.Trim('\uFEFF')}}
            # "loss.core_w" = { value = 1 }
            windings.W.current_rms_a = { relative = 0.02,   value={{current}} }  # value = 3{{added}}

            # The phase.
            [expect."windings.W.current_phase_deg"]
            value = {{phase}} # degrees
            absolute = 1
            """.ReplaceLineEndings(newLine));

        File.WriteAllBytes(scratch["ring.toml"], Case("\"2 * 4\"", "-12.5e0", ""));
        Assert.Equal(CheckStatus.Recorded, Check(new(["frequency_h*"])).Status);
        Assert.Equal(
            Case("0.1", "180", "\n\"frequency_hz\" = { value = 50, relative = 0.005 }"), File.ReadAllBytes(scratch["ring.toml"]));
    }

    [Fact]
    public void A_case_with_no_expectations_gets_the_headline_figures()
    {
        scratch.Write("ring.toml", Ring + "# the end");
        Check(new([]));
        Assert.StartsWith(Ring + "# the end\n\n[expect]\n\"loss.core_w\" = { value = ", File.ReadAllText(scratch["ring.toml"]));
        Assert.Equal(CheckStatus.Passed, Check(null).Status);
    }

    [Fact]
    public void An_expectation_with_no_tolerance_gets_every_digit()
    {
        scratch.Write("ring.toml", Ring + "expect.energy_j.value = 1\n");
        Check(new([]));
        Assert.Equal(CheckStatus.Passed, Check(null).Status);
    }

    [Fact]
    public void An_unknown_key_leaves_the_case_as_it_was()
    {
        string text = Ring + "[expect]\nenergy_j = { value = 1 }\nenergy = { value = 1 }\n";
        scratch.Write("ring.toml", text);
        Assert.Equal(CheckStatus.BadInput, Check(new([])).Status);
        Assert.Equal(text, File.ReadAllText(scratch["ring.toml"]));
    }

    private CaseVerdict Check(ExpectationRecorder? recorder) =>
        new CaseChecker { Recorder = recorder }.Run([new(scratch["ring.toml"], null)], _ => { })[0];
}
