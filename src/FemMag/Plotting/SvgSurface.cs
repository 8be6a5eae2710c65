using System.Globalization;
using System.Text;
using FemMag.Foundation;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>
/// Lets OxyPlot draw SVG. Unlike OxyPlot's own exporter it uses no ids, so several pictures can share one page.
/// </summary>
internal sealed class SvgSurface : ChartSurface
{
    private readonly StringBuilder body = new();
    private bool clipped;

    public string Document(double width, double height, string label) =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" role=\"img\" aria-label=\"{Markup.Escape(label)}\" "
        + $"width=\"{N(width)}\" height=\"{N(height)}\" viewBox=\"0 0 {N(width)} {N(height)}\" "
        + "font-family=\"Inter, Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n"
        + $"<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n";

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin) => AddShape("polyline", points, OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin) => AddShape("polygon", points, fill, stroke, thickness, dashArray);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Add($"<ellipse cx=\"{N(rect.Center.X)}\" cy=\"{N(rect.Center.Y)}\" rx=\"{N(rect.Width / 2)}\" "
            + $"ry=\"{N(rect.Height / 2)}\" {Paint(fill, stroke, thickness)}/>");

    protected override void DrawText(string text, Vec2 at, Vec2 anchor, double size, OxyColor colour, bool upward)
    {
        string side = anchor.X switch { 0 => "start", 1 => "end", _ => "middle" };
        Add($"<text transform=\"translate({N(at.X)} {N(at.Y)}){(upward ? " rotate(-90)" : "")}\" "
            + $"y=\"{N(size * (Typeface.Baseline - anchor.Y * Typeface.LineHeight))}\" font-size=\"{N(size)}\" "
            + $"text-anchor=\"{side}\" fill=\"{Palette.Css(colour)}\">{Markup.Escape(text)}</text>");
    }

    // A nested picture whose view is its own box clips without moving anything.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        ResetClip();
        (string x, string y) = (N(clippingRectangle.Left), N(clippingRectangle.Top));
        (string width, string height) = (N(clippingRectangle.Width), N(clippingRectangle.Height));
        Add($"<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">");
        clipped = true;
    }

    protected override void ResetClip()
    {
        body.Append(clipped ? "</svg>\n" : "");
        clipped = false;
    }

    private static string N(double value) => Math.Round(value, 1).ToString(CultureInfo.InvariantCulture);

    private static string Paint(OxyColor fill, OxyColor stroke, double thickness) =>
        $"fill=\"{(fill.IsVisible() ? Palette.Css(fill) : "none")}\""
        + (stroke.IsVisible() && thickness > 0 ? $" stroke=\"{Palette.Css(stroke)}\" stroke-width=\"{N(thickness)}\"" : "");

    private void Add(string element) => body.Append(element).Append('\n');

    private void AddShape(
        string shape, IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        body.Append('<').Append(shape).Append(" points=\"");
        for (int i = 0; i < points.Count; i++)
        {
            body.Append(i > 0 ? " " : "").Append(N(points[i].X)).Append(',').Append(N(points[i].Y));
        }

        string dashed = dashes is [double dash, double gap, ..]
            ? $" stroke-dasharray=\"{N(dash * thickness)} {N(gap * thickness)}\""
            : "";
        Add($"\" {Paint(fill, stroke, thickness)}{dashed}/>");
    }
}
