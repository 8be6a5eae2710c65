using System.Numerics;
using System.Text.Json.Nodes;
using FemMag.Analysis;
using FemMag.Output;
using FemMag.Tests.Support;

namespace FemMag.Tests.Output;

public sealed class ResultKeysTests
{
    // Closed forms, so only round-off is left.
    private const int Digits = 10;

    private static double? Value(SolveResult result, string key) =>
        ResultKeys.Flatten(result).Single(value => value.Key == key).Number;

    [Theory]
    [InlineData("converged", 1)]
    [InlineData("iterations", 7)]
    [InlineData("warnings", 1)]
    [InlineData("mesh.elements", 240)]
    [InlineData("mesh.unknowns", 1234)]
    [InlineData("loss.core_w", Synthesised.CoreLoss)]
    [InlineData("loss.core_w_per_kg", 7.0 / 3)]
    [InlineData("loss.field_w", 9)]
    [InlineData("loss.bertotti.hysteresis_w", 0.5 * Synthesised.CoreLoss)]
    [InlineData("loss.bertotti.eddy_w", 0.3 * Synthesised.CoreLoss)]
    [InlineData("loss.bertotti.excess_w", 0.2 * Synthesised.CoreLoss)]
    [InlineData("loss.cauer.total_w", 1.1 * Synthesised.CoreLoss)]
    [InlineData("regions.A.loss.bertotti.total_w", Synthesised.CoreLoss)]
    [InlineData("energy_j", 0.04)]
    [InlineData("windings.A.current_rms_a", 2)]
    [InlineData("windings.A.voltage_rms_v", 10)]
    [InlineData("windings.A.current_phase_deg", -60)]
    [InlineData("windings.A.power_w", 10)]
    [InlineData("windings.A.reactive_power_var", 17.320508075688775)]
    [InlineData("windings.A.flux_linkage_wb", 0.04242640687119285)]
    [InlineData("probes.A.b_max_t", 1.5)]
    [InlineData("probes.A.theta_deg", 0)]
    [InlineData("probes.A.alpha", 1.0 / 6)]
    [InlineData("probes.A.b_t", 1.3686215693170993)]
    [InlineData("no_load.exciting_va_per_kg", 20 / Synthesised.Mass)]
    [InlineData("error_estimate.loss", 0.0012)]
    public void Sinusoidal_figures_follow_their_definitions(string key, double expected) =>
        Assert.Equal(expected, Value(Synthesised.Sinusoidal(), key)!.Value, Digits);

    [Theory]
    [InlineData("windings.A.current_rms_a", 3.6742346141747673)]
    [InlineData("windings.A.current_peak_a", 8)]
    [InlineData("windings.A.current_dc_a", 1)]
    [InlineData("windings.A.current_thd_percent", 75)]
    [InlineData("windings.A.power_w", 2 + 20 - 3)]
    [InlineData("windings.A.line_current_peak_a", 7)]
    [InlineData("probes.A.b_max_t", 1.5)]
    [InlineData("torque.mean_nm", 2)]
    [InlineData("torque.ripple_nm", 2)]
    public void Distorted_figures_count_DC_and_every_harmonic(string key, double expected) =>
        Assert.Equal(expected, Value(Synthesised.Distorted(), key)!.Value, Digits);

    [Theory]
    [InlineData("windings.A.current_rms_a", 3)]
    [InlineData("windings.A.current_dc_a", -3)]
    [InlineData("windings.A.power_w", 18)]
    [InlineData("windings.A.flux_linkage_wb", -0.5)]
    [InlineData("probes.A.b_t", 1)]
    [InlineData("probes.A.bx_t", -0.6)]
    [InlineData("probes.A.theta_deg", 126.86989764584402)]
    [InlineData("coenergy_j", 0.05)]
    public void Static_figures_keep_their_sign_and_have_no_root_of_two(string key, double expected) =>
        Assert.Equal(expected, Value(Synthesised.Static(), key)!.Value, Digits);

    [Fact]
    public void A_figure_with_no_value_is_null()
    {
        SolveResult result = Synthesised.Distorted() with { Energy = double.NaN };
        Assert.Null(Value(result, "windings.open.current_thd_percent"));
        Assert.Null(Value(Synthesised.Static(), "loss.core_w_per_kg"));
        Assert.Null(JsonNode.Parse(ResultJson.Text(result))!["energy_j"]);
    }

    [Fact]
    public void A_square_voltage_has_no_peak_but_its_triangular_current_has()
    {
        int[] orders = [.. Enumerable.Range(0, 250).Select(k => 2 * k + 1)];
        Complex[] square = [.. orders.Select(n => new Complex(0, 4 / (Math.PI * n)))];
        Complex[] triangle = [.. orders.Select(n => new Complex(8 / Math.Pow(Math.PI * n, 2), 0))];
        SolveResult plain = Synthesised.Sinusoidal(), result = plain with
        {
            Device = plain.Device with { Windings = [new() { Name = "A", Sides = [], Voltage = new([], Broadband: true) }] },
            Orders = orders,
            Windings = [new("A", triangle, square, triangle)],
            Probes = [],
        };
        Assert.Null(Value(result, "windings.A.voltage_peak_v"));

        // The orders above 499 would add 8e-4.
        Near.Relative(1, Value(result, "windings.A.current_peak_a")!.Value, 1e-3);
    }

    [Fact]
    public void Every_dotted_key_is_a_path_to_the_same_value_in_the_JSON()
    {
        SolveResult result = Synthesised.Distorted();
        JsonNode json = JsonNode.Parse(ResultJson.Text(result))!;
        JsonNode? At(string key) => key.Split('.').Aggregate((JsonNode?)json, (node, name) => node![name]);
        Assert.All(ResultKeys.Flatten(result).SkipLast(1), value => Assert.Equal(value.Text, At(value.Key)?.ToString() ?? ""));
        Assert.Equal(1, (int)json["format"]!);
        Assert.Equal(["A"], json["regions"]!.AsObject().Select(region => region.Key));
    }

    [Fact]
    public void Only_the_printed_JSON_has_timings()
    {
        var printed = new StringWriter();
        ResultJson.Write(Synthesised.Sinusoidal(), printed);
        Assert.Equal(0.25, (double)JsonNode.Parse(printed.ToString())!["timing"]!["mesh_s"]!);
        Assert.DoesNotContain("timing", ResultJson.Text(Synthesised.Sinusoidal()));
    }

    [Fact]
    public void Any_name_survives_the_JSON() => Assert.NotNull(
        JsonNode.Parse(ResultJson.Text(Synthesised.Sinusoidal(name: Synthesised.Awkward)))!["windings"]![Synthesised.Awkward]);

    [Fact]
    public void The_docs_name_every_key()
    {
        string docs = File.ReadAllText(Repository.File("docs/results.md"));
        SolveResult[] results = [Synthesised.Distorted(), Synthesised.Static()];
        IEnumerable<string> keys = results.SelectMany(ResultKeys.Flatten).Select(value => value.Key);
        Assert.All(keys.Select(key => key.Split('.')[^1].Replace("line_current", "current")), name =>
            Assert.Matches($"[`.]{name}`", docs));
    }

    [Theory]
    [InlineData(25)]
    [InlineData(1500)]
    public void The_peak_is_found_between_the_samples(int highest)
    {
        // Cosines that all crest at ωt = 1 add up there. The long series goes through the FFT.
        int[] orders = [.. Enumerable.Range(1, highest)];
        var signal = new Signal(orders, [.. orders.Select(n => Complex.FromPolarCoordinates(1, -n))]);
        Near.Relative(highest, signal.Peak, 1e-9);
        Assert.Equal(signal.At(Math.Tau * 5 / signal.SampleCount), signal.Samples(signal.SampleCount)[5], 8);
    }

    [Fact]
    public void The_summary_gives_the_headline_and_keeps_control_characters_off_the_terminal()
    {
        var text = new StringWriter { NewLine = "\n" };
        ConsoleSummary.Write(Synthesised.Sinusoidal(name: Synthesised.Awkward), text);
        Assert.Matches(@"Core loss +17\.85 W +2\.333 W/kg; model: bertotti", text.ToString());
        Assert.Matches(@"10\.00 +2\.000 +-60\.0 +10\.00 +17\.32", text.ToString());
        Assert.Contains("Synthesised figures for", text.ToString());
        Assert.Contains("warning: A warning about", text.ToString());
        Assert.DoesNotContain('\u001b', text.ToString());
    }

    [Theory]
    [InlineData(9.99996, "10.00")]
    [InlineData(-0.00123449, "-0.001234")]
    [InlineData(123456.7, "123457")]
    [InlineData(1.5e-7, "1.500e-7")]
    [InlineData(double.NaN, "-")]
    public void Figures_have_four_digits(double value, string expected) => Assert.Equal(expected, Figures.Of(value));
}
