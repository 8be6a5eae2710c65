using FemMag.Analysis;
using FemMag.Plotting;
using OxyPlot;

namespace FemMag.Output;

/// <summary>The PNG maps of a solve.</summary>
internal static class MapPictures
{
    private const uint CoilColour = 0xF3E1D0;

    public static MapFigure Loss(MapScene scene)
    {
        CoreSummary core = scene.Result.Core;
        string perKilogram = ResultDocument.PerKilogram(core.CoreLoss, core) is { } figure ? $", {Figures.Of(figure)} W/kg" : "";
        var layer = new Layer("Core loss density", scene.Fields.MapUnit, scene.Fields.ForMap(scene.Fields.Losses[0]), Palette.Heat());
        string headline = $"Core loss {Figures.Of(core.CoreLoss)} W{perKilogram} at {Summary.Frequency(scene.Result)} (model: {core.Model})";
        return Draw(scene, layer, headline, withFluxLines: false);
    }

    public static MapFigure FluxDensity(MapScene scene)
    {
        bool isStatic = scene.Result.Orders is [0];
        var layer = new Layer(isStatic ? "Flux density" : "Peak flux density", "T", scene.Map.PeakB, Palette.Flux());
        string headline = isStatic ? "Magnetostatic flux density" : $"Peak flux density at {Summary.Frequency(scene.Result)}";
        return Draw(scene, layer, scene.FluxLineStep > 0 ? $"{headline}. {scene.FluxLineNote}" : headline, withFluxLines: true);
    }

    private static MapFigure Draw(MapScene scene, Layer layer, string headline, bool withFluxLines)
    {
        var figure = new MapFigure(scene.View);
        var painter = new MeshPainter(scene.Mesh, figure);
        var scale = ColourScale.Of(layer.Values, scene.Weights);
        double[] corners = new Smoothing(scene.Mesh).AtCorners(layer.Values);
        for (int t = 0; t < scene.Mesh.TriangleCount; t++)
        {
            if (scene.IsColoured(t))
            {
                painter.Shade(t, corners[3 * t] / scale.Top, corners[3 * t + 1] / scale.Top, corners[3 * t + 2] / scale.Top, layer.Colours);
            }
            else if (scene.IsCoil[scene.Mesh.Regions[t]])
            {
                painter.Fill(t, CoilColour);
            }
        }

        if (withFluxLines && scene.FluxLineStep > 0)
        {
            MeshLines.Contours(
                scene.Mesh, scene.Potential, scene.FluxLineBase, scene.FluxLineStep,
                (a, b) => figure.Canvas.AddLine(figure.Pixel(a), figure.Pixel(b), 1.1));
            figure.Canvas.Stroke(OxyColor.FromAColor(170, scene.HasCore ? Palette.Ink : Palette.Grid));
        }

        painter.DrawLines(scene.Outlines, 1.2, Palette.Ink);
        figure.Finish(
            Summary.Title(scene.Result.Device), headline, Footnote(scene.Result, scale, layer.Unit),
            scene.Result.Device.Unit.Name, scene.Result.Device.Unit.Metres);
        figure.AddColourBar(scale, layer.Colours, $"{layer.Label} [{layer.Unit}]");
        return figure;
    }

    // A picture travels without its report, so it says when there is more to know.
    private static string Footnote(SolveResult result, ColourScale scale, string unit) =>
        (scale.IsClipped ? $"The highest element, {Figures.Of(scale.Highest, 3)} {unit}, is above the scale. " : "")
        + result.Warnings.Count switch { 0 => "", 1 => "See the solve's warning.", int count => $"See the solve's {count} warnings." };

    private sealed record Layer(string Label, string Unit, double[] Values, uint[] Colours);
}
