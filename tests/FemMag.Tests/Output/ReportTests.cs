using System.Globalization;
using System.Text.Json.Nodes;
using FemMag.Analysis;
using FemMag.Files;
using FemMag.Output;
using FemMag.Tests.Support;

namespace FemMag.Tests.Output;

public sealed class ReportTests : IDisposable
{
    private const string MapTools = """
        const part = name => document.getElementById("map-" + name);
        const canvas = part("canvas"), box = canvas.getBoundingClientRect();
        const at = (dx, dy) =>
            ({ clientX: box.left + box.width / 2 + dx, clientY: box.top + box.height / 2 + dy, bubbles: true });
        const send = (type, dx, dy) => canvas.dispatchEvent(new PointerEvent(type, at(dx, dy)));
        const read = (dx, dy) => (send("pointermove", dx, dy), Object.fromEntries(
          [...part("values").rows].map(row => [...row.cells].map(cell => cell.textContent))));
        const colour = () =>
            canvas.getContext("2d").getImageData(canvas.width / 2 - 60, canvas.height / 2 - 60, 1, 1).data.join();
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void A_map_of_200000_elements_pans_zooms_switches_and_reads_out()
    {
        SolveResult result = Synthesised.Sinusoidal(cells: 316, Synthesised.Awkward);
        Assert.True(result.Map.Value.Mesh.TriangleCount > 200_000);
        JsonNode seen = Browser.Run(Report(result), MapTools + """
            const centre = read(0, 0), ellipse = part("ellipse").firstElementChild.getBBox(), colours = new Set();
            for (const option of part("layer").options) {
              option.selected = true;
              part("layer").dispatchEvent(new Event("change"));
              await frame();
              colours.add(colour());
            }
            const start = read(0, -100), far = read(0, -150);
            canvas.dispatchEvent(new WheelEvent("wheel", { ...at(0, -100), deltaY: -Math.LN2 / 0.002 }));
            await frame();
            const anchor = read(0, -100), zoomed = read(0, -200);
            send("pointerdown", 0, -100); send("pointermove", 50, 80); send("pointerup", 50, 80);
            await frame();
            const panned = read(50, 80);
            part("reset").click();
            await frame();
            return { centre, start, far, anchor, zoomed, panned, reset: read(0, -100), ratio: ellipse.height / ellipse.width,
              layers: [...part("layer").options].map(option => option.value), colours: colours.size, ran: window.ran ?? 0,
              images: document.images.length, title: document.querySelector("h1").textContent, text: document.body.innerText };
            """);

        // An element is 0.003 T high, and a pixel less.
        const double Element = 0.006;
        Assert.Equal(1.5, Figure(seen["centre"], "B max"), Element);
        Assert.Equal(2.25, Figure(seen["centre"], "Core loss"), 3 * Element);
        Assert.Equal(1.0 / 6, Figure(seen["centre"], "Axis ratio α"), Element);
        Assert.Equal(1.0 / 6, (double)seen["ratio"]!, Element);
        Assert.InRange(Figure(seen["start"], "B max"), 1.6, 1.9);
        Assert.All(new[] { "anchor", "panned", "reset" }, step =>
            Assert.Equal(Figure(seen["start"], "B max"), Figure(seen[step], "B max"), Element));
        Assert.Equal(Figure(seen["far"], "B max"), Figure(seen["zoomed"], "B max"), Element);
        Assert.Superset(
            new HashSet<string> { "core_loss", "bertotti_hysteresis", "bertotti_eddy", "b_max", "theta", "alpha" },
            seen["layers"]!.AsArray().Select(layer => (string)layer!).ToHashSet());
        Assert.InRange((int)seen["colours"]!, 4, 11);

        Assert.Equal(Synthesised.Awkward, (string)seen["centre"]!["Region"]!);
        Assert.Equal($"Bar {Synthesised.Awkward[..^1]}\uFFFD", (string)seen["title"]!);
        Assert.Equal((0, 0), ((int)seen["ran"]!, (int)seen["images"]!));
        Assert.All(new[] { "A warning about", "Synthesised figures for", "0.12%", "17.85 W" }, words =>
            Assert.Contains(words, (string)seen["text"]!));
    }

    [SkippableFact]
    public void A_static_map_has_flux_lines_and_no_losses()
    {
        JsonNode seen = Browser.Run(Report(Synthesised.Static()), MapTools + """
            return [[...part("layer").options].map(option => option.value).join(), part("flux").checked, read(0, 0).Material];
            """);
        Assert.Equal("""["b_max,theta",true,"A"]""", seen.ToJsonString());
    }

    [SkippableFact]
    public void A_table_sorts_numbers_by_value_and_keeps_blanks_last()
    {
        var table = new TextTable(["grade", "loss"], [["b", "10"], ["d", ""], ["a", "9"], ["c", "-1.5e-4"]]);
        AtomicFile.WriteText(scratch["table.html"], writer => HtmlPage.Write(writer, "Study", "", page => page.Table(table)));
        JsonNode orders = Browser.Run(scratch["table.html"], """
            const buttons = document.querySelectorAll("th button"), body = document.querySelector("tbody");
            return [1, 1, 0].map(
                column => (buttons[column].click(), [...body.rows].map(row => row.cells[0].textContent).join("")));
            """);
        Assert.Equal("""["cabd","bacd","abcd"]""", orders.ToJsonString());
    }

    private static double Figure(JsonNode? values, string label) =>
        double.Parse(((string)values![label]!).Split(' ')[0], CultureInfo.InvariantCulture);

    private string Report(SolveResult result)
    {
        AtomicFile.WriteText(scratch["report.html"], writer => SolveReport.Write(new(result), new(result), writer));
        return scratch["report.html"];
    }
}
