using FemMag.Foundation;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>
/// What the PNG and SVG targets of OxyPlot share: text is measured in the embedded font, so both get one layout.
/// </summary>
internal abstract class ChartSurface : ClippingRenderContext
{
    // OxyPlot reads "_{" and "^{" as the start of an index. This character keeps them apart until the text is drawn.
    private const string Guard = "\u2060";

    /// <summary>The text as OxyPlot must be given it, so that it is drawn as it stands.</summary>
    public static string Literal(string text) => text.Replace("{", Guard + "{", StringComparison.Ordinal);

    public sealed override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(Typeface.Width(Unguarded(text), fontSize), Typeface.LineHeight * fontSize);

    public sealed override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate,
        HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        if (!string.IsNullOrEmpty(text))
        {
            string fitted = Typeface.Fit(Unguarded(text), fontSize, maxSize?.Width + 1 ?? double.PositiveInfinity);
            DrawText(fitted, new(p.X, p.Y), new(((int)halign + 1) / 2.0, ((int)valign + 1) / 2.0), fontSize, fill, rotate != 0);
        }
    }

    /// <inheritdoc cref="Canvas.Text"/>
    protected abstract void DrawText(string text, Vec2 at, Vec2 anchor, double size, OxyColor colour, bool upward);

    private static string Unguarded(string text) => text.Replace(Guard, "", StringComparison.Ordinal);
}
