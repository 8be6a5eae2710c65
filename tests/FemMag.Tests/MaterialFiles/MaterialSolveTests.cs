using System.Text;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Checks;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Output;
using FemMag.Templates;
using FemMag.Tests.Materials;
using FemMag.Tests.Support;
using Xunit.Abstractions;
using static FemMag.Tests.Materials.ReferenceSteel;

namespace FemMag.Tests.MaterialFiles;

/// <summary>Materials in whole solves.</summary>
public sealed class MaterialSolveTests(ITestOutputHelper output) : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Solved Solve(string path, params string[] settings)
    {
        LoadedCase loaded = ModelFile.Load(
            path, [.. settings.Select(setting => KeyValuePair.Create(setting.Split('=')[0], setting.Split('=')[1]))]);
        SolveResult result = Simulation.Run(loaded.Device);
        IReadOnlyList<ResultValue> keys = ResultKeys.Flatten(result);
        return new(result.Warnings, keys, [.. loaded.Expectations.Select(expected => Comparison.Of(expected, keys))]);
    }

    // The case three-limb-es.toml with other keys in place of its table and its loss formula.
    private string ThreeLimb(string keys, bool keepFormula = true) => scratch.Write("case.toml", string.Join('\n',
        from line in File.ReadAllLines(Repository.File("cases/three-limb-es.toml"))
        where keepFormula || !line.StartsWith("bertotti", StringComparison.Ordinal)
        select line.StartsWith("es_table", StringComparison.Ordinal) ? keys : line));

    private string TableCase(IReadOnlyList<EsRow> rows)
    {
        scratch.Write("table.csv", EsTableFile.Text(rows, _ => true));
        return ThreeLimb("es_table = 'table.csv'");
    }

    [Theory]
    [InlineData("NO20-1200H", 50, 1.5, 2.02)]
    [InlineData("NO20-1200H", 400, 1.0, 11.2)]
    [InlineData("M400-50A", 400, 1.0, 35.9)]
    public void A_thin_ring_returns_the_datasheet_by_the_formula_and_in_the_field(
        string grade, double frequency, double b, double datasheet)
    {
        Solved ring = Solve(scratch.Write("ring.toml", $$"""
            format = 1
            units = "mm"
            depth = 10
            frequency = {{frequency}}
            regions = [
              { name = "core", circle = [0, 0, 50], material = "{{grade}}" },
              { name = "bore", circle = [0, 0, 48] },
              { name = "wire", circle = [0, 0, 47] },
            ]
            windings = [{ name = "W", turns = 1, go = ["wire"], voltage = { peak = {{Math.Tau * frequency * b * 20e-6}} } }]
            """));
        double perKg = ring["loss.core_w_per_kg"], inField = perKg * ring["loss.field_w"] / ring["loss.core_w"];
        output.WriteLine($"formula {perKg / datasheet - 1:P2}, field {inField / datasheet - 1:P2}");
        Near.Relative(datasheet, perKg, 0.05); // The product's stated accuracy.
        Near.Relative(datasheet, inField, 0.05);
    }

    [Fact]
    public void Noisy_waveforms_give_a_table_that_meets_the_reference_case_at_twice_its_tolerances()
    {
        List<TesterRecord> records = new Tester(1) { Noise = 0.01, Miss = 0.02 }.Records(
            Steps(0.1, 0.1, 2.2), Steps(0, 15, 165), Steps(0, 0.25, 1));
        Solved core = Solve(TableCase(new Identification(records, new()).Tables[0].Rows));
        output.WriteLine(
            $"worst: {core.Checks.Max(check => Math.Abs(check.Difference!.Value) / check.Allowed):F2} of a tolerance");
        Assert.All(core.Checks, check => Assert.True(Math.Abs(check.Difference!.Value) <= 2 * check.Allowed, check.ToString()));
    }

    [Fact]
    public void Curves_and_losses_in_three_directions_give_the_reference_case_within_five_percent()
    {
        StringBuilder curves = new("angle_deg,b_t,h_a_per_m\n"), losses = new("angle_deg,frequency_hz,b_peak_t,loss_w_per_kg\n");
        foreach (double angle in (double[])[0, 55, 90])
        {
            foreach (double b in Steps(0.1, 0.1, 2.0))
            {
                Vec2 along = Vec2.FromAngle(double.DegreesToRadians(angle));
                var flux = new Phasor2(b * along, default);
                curves.AppendJoin(',', angle, b, H(b * along, default).Dot(along)).Append('\n');
                losses.AppendJoin(',', angle, 50, b, SinusoidalFlux.Dissipation(flux, Fundamental(flux), 50) / 7650).Append('\n');
            }
        }

        scratch.Write("bh.csv", curves.ToString());
        scratch.Write("loss.csv", losses.ToString());
        Solved core = Solve(
            ThreeLimb("bh_curve = 'bh.csv'\nloss_table = 'loss.csv'\nbertotti = { rotational_factor = 1 }", keepFormula: false));
        foreach (Comparison check in core.Checks.Where(check => check.Expected.Key == "loss.field_w"
            || check.Expected.Key.EndsWith("current_rms_a", StringComparison.Ordinal)))
        {
            output.WriteLine($"{check.Expected.Key}: {check.Difference / check.Expected.Value:P2}");
            Near.Relative(check.Expected.Value, check.Actual!.Value, 0.05); // The product's stated accuracy.
        }

        Near.Relative(core["loss.field_w"], core["loss.core_w"], 0.005);
    }

    [Fact]
    public void Newton_converges_far_past_the_end_of_a_table_and_says_how_much_steel_went_there()
    {
        Solved core = Solve(TableCase(Rows(Steps(0.2, 0.2, 1.6), Steps(0, 30, 150), Steps(0, 0.25, 1))), "volts=140");
        Assert.InRange(core["probes.limb.b_max_t"], 2.0, 2.2);
        Assert.Contains(core.Warnings, warning => warning.Contains("E&S table", StringComparison.Ordinal)
            && warning.Contains("limb_a", StringComparison.Ordinal) && warning.Contains('%'));
    }

    [Fact]
    public void A_grain_oriented_core_converges_at_1_9_tesla_rotates_in_its_T_joints_and_loses_less_mitred()
    {
        string path = scratch.Write("core.toml", Template.Find("three-limb").Text);
        Solved mitred = Solve(path, "grade=B30P105", "flux_density=1.9");
        Solved butt = Solve(path, "grade=B30P105", "flux_density=1.9", "joint=butt");
        output.WriteLine($"mitred {mitred["loss.core_w_per_kg"]:F3}, butt {butt["loss.core_w_per_kg"]:F3} W/kg, "
            + $"α {mitred["probes.t_joint.alpha"]:F3}");
        Assert.True(mitred["loss.core_w"] < 0.95 * butt["loss.core_w"]);
        Assert.True(Math.Abs(mitred["probes.t_joint.alpha"]) > 0.1 && Math.Abs(mitred["probes.limb.alpha"]) < 0.01);
        Assert.Contains(mitred.Warnings, warning => warning.Contains("loss table", StringComparison.Ordinal)
            && warning.Contains("limb_b", StringComparison.Ordinal));
    }

    [Fact]
    public void A_grade_and_its_synthesised_table_give_the_same_core()
    {
        Material grade = MaterialReader.Resolve("M330-35A");
        Solved direct = Solve(ThreeLimb("grade = 'M330-35A'", keepFormula: false), "volts=95", "frequency=45",
            "materials.steel.thickness_mm=0.35", "materials.steel.resistivity=4.2e-7");
        Solved tabled = Solve(TableCase(EsSynthesis.Rows(grade, 45, EsSynthesis.Grid(grade, new()))), "volts=95", "frequency=45");
        Near.Relative(direct["loss.core_w"], tabled["loss.core_w"], 0.005); // The table's spline.
        Near.Relative(direct["windings.A.current_rms_a"], tabled["windings.A.current_rms_a"], 0.005);
        Assert.Contains(direct.Warnings, warning => warning.Contains("45 Hz", StringComparison.Ordinal)
            && warning.Contains("limb_a", StringComparison.Ordinal));
    }

    private sealed record Solved(IReadOnlyList<string> Warnings, IReadOnlyList<ResultValue> Keys, Comparison[] Checks)
    {
        public double this[string key] =>
            Comparison.Of(new(key, 0, null, null, default), Keys).Actual ?? throw new KeyNotFoundException(key);
    }
}
