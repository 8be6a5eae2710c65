using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Templates;
using FemMag.Tests.Support;

namespace FemMag.Tests.Templates;

public sealed class TemplateTests
{
    private const double Stacking = 0.96;

    // By hand, from each template's main dimensions: the steel's gross volume [mm³], and the limb's flux density [T].
    private static readonly Dictionary<string, (double Volume, double B)> ByHand = new()
    {
        ["three-limb"] = ((620 * 620 - 2 * 130 * 380) * 150, 1.5),
        ["three-limb-stepped"] = (SteppedVolume(), 1.5),
        ["five-limb"] = ((1832 * 1200 - 2 * (260 + 156) * 900) * 300.0, 1.5),
        ["single-phase-core"] = ((260 * 400 - 100 * 240) * 100, 1.5),
        ["single-phase-shell"] = ((340 * 300 - 2 * 70 * 200) * 130, 1.5),
        ["wound-core"] = (2 * 45 * 150 * (2 * (70 + 200 - 4 * 6) + Math.Tau * (6 + 45 / 2.0)), 1.5),
        ["c-core"] = (20 * 40 * (2 * (30 + 80 - 4 * 3 - 0.5) + Math.Tau * (3 + 10)), 1.4),
        ["ei"] = (6 * 32 * 32 * 45, 1.2),
        ["ring"] = (Math.PI * (60 * 60 - 50 * 50) * 10, 1.0),
    };

    public static TheoryData<string> Names => [.. Template.All().Select(template => template.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_template_solves_as_it_stands(string name)
    {
        SolveResult result = Solve(name);
        Assert.True(result.Core.CoreLoss > 0);

        // Flux crowds at joints and corners, past a datasheet's last loss. Five limbs' yokes carry harmonics at any flux density.
        Assert.DoesNotContain(
            result.Warnings, warning => !warning.Contains("B passes") && !(name == "five-limb" && warning.Contains("harmonics")));
        if (ByHand.TryGetValue(name, out (double Volume, double B) hand))
        {
            double density = result.Device.Regions.First(region => region.IsCore).Material!.Density!.Value;
            Near.Relative(1e-9 * hand.Volume * Stacking * density, result.Core.Mass!.Value, 1e-3); // The joints' gaps.
            Near.Relative(hand.B, result.Report!.LimbFluxDensity!.Value,
                name == "c-core" ? 0.07 : 0.015); // Flux that fringes or leaks.
            Assert.InRange(result.Report.LossOverDatasheet!.Value, 0.85, 1.3);
        }
    }

    [Fact]
    public void Joints_add_the_ampere_turns_of_their_gaps()
    {
        // Four mitred joints, each of √2 times the limb's section.
        double Reactive(string gap) => Solve("single-phase-core", ("gap", gap)).Windings[0].Current[0].Imaginary;
        double ampereTurns = 4 * 0.1e-3 * 1.5 * Stacking / Math.Sqrt(2) / Physics.Mu0;
        Near.Relative(ampereTurns / 90, Reactive("0") - Reactive("0.1"), 0.03); // Fringing lowers it.
    }

    [Fact]
    public void Butt_joints_lose_more_than_mitred_ones()
    {
        CoreSummary butt = Solve("single-phase-core", ("joint", "butt")).Core, mitred = Solve("single-phase-core").Core;
        Near.Relative(mitred.Mass!.Value, butt.Mass!.Value, 1e-4); // The gaps' area.
        Assert.True(butt.CoreLoss > 1.05 * mitred.CoreLoss);
    }

    [Fact]
    public void New_sets_parameters_and_never_overwrites_unasked()
    {
        using var scratch = new Scratch();
        string path = scratch["core.toml"];
        Assert.Equal(
            0, Command.Femmag("new", "three-limb", "--out", path, "--set", "joint=butt", "--set", "frequency=60").ExitCode);
        string written = File.ReadAllText(path);
        Assert.Contains("joint = \"butt\"            # or", written);
        Assert.Equal(60, ModelFile.Load(path).Device.Frequency);

        Assert.Equal(2, Command.Femmag("new", "ring", "--out", path).ExitCode);
        Assert.Equal(written, File.ReadAllText(path));
        Assert.Equal(0, Command.Femmag("new", "ring", "--out", path, "--force").ExitCode);
        Assert.Equal(Template.Find("ring").Text, File.ReadAllText(path));
    }

    [Fact]
    public void A_mistyped_name_gets_a_suggestion()
    {
        Assert.Contains("'three-limb'", Assert.Throws<InputException>(() => Template.Find("threelimb")).Message);
        Assert.Contains(
            "'stack'", Assert.Throws<InputException>(() => Template.Find("ei").With([new("stak", "5")], "ei.toml")).Message);
    }

    [Fact]
    public void A_negative_gap_is_refused() =>
        Assert.Contains(
            "gap", Assert.Throws<InputException>(() => Template.Find("ei").With([new("gap", "-1")], "ei.toml")).Message);

    [Fact]
    public void The_manual_lists_every_template() =>
        Assert.All(Template.All(), template =>
            Assert.Contains($"| `{template.Name}` |", File.ReadAllText(Repository.File("docs/templates.md"))));

    private static SolveResult Solve(string name, params (string Key, string Value)[] settings) => Simulation.Run(
        new CaseFile(name, TomlDocument.Parse(Template.Find(name).Text, name))
            .Load([.. settings.Select(s => KeyValuePair.Create(s.Key, s.Value))]).Device);

    // Each packet is a frame with two windows, about the same centre lines.
    private static double SteppedVolume()
    {
        double[] widths = [0.906 * 165, 0.707 * 165, 0.424 * 165], depths = [0,
            .. widths.Select(width => Math.Sqrt(165 * 165 - width * width))];
        double pitch = widths[0] + 130, height = widths[0] + 380;
        return widths.Select((w, i) =>
            ((2 * pitch + w) * (height + w) - 2 * (pitch - w) * (height - w)) * (depths[i + 1] - depths[i])).Sum();
    }
}
