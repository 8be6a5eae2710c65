using FemMag.Files;
using OxyPlot;

namespace FemMag.Plotting;

internal enum SeriesStyle
{
    Line,
    Dashed,
    Markers,
    LineAndMarkers,

    /// <summary>Side by side with the chart's other bars, at whole x values.</summary>
    Bars,
}

/// <summary>Points in drawing order. A value that is not finite, or not positive on a log axis, leaves a gap.</summary>
/// <param name="Name">For the legend; "" leaves the series out of it.</param>
/// <param name="Colour">An index, so that two series can share a colour; by default each takes the next.</param>
internal sealed record Series(
    string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, SeriesStyle Style = SeriesStyle.Line, int? Colour = null);

/// <param name="Min">Null follows the data.</param>
internal sealed record Axis(string Label, bool Log = false, double? Min = null, double? Max = null)
{
    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }
}

/// <summary>One panel of a plot. Several make a grid, in a PNG file or as SVG.</summary>
internal sealed record Chart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    private const int PanelWidth = 600, PanelHeight = 400;
    private const double PixelsPerUnit = 1.5;

    /// <summary>Whether a unit is as long along x as along y.</summary>
    public bool EqualAxes { get; init; }

    public static void SavePng(string path, params IReadOnlyList<Chart> panels) =>
        AtomicFile.Write(path, stream => WritePng(stream, panels));

    public static void WritePng(Stream output, params IReadOnlyList<Chart> panels)
    {
        (int width, int height) = Size(panels);
        var canvas = new Canvas((int)(PixelsPerUnit * width), (int)(PixelsPerUnit * height));
        Draw(panels, new RasterSurface(canvas, PixelsPerUnit));
        canvas.WritePng(output);
    }

    /// <summary>An svg element, for a file of its own or for a page.</summary>
    public static string Svg(params IReadOnlyList<Chart> panels)
    {
        var surface = new SvgSurface();
        Draw(panels, surface);
        (int width, int height) = Size(panels);
        return surface.Document(width, height, string.Join("; ", panels.Select(panel => panel.Title)));
    }

    private static int Columns(int panels) => panels switch { <= 1 => 1, 2 or 4 => 2, _ => 3 };

    private static (int Width, int Height) Size(IReadOnlyList<Chart> panels)
    {
        int columns = Columns(panels.Count);
        return (columns * PanelWidth, Math.Max(1, (panels.Count + columns - 1) / columns) * PanelHeight);
    }

    private static void Draw(IReadOnlyList<Chart> panels, ChartSurface surface)
    {
        int columns = Columns(panels.Count);
        for (int i = 0; i < panels.Count; i++)
        {
            IPlotModel model = ChartModel.Of(panels[i]);
            model.Update(updateData: true);
            model.Render(surface, new OxyRect(i % columns * PanelWidth, i / columns * PanelHeight, PanelWidth, PanelHeight));

            // OxyPlot would otherwise draw its own stack trace as the picture.
            if (((PlotModel)model).GetLastPlotException() is { } fault)
            {
                throw new InvalidOperationException($"The chart '{panels[i].Title}' cannot be drawn: {fault.Message}", fault);
            }
        }
    }
}
