using FemMag.Analysis;
using FemMag.Plotting;
using OxyPlot;

namespace FemMag.Output;

/// <summary>The PNG maps of a solve.</summary>
internal static class MapPictures
{
    private static readonly uint[] Coil = [0xF3E1D0], Air = [0xFFFFFF];

    public static MapFigure Loss(MapScene scene)
    {
        CoreSummary core = scene.Result.Core;
        string perKilogram = ResultDocument.PerKilogram(core.CoreLoss, core) is { } figure ? $", {Figures.Of(figure)} W/kg" : "";
        var layer = new Layer(
            "Core loss density", scene.Fields.MapUnit, scene.Fields.ForMap(scene.Fields.Losses[0]), Palette.Heat());
        string headline =
            $"Core loss {Figures.Of(core.CoreLoss)} W{perKilogram} at {Summary.Frequency(scene.Result)} (model: {core.Model})";
        return Draw(scene, layer, headline, withFluxLines: false);
    }

    public static MapFigure FluxDensity(MapScene scene)
    {
        bool isStatic = scene.Result.Orders is [0];
        var layer = new Layer(isStatic ? "Flux density" : "Peak flux density", "T", scene.Map.PeakB, Palette.Flux());
        string headline = isStatic
            ? "Magnetostatic flux density and flux lines"
            : $"Peak flux density at {Summary.Frequency(scene.Result)}. {scene.FluxLineNote}";
        return Draw(scene, layer, headline, withFluxLines: true);
    }

    private static MapFigure Draw(MapScene scene, Layer layer, string headline, bool withFluxLines)
    {
        var figure = new MapFigure(scene.View);
        var painter = new MeshPainter(scene.Mesh, figure);
        var scale = ColourScale.Of(layer.Values, scene.Weights);
        double[] places = new Smoothing(scene.Mesh).AtCorners(scene.Fields.Each(t => layer.Values[t] / scale.Top));
        painter.Fill(
            scene.Slivers, t => scene.IsColoured(t) ? layer.Colours : scene.IsCoil[scene.Mesh.Regions[t]] ? Coil : Air, places);
        painter.DrawLines(
            withFluxLines ? scene.FluxLines : [], 1.1, OxyColor.FromAColor(170, scene.HasCore ? Palette.Ink : Palette.Grid));
        painter.DrawLines(scene.Outlines, 1.2, Palette.Ink);
        figure.Finish(
            Summary.Title(scene.Result.Device), headline, Footnote(scene.Result, scale, layer.Unit),
            scene.Result.Device.Unit.Name, scene.Result.Device.Unit.Metres);
        figure.AddColourBar(scale, layer.Colours, $"{layer.Label} [{layer.Unit}]");
        return figure;
    }

    // A picture travels without its report, so it says when there is more to know.
    private static string Footnote(SolveResult result, ColourScale scale, string unit) =>
        (result.Device.Copies > 1 ? $"One of {result.Device.Copies} like parts. " : "")
        + (scale.IsClipped ? $"The highest element, {Figures.Of(scale.Highest, 3)} {unit}, is above the scale. " : "")
        + (result.Warnings.Count > 0 ? $"See the solve's warning{(result.Warnings.Count > 1 ? "s" : "")}." : "");

    private sealed record Layer(string Label, string Unit, double[] Values, uint[] Colours);
}
