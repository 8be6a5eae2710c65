using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using FemMag.Analysis;
using FemMag.Foundation;
using FemMag.Output;
using FemMag.Tests.Support;
using Microsoft.VisualBasic.FileIO;

namespace FemMag.Tests.Output;

public sealed class ResultFolderTests : IDisposable
{
    private static readonly ExportOptions Everything = new(Vtu: true, ElementCsv: true);
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_later_solve_removes_what_it_does_not_write_but_nothing_of_the_user()
    {
        scratch.Write("notes.txt", "mine");
        IReadOnlyList<string> written = ResultFolder.Write(Synthesised.Distorted(), scratch.Folder, Everything);
        Assert.Equal(13, written.Count(File.Exists));
        File.AppendAllText(scratch["torque.csv"], "my own sums");

        ResultFolder.Write(Synthesised.Static(), scratch.Folder, new());
        Assert.Equal([".femmag-files", "flux-map.png", "notes.txt", "report.html", "result.json", "torque.csv"], Contents().Keys);
    }

    [Fact]
    public void A_file_that_only_has_the_name_of_a_result_is_kept()
    {
        scratch.Write("elements.csv", "mine");
        ResultFolder.Write(Synthesised.Static(), scratch.Folder, new());
        Assert.Equal("mine", File.ReadAllText(scratch["elements.csv"]));
    }

    [Fact]
    public void What_a_killed_run_left_is_cleared_once_it_is_old()
    {
        scratch.Write(".femmag-staging-old/report.html", "half");
        scratch.Write(".femmag-staging-busy/report.html", "half");
        Directory.SetLastWriteTimeUtc(scratch[".femmag-staging-old"], DateTime.UtcNow.AddDays(-1));
        ResultFolder.Write(Synthesised.Static(), scratch.Folder, new());
        Assert.Equal([scratch[".femmag-staging-busy"]], Directory.GetDirectories(scratch.Folder));
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        string input = scratch.Write("waveforms.csv", "mine");
        Assert.Throws<InputException>(
            () => ResultFolder.Write(Synthesised.Sinusoidal(), scratch.Folder, new() { InputFiles = [input] }));
        Assert.Equal("mine", File.ReadAllText(input));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_earlier_set_whole()
    {
        ResultFolder.Write(Synthesised.Static(), scratch.Folder, new());
        SortedDictionary<string, string> before = Contents();
        OutputFile[] files = [OutputFile.Text("report.html", text => text.Write("new")),
            new("result.json", _ => throw new IOException("disk full"))];
        InputException error = Assert.Throws<InputException>(() => OutputFolder.Replace(scratch.Folder, files));
        Assert.Equal($"{scratch.Folder}: cannot be written: disk full", error.Message);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_bad_input() => Assert.Contains(
        "is a file",
        Assert.Throws<InputException>(() => ResultFolder.Write(Synthesised.Static(), scratch.Write("out", ""), new())).Message);

    [Fact]
    public void Every_file_is_the_same_with_a_decimal_comma()
    {
        ResultFolder.Write(Synthesised.Distorted(), scratch.Folder, Everything);
        SortedDictionary<string, string> plain = Contents();
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = comma;
        try
        {
            ResultFolder.Write(Synthesised.Distorted(), scratch.Folder, Everything);
        }
        finally
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        }

        Assert.Equal(plain, Contents());
    }

    [Fact]
    public void The_waveforms_hold_one_closed_period_and_the_spectrum_its_peaks()
    {
        ResultFolder.Write(Synthesised.Distorted(), scratch.Folder, new());
        double[] times = Column("waveforms.csv", "time_s"), current = Column("waveforms.csv", "windings.A.current_a");
        Assert.Equal((0, 0.02), (times[0], times[^1]));
        Assert.All(times.Zip(current), row => Assert.Equal(
            1 + 4 * Math.Cos(100 * Math.PI * row.First) + 3 * Math.Cos(300 * Math.PI * row.First), row.Second, 1e-10));
        Assert.Equal([0, 50, 150], Column("spectrum.csv", "frequency_hz"));
        Assert.Equal([2, 10, 2], Column("spectrum.csv", "windings.A.voltage_peak_v"));
        Assert.Equal([0, 0, 180], Column("spectrum.csv", "windings.A.voltage_phase_deg"));
        Assert.Equal([1, 2, 3, 2, 1], Column("torque.csv", "torque_nm"));
    }

    [Fact]
    public void The_elements_add_up_to_the_core_loss_and_their_names_stay_text()
    {
        ResultFolder.Write(Synthesised.Sinusoidal(name: Synthesised.Awkward), scratch.Folder, Everything);

        // The centroid rule misses the mean of B² by 1/1800 on this mesh.
        Near.Relative(Synthesised.CoreLoss, Column("elements.csv", "core_loss_w").Sum(), 3e-4);
        Assert.Equal(["", $"'{Synthesised.Awkward}"], Rows("elements.csv").Skip(1).Select(row => row[1]).Distinct());
        Assert.Equal("VTKFile", XDocument.Load(scratch["field.vtu"]).Root!.Name);
    }

    [Fact]
    public void The_elements_of_a_real_solve_add_up_to_its_core_loss()
    {
        string ring = Repository.File("cases/ring-linear.toml");
        JsonNode result = Command.Femmag("solve", ring, "--json", "--elements", "--out", scratch.Folder).Json();

        // The same terms in another order.
        Near.Relative((double)result["loss"]!["core_w"]!, Column("elements.csv", "core_loss_w").Sum(), 1e-12);
    }

    [Theory]
    [InlineData("yoke", "yoke")]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData(" -2+3", "' -2+3")]
    [InlineData("@a", "'@a")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("6\" limb\n", "\"6\"\" limb\n\"")]
    public void A_text_cell_never_starts_a_formula(string words, string cell) => Assert.Equal(cell, Csv.Text(words));

    [SkippableFact]
    public void Meshio_reads_the_VTU_file()
    {
        string python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : Repository.Tool("python3");
        Skip.If(Command.Run(python, "-c", "import meshio").ExitCode != 0, "meshio is not installed");
        SolveResult result = Synthesised.Sinusoidal(name: Synthesised.Awkward);
        ResultFolder.Write(result, scratch.Folder, Everything);
        const string Script = """
            import json, sys, meshio
            grid = meshio.read(sys.argv[1])
            cells = {name: blocks[0] for name, blocks in grid.cell_data.items()}
            centroid_y = grid.points[grid.cells_dict["triangle"]].mean(axis=1)[:, 1]
            misfit = abs(cells["b_re_t"][:, 0] - (1 + 10 * centroid_y))[cells["region"] == 0].max()
            print(json.dumps([len(centroid_y), (cells["core_loss_w_per_m3"] * cells["steel_volume_m3"]).sum(), misfit]))
            """;
        double[] read =
            [.. Command.Run(python, "-c", Script, scratch["field.vtu"]).Json().AsArray().Select(value => (double)value!)];
        Assert.Equal(result.Elements, read[0]);
        Near.Relative(Column("elements.csv", "core_loss_w").Sum(), read[1], 1e-12);
        Assert.InRange(read[2], 0, 1e-12);
    }

    private SortedDictionary<string, string> Contents() => new(
        Directory.GetFileSystemEntries(scratch.Folder).ToDictionary(
            p => Path.GetFileName(p), p => Convert.ToBase64String(File.ReadAllBytes(p))),
        StringComparer.Ordinal);

    private List<string[]> Rows(string file)
    {
        using var parser = new TextFieldParser(scratch[file]) { Delimiters = [","], TrimWhiteSpace = false };
        var rows = new List<string[]>();
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }

    private double[] Column(string file, string name)
    {
        List<string[]> rows = Rows(file);
        return [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
    }
}
