using System.Globalization;
using FemMag.Plotting;
using static FemMag.Plotting.Markup;

namespace FemMag.Output;

/// <summary>
/// Writes a page that needs no other file and no network, piece by piece and in the house style. Every string given to it
/// stays text.
/// </summary>
internal sealed class HtmlPage
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

    private readonly TextWriter output;

    private HtmlPage(TextWriter output) => this.output = output;

    /// <summary>Writes a whole page, whose content <paramref name="fill"/> adds below the title.</summary>
    public static void Write(TextWriter output, string title, string subtitle, Action<HtmlPage> fill)
    {
        Version version = typeof(HtmlPage).Assembly.GetName().Version!;
        output.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}</title>
            <style>
            {Resource("page.css")}</style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            <p class="subtitle">{Escape(subtitle)}</p>

            """);
        var page = new HtmlPage(output);
        fill(page);
        page.Include("tables.js");
        output.Write($"<footer>FemMag {version.ToString(3)}</footer>\n</body>\n</html>\n");
    }

    public void Heading(string text) => output.Write($"<h2>{Escape(text)}</h2>\n");

    public void Subheading(string text) => output.Write($"<h3>{Escape(text)}</h3>\n");

    public void Paragraph(string text) => output.Write($"<p>{Escape(text)}</p>\n");

    public void List(IEnumerable<string> items) =>
        output.Write($"<ul>\n{string.Concat(items.Select(item => $"<li>{Escape(item)}</li>\n"))}</ul>\n");

    /// <summary>A box that stands out, or nothing where there are no warnings.</summary>
    public void Warnings(IReadOnlyCollection<string> warnings)
    {
        if (warnings.Count > 0)
        {
            output.Write("<section class=\"warnings\">\n");
            Subheading(warnings.Count == 1 ? "Warning" : "Warnings");
            List(warnings);
            output.Write("</section>\n");
        }
    }

    public void Figures(IEnumerable<SummaryLine> lines)
    {
        output.Write("<table class=\"figures\">\n");
        foreach ((string label, string value, string note) in lines)
        {
            output.Write($"<tr><th>{Escape(label)}</th><td>{Escape(value)}</td><td>{Escape(note)}</td></tr>\n");
        }

        output.Write("</table>\n");
    }

    /// <summary>A table that sorts by the heading that is clicked: by value where the cells are numbers.</summary>
    public void Table(TextTable table)
    {
        bool IsFigure(string cell) => cell is "" or "-" || double.TryParse(cell, CultureInfo.InvariantCulture, out _);
        string[] styles = [.. table.Header.Select((_, i) =>
            i < table.TextColumns || !table.Rows.All(row => IsFigure(row[i])) ? " class=\"text\"" : "")];
        output.Write("<div class=\"scroll\"><table class=\"sortable\">\n<thead><tr>");
        output.Write(string.Concat(table.Header.Select((name, i) => $"<th{styles[i]}><button>{Escape(name)}</button></th>")));
        output.Write("</tr></thead>\n<tbody>\n");
        foreach (string[] row in table.Rows)
        {
            output.Write($"<tr>{string.Concat(row.Select((cell, i) => $"<td{styles[i]}>{Escape(cell)}</td>"))}</tr>\n");
        }

        output.Write("</tbody></table></div>\n");
    }

    /// <summary>Charts side by side, as many to a row as the window has room for.</summary>
    public void Charts(IEnumerable<Chart> charts)
    {
        output.Write("<div class=\"charts\">\n");
        foreach (Chart chart in charts)
        {
            output.Write(Chart.Svg(chart));
        }

        output.Write("</div>\n");
    }

    /// <summary>Data that a script finds by <paramref name="id"/>.</summary>
    public void Data(string id, JsonTable data) =>
        output.Write($"<script type=\"application/json\" id=\"{Escape(id)}\">{Json.Text(data)}</script>\n");

    /// <summary>Binary data, in base64.</summary>
    public void Data(string id, ReadOnlySpan<byte> data)
    {
        output.Write($"<script type=\"application/octet-stream\" id=\"{Escape(id)}\">");
        output.Write(Convert.ToBase64String(data));
        output.Write("</script>\n");
    }

    /// <summary>Adds one of our own scripts or fragments from Output/Resources.</summary>
    public void Include(string resource) =>
        output.Write(Path.GetExtension(resource) == ".js" ? $"<script>\n{Resource(resource)}</script>\n" : Resource(resource));

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream($"Output/Resources/{name}")!);
        return reader.ReadToEnd();
    }
}
