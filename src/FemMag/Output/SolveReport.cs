using FemMag.Analysis;
using FemMag.Materials;

namespace FemMag.Output;

/// <summary>The HTML report of one solve.</summary>
internal static class SolveReport
{
    public static void Write(MapScene scene, Traces traces, TextWriter output)
    {
        SolveResult result = scene.Result;
        HtmlPage.Write(output, Summary.Title(result.Device), Summary.Method(result), page =>
        {
            page.Warnings(result.Warnings);
            page.Figures(Summary.Lines(result));
            page.Heading("Map");
            page.Include("map.html");
            AddTable(page, "Windings", Summary.Windings(result));
            AddTable(page, "Regions", Summary.Regions(result));
            AddTable(page, "Probes", Summary.Probes(result));
            foreach (TracePlot plot in traces.Plots)
            {
                page.Heading(plot.Heading);
                page.Charts(plot.Panels);
            }

            AddMaterials(page, ResultDocument.Materials(result.Device));
            ReportMap.Add(page, scene);
        });
    }

    private static void AddTable(HtmlPage page, string heading, TextTable table)
    {
        if (table.Rows.Length > 0)
        {
            page.Heading(heading);
            page.Table(table);
        }
    }

    private static void AddMaterials(HtmlPage page, Material[] materials)
    {
        if (materials.Length > 0)
        {
            page.Heading("Materials and their sources");
        }

        foreach (Material material in materials)
        {
            page.Subheading(material.Name);
            page.List(material.Provenance.Count > 0 ? material.Provenance : ["As given in the case, which names no source."]);
        }
    }
}
