using FemMag.Foundation;
using FemMag.Geometry;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>The page round a picture of the drawing: a heading, equal axes in the user's unit, and a key on the right.</summary>
internal sealed class MapFigure
{
    private const int Left = 92, Top = 92, Below = 98;
    private const int WidestPlot = 1000, TallestPlot = 760, NarrowestPlot = 560, LowestPlot = 300;
    private const int KeyGap = 26, BarWidth = 22, TickLength = 5;
    private const double Margin = 0.04, SmallText = 15, LabelText = 17;

    private readonly Vec2 centre;
    private readonly double pixelsPerMetre;

    /// <param name="keyWidth">The pixels kept free on the right.</param>
    public MapFigure(Box view, int keyWidth = 140)
    {
        double margin = Margin * view.Extent;
        Vec2 size = view.Size + new Vec2(2 * margin, 2 * margin);
        centre = view.Centre;
        pixelsPerMetre = Math.Min(WidestPlot / size.X, TallestPlot / size.Y);
        int width = Math.Max(NarrowestPlot, (int)(size.X * pixelsPerMetre));
        int height = Math.Max(LowestPlot, (int)(size.Y * pixelsPerMetre));
        Plot = new(Left, Top, Left + width, Top + height);
        Canvas = new(Plot.Right + keyWidth, Plot.Bottom + Below) { Clip = Plot };
    }

    /// <summary>Clipped to <see cref="Plot"/> until <see cref="Finish"/>.</summary>
    public Canvas Canvas { get; }

    public PixelBox Plot { get; }

    public Vec2 Pixel(Vec2 at) => new(
        (Plot.Left + Plot.Right) / 2.0 + pixelsPerMetre * (at.X - centre.X),
        (Plot.Top + Plot.Bottom) / 2.0 - pixelsPerMetre * (at.Y - centre.Y));

    /// <summary>Draws the axes and the words, once the picture is drawn.</summary>
    public void Finish(string heading, string subheading, string footnote, string unitName, double unitMetres)
    {
        Canvas.Clip = Canvas.Bounds;
        Canvas.Frame(Plot, Palette.Faint);
        Line(heading, 14, 24, Palette.Ink);
        Line(subheading, 48, LabelText, Palette.Faint);
        Line(footnote, Plot.Bottom + 68, 14, Palette.Faint);

        double step = Ticks.Step(110 / pixelsPerMetre / unitMetres, 1.3);
        List<double> Marks(double middle, int pixels) =>
            Ticks.Between((middle - pixels / 2.0 / pixelsPerMetre) / unitMetres,
                (middle + pixels / 2.0 / pixelsPerMetre) / unitMetres, step);
        foreach (double mark in Marks(centre.X, Plot.Width))
        {
            int x = (int)Pixel(new(mark * unitMetres, 0)).X;
            Canvas.Fill(new PixelBox(x, Plot.Bottom, x + 1, Plot.Bottom + 1 + TickLength), Palette.Faint);
            Canvas.Text(Ticks.Label(mark), new(x + 1, Plot.Bottom + 9), new(0.5, 0), SmallText, Palette.Ink);
        }

        foreach (double mark in Marks(centre.Y, Plot.Height))
        {
            int y = (int)Pixel(new(0, mark * unitMetres)).Y;
            Canvas.Fill(new PixelBox(Plot.Left - 1 - TickLength, y, Plot.Left, y + 1), Palette.Faint);
            Canvas.Text(Ticks.Label(mark), new(Plot.Left - 8, y), new(1, 0.5), SmallText, Palette.Ink);
        }

        Canvas.Text($"x [{unitName}]", new(Pixel(centre).X, Plot.Bottom + 34), new(0.5, 0), LabelText, Palette.Ink);
        Canvas.Text($"y [{unitName}]", new(10, Pixel(centre).Y), new(0.5, 0), LabelText, Palette.Ink, upward: true);
    }

    /// <summary>A colour bar, which ends in a point where values lie above it.</summary>
    public void AddColourBar(ColourScale scale, uint[] colours, string label)
    {
        int left = Plot.Right + KeyGap;
        var bar = new PixelBox(left, Plot.Top + (scale.IsClipped ? BarWidth : 0), left + BarWidth, Plot.Bottom);
        for (int y = bar.Top; y < bar.Bottom; y++)
        {
            Canvas.Fill(
                bar with { Top = y, Bottom = y + 1 }, Palette.Rgb(colours[(bar.Bottom - 1 - y) * colours.Length / bar.Height]));
        }

        Canvas.Frame(bar, Palette.Faint);
        if (scale.IsClipped)
        {
            Vec2[] point =
                [new(bar.Left - 0.5, bar.Top), new(bar.Left + BarWidth / 2.0, Plot.Top), new(bar.Right + 0.5, bar.Top)];
            Canvas.Fill(point, Palette.Rgb(colours[^1]));
            Canvas.AddLine(point[0], point[1], 1);
            Canvas.AddLine(point[1], point[2], 1);
            Canvas.Stroke(Palette.Faint);
        }

        double widest = 0;
        foreach (double mark in Ticks.Between(0, scale.Top, Ticks.Step(scale.Top, bar.Height / 50.0)))
        {
            int y = bar.Bottom - (int)Math.Round(bar.Height * mark / scale.Top);
            Canvas.Fill(new PixelBox(bar.Right, y, bar.Right + 1 + TickLength, y + 1), Palette.Faint);
            Canvas.Text(Ticks.Label(mark), new(bar.Right + 8, y), new(0, 0.5), SmallText, Palette.Ink);
            widest = Math.Max(widest, Typeface.Width(Ticks.Label(mark), SmallText));
        }

        var at = new Vec2(Math.Min(bar.Right + widest + 20, Canvas.Bounds.Right - 24), (bar.Top + bar.Bottom) / 2.0);
        Canvas.Text(label, at, new(0.5, 0), LabelText, Palette.Ink, upward: true);
    }

    /// <summary>A swatch of <see cref="Palette.Tint"/> and a name for as many entries as there is room for.</summary>
    public void AddLegend(IReadOnlyList<string> names)
    {
        const int Pitch = 24, Swatch = 16;
        int left = Plot.Right + KeyGap, room = Plot.Height / Pitch, shown = names.Count > room ? room - 1 : names.Count;
        for (int i = 0; i < shown; i++)
        {
            var swatch = new PixelBox(left, Plot.Top + i * Pitch, left + Swatch, Plot.Top + i * Pitch + Swatch);
            Canvas.Fill(swatch, Palette.Tint(i));
            Canvas.Frame(swatch, Palette.Faint);
            string name = Typeface.Fit(names[i], SmallText, Canvas.Bounds.Right - swatch.Right - 18);
            Canvas.Text(name, new(swatch.Right + 8, swatch.Top + Swatch / 2), new(0, 0.5), SmallText, Palette.Ink);
        }

        if (shown < names.Count)
        {
            Canvas.Text(
                $"and {names.Count - shown} more", new(left, Plot.Top + shown * Pitch), default, SmallText, Palette.Faint);
        }
    }

    private void Line(string text, int y, double size, OxyColor colour) =>
        Canvas.Text(Typeface.Fit(text, size, Canvas.Bounds.Right - Left - 12), new(Left - 2, y), default, size, colour);
}
