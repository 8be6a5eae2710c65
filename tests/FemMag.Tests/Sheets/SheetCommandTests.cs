using System.Text.Json.Nodes;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Output;
using FemMag.Sheets;
using FemMag.Tests.Support;

namespace FemMag.Tests.Sheets;

public sealed class SheetCommandTests : IDisposable
{
    private static readonly string Linear = Repository.File("tests/sheets/linear.toml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Points_come_back_in_order_with_their_errors_and_files()
    {
        string points =
            scratch.Write("points.csv", "frequency_hz,b_peak_t,loss_w_per_kg\n5000,0.5,141.21\n50,0.5,\n50,0,\n1000,0.5,10\n");
        JsonNode json = Command.Femmag("sheet", Linear, "--model", "cauer,bertotti", "--stages", "4", "--points", points,
            "--json", "--out", scratch["out"]).Json();
        Assert.Equal([5000, 50, 50, 1000], json["points"]!.AsArray().Select(point => (double)point!["frequency_hz"]!));
        Near.Relative(191.26, (double)json["points"]![0]!["h_peak_a_per_m"]!, 0.005);
        Assert.Equal(4, (int)json["points"]![0]!["stages"]!);
        Assert.Null(json["points"]![1]!["error"]);
        Assert.Equal(0, (double)json["points"]![2]!["loss_w_per_kg"]!);
        Near.Relative(1 - 0.85249, (double)json["models"]!["bertotti"]!["worst_error"]!, 1e-3);
        Assert.Null(json["models"]!["bertotti"]!["points"]![0]!["h_peak_a_per_m"]);
        Assert.Equal(9, File.ReadAllLines(scratch["out/sheet-points.csv"]).Length);
        Assert.True(File.Exists(scratch["out/sheet-loss.png"]) && File.Exists(scratch["out/sheet-loop.png"]));
    }

    [Fact]
    public void A_sinusoid_with_uneven_steps_and_a_late_start_matches_the_reference()
    {
        IEnumerable<double> times = Enumerable.Range(0, 401).Select(i => i / 400.0)
            .Select(s => s + 0.08 * Math.Sin(Math.Tau * s));
        string file = scratch.Write("wave.csv",
            "time_s,b_t\n" + string.Concat(times.Select(t => $"{7 + t / 1000:R},{0.5 * Math.Sin(Math.Tau * t + 1):F7}\n")));
        JsonNode json = Command.Femmag("sheet", Linear, "--model", "cauer", "--waveform", file, "--json").Json();
        Near.Relative(8.5249, (double)json["loss_w_per_kg"]!, 0.005);
        Near.Relative(75.45, (double)json["h_peak_a_per_m"]!, 0.005);
    }

    [Fact]
    public void A_written_waveform_reads_back_as_a_waveform_and_as_a_measured_loop()
    {
        Outcome first = Command.Femmag(
            "sheet", "NO20-1200H", "--fit-up-to", "400", "--model", "cauer", "--model", "classical", "--frequency", "1000",
                "--b-peak", "1", "--bias", "0.2",
            "--harmonic", "5:0.3:40", "--out", scratch["out"]);
        Assert.Contains("outside the 50 to 400 Hz", first.Error);
        string file = scratch["out/sheet-waveform.csv"];
        JsonNode json = Command.Femmag(
            "sheet", "NO20-1200H", "--fit-up-to", "400", "--model", "cauer,segmented", "--waveform", file, "--measured", file,
                "--json").Json();

        // The same model on the same steps differs only by the trapezoidal rule.
        Assert.InRange((double)json["error"]!, -0.003, 0.003);
        Assert.InRange((double)json["h_mad"]!, 0, 1e-3);
        Assert.InRange((double)json["models"]!["segmented"]!["h_mad"]!, 0.01, 0.5);
        Assert.Equal(0.2, (double)json["b_mean_t"]!, 1e-9);
    }

    [Theory]
    [InlineData("0,0\n0.005,1\n0.015,-1\n0.02,0.3\n", 5, "does not close")]
    [InlineData("0,0\n0.015,1\n0.005,-1\n0.02,0\n", 4, "time runs backward")]
    [InlineData("0,0\n0.005,1\n0.005,-1\n0.02,0\n", 4, "cannot jump")]
    [InlineData("0,0\n0.005,1\n0.015,-2.6\n0.02,0\n", 4, "can carry")]
    [InlineData("0,0\n0.02,0\n", 3, "at least three rows")]
    public void A_bad_waveform_is_refused_at_its_line(string rows, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(
            () => SheetTables.Waveform(scratch.Write("wave.csv", $"time_s,b_t\n{rows}"), Steels.No20, []));
        Assert.Equal(line, error.Where.Line);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(6, false)]
    public void A_dense_record_with_too_few_digits_is_warned_of(int decimals, bool warned)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 5001)
            .Select(i => $"{i},{Math.Round(Math.Sin(Math.Tau * i / 5000), decimals)}\n");
        List<string> warnings = [];
        SheetTables.Waveform(scratch.Write("wave.csv", $"time_s,b_t\n{string.Concat(rows)}"), Steels.No20, warnings);
        Assert.Equal(warned, warnings.Any(warning => warning.Contains("noise or rounding", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(50, false)]
    [InlineData(5000, true)]
    public void Segmented_warns_where_the_skin_effect_saturates_the_surface(double frequency, bool warned)
    {
        var study =
            SheetStudy.OfPoints(Steels.Saturating, [SheetModels.Named("segmented")], [new(frequency, 1.5, 0, null, default)], []);
        Assert.Equal(warned, study.Warnings.Any(warning => warning.Contains("saturates the surface", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_voltage_may_jump()
    {
        SampledPeriod period =
            WaveformFile.Read(scratch.Write("v.csv", "time_s,voltage_v\n1,5\n2,5\n2,-5\n3,-5\n3,5\n"), "voltage_v", default);
        Assert.Equal(2, period.Period);
        Assert.Equal([5, 5, -5, -5, 5], period.Values);
    }

    [Theory]
    [InlineData("", "in one way")]
    [InlineData("--frequency 50 --b-peak 1 --model couer", "one of classical, cauer")]
    [InlineData("--frequency 50 --b-peak 1 --model segmented --stages 2", "belongs to --model cauer")]
    [InlineData("--frequency 50 --b-peak 1 --duty 0.3", "does not go with")]
    [InlineData("--frequency 50 --b-peak 1 --shape pwm --carrier 1030", "The nearest is 1050 Hz")]
    [InlineData("--frequency 50 --b-peak 1.5 --bias 1.5", "can carry")]
    [InlineData("--frequency 50 --b-peak 1 --harmonic 2.5:0.1", "ORDER:SHARE")]
    public void Bad_options_are_bad_input(string options, string cause)
    {
        Outcome outcome =
            Command.Femmag(["sheet", Linear, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--json"]);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(cause, outcome.Error);
    }
}
