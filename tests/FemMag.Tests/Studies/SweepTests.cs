using System.Text.Json.Nodes;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Plotting;
using FemMag.Studies;
using FemMag.Tests.Support;

namespace FemMag.Tests.Studies;

public sealed class SweepTests : IDisposable
{
    private readonly StudyBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_grid_agrees_with_separate_solves()
    {
        bench.Run("volts=8:14:3", "radius=50,55");
        Assert.Equal(["volts", "radius", "status"], bench.Table()[0][..3]);
        Assert.Equal(["8 50 ok", "8 55 ok", "11 50 ok", "11 55 ok", "14 50 ok", "14 55 ok"],
            bench.Table()[1..].Select(row => string.Join(' ', row[..3])));
        foreach ((string[] row, string loss) in bench.Table().Skip(1).Zip(bench.Column("loss.core_w")))
        {
            SolveResult alone = Simulation.Run(ModelFile.Load(bench.Case, [new("volts", row[0]), new("radius", row[1])]).Device);
            Near.Relative(alone.Core.CoreLoss, StudyBench.Number(loss), 1e-5); // The promise; Newton stops at 1e-7.
        }
    }

    [Fact]
    public void A_table_of_points_may_name_materials_and_a_failed_point_stops_no_other()
    {
        string points = bench.Scratch.Write(
            "points.csv", "steel;volts;radius\nsteel.toml;7,5;50\nsteel.toml;8;-1\nM400-50A;9;50\nM400;9;50\n");
        Outcome outcome = bench.Sweep("--points", points, "--json");
        Assert.Equal(1, outcome.ExitCode);
        string[] statuses = bench.Column("status");
        Assert.Equal(["ok", "ok"], [statuses[0], statuses[2]]);
        Assert.Contains("radius", statuses[1]);
        Assert.Contains("M400", statuses[3]);
        Assert.Contains("<h3>M400-50A", File.ReadAllText(Path.Combine(bench.Out, "study.html")));
        Near.Relative(7.5, (double)JsonNode.Parse(outcome.Output)!["points"]![0]!["windings.W.voltage_rms_v"]!, 1e-6);
    }

    [Fact]
    public void A_result_that_only_some_points_have_gets_its_column()
    {
        bench.Run("probes={ a = [40, 0] },{ b = [0, 40] }");
        Assert.Equal(["0.04", ""], bench.Column("probes.a.x_m"));
        Assert.Equal(["", "0.04"], bench.Column("probes.b.y_m"));
    }

    [Fact]
    public void A_failed_solve_is_redone_only_on_request()
    {
        bench.Run("probes.p=[40, 0],[400, 0]");
        Assert.Contains("outside", bench.Column("status")[1]);
        bench.Run("probes.p=[40, 0],[400, 0]");
        Assert.Equal(2, bench.Solves);
        Assert.Equal(1, bench.SweepHere("--vary", "probes.p=[40, 0],[400, 0]", "--retry"));
        Assert.Equal(3, bench.Solves);
    }

    [Fact]
    public void Only_a_sweep_of_frequency_warns_of_coefficients_that_have_none()
    {
        Assert.DoesNotContain(bench.Run("frequency=50").Warnings, warning => warning.Contains("frequency squared"));
        Assert.Single(bench.Run("frequency=50,60").Warnings, warning => warning.Contains("frequency squared"));
        Assert.All(bench.Column("warnings"), cell => Assert.Contains("frequency squared", cell));
    }

    [Fact]
    public void A_key_that_changes_nothing_is_pointed_out() =>
        Assert.StartsWith(
            "Varying name ", Assert.Single(bench.Run("volts=2,3", "name=a,b").Warnings, warning => warning.Contains("Varying")));

    [Fact]
    public void Names_stay_text_in_the_table_and_columns_stay_distinct()
    {
        bench.Run("name==1+1,\"@a,b\"", "mesh.order=1");
        Assert.Equal(["'=1+1", "'@a,b"], bench.Column("title"));
        Assert.Equal("'=1+1", bench.Column("name")[0]);
        Assert.Equal(bench.Table()[0].Distinct(), bench.Table()[0]);
    }

    [Fact]
    public void A_sweep_of_one_key_plots_the_loss_terms()
    {
        bench.Scratch.Write("ring.toml", StudyBench.Ring.Replace("steel.toml", "M400-50A"));
        Chart terms = Assert.Single(
            new StudyCharts(bench.Run("frequency=50,100,200")).All, chart => chart.Y.Label == StudyDigest.LossTerms);
        Assert.Equal(["hysteresis", "eddy", "excess", "total"], terms.Series.Select(series => series.Name));
        Assert.Equal([50, 100, 200], terms.Series[1].X);
        Assert.Equal(bench.Column("loss.bertotti.eddy_w").Select(StudyBench.Number), terms.Series[1].Y);
    }

    [SkippableFact]
    public void The_report_plots_sorts_and_keeps_names_as_text()
    {
        const string Name = "</title><img src=x onerror=alert(1)>&amp;";
        bench.Run("volts=9,12,3", $"name={Name},plain", "depth=20,-1");
        JsonNode page = Browser.Run(Path.Combine(bench.Out, "study.html"), """
            const loss = [...document.querySelectorAll("th")].find(heading => heading.textContent === "Core loss (W)");
            loss.click();
            const rows = [...document.querySelectorAll("tbody tr")];
            return {
              title: document.querySelector("h1").textContent,
              images: document.images.length,
              volts: rows.filter(row => row.cells[3].textContent === "ok").map(row => row.cells[0].textContent).join(),
              last: rows.at(-1).cells[3].textContent,
              plot: document.querySelector("svg").textContent,
              warnings: document.querySelector(".warnings").textContent,
            };
            """);
        Assert.Equal(Name, (string)page["title"]!);
        Assert.Equal(0, (int)page["images"]!);
        Assert.Equal("3,3,9,9,12,12", (string)page["volts"]!);
        Assert.Equal("failed", (string)page["last"]!);
        Assert.Contains("Core loss (W)", (string)page["plot"]!);
        Assert.Contains("Failed at 6 points", (string)page["warnings"]!);
    }
}
