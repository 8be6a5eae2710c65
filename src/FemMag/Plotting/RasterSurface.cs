using FemMag.Foundation;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>Lets OxyPlot draw on a <see cref="Canvas"/>, at <paramref name="scale"/> pixels to its unit.</summary>
internal sealed class RasterSurface(Canvas canvas, double scale) : ChartSurface
{
    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin)
    {
        if (!stroke.IsVisible() || thickness <= 0)
        {
            return;
        }

        // Axes and grid lines sit on whole pixels, so that they are sharp.
        bool snap = edgeRenderingMode == EdgeRenderingMode.PreferSharpness
            || (thickness <= 1 && RenderContextBase.IsStraightLine(points));
        double width = snap ? 1 : scale * thickness, travelled = 0;
        for (int i = 1; i < points.Count; i++)
        {
            Vec2 a = Pixel(points[i - 1], snap), b = Pixel(points[i], snap);
            if (dashArray is [double dash, double gap, ..])
            {
                AddDashes(a, b, width, travelled, dash * width, (dash + gap) * width);
                travelled += (b - a).Length;
            }
            else
            {
                canvas.AddLine(a, b, width);
            }
        }

        canvas.Stroke(stroke);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        var corners = new Vec2[points.Count];
        for (int i = 0; i < corners.Length; i++)
        {
            corners[i] = Pixel(points[i], snap: false);
        }

        if (fill.IsVisible())
        {
            canvas.Fill(corners, fill);
        }

        DrawLine([.. points, points[0]], stroke, thickness, edgeRenderingMode, dashArray, lineJoin);
    }

    protected override void DrawText(string text, Vec2 at, Vec2 anchor, double size, OxyColor colour, bool upward) =>
        canvas.Text(text, scale * at, anchor, scale * size, colour, upward);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        int X(double x) => (int)Math.Clamp(scale * x, 0, canvas.Bounds.Right);
        int Y(double y) => (int)Math.Clamp(scale * y, 0, canvas.Bounds.Bottom);
        canvas.Clip = new(
            X(clippingRectangle.Left), Y(clippingRectangle.Top), X(clippingRectangle.Right + 1), Y(clippingRectangle.Bottom + 1));
    }

    protected override void ResetClip() => canvas.Clip = canvas.Bounds;

    private Vec2 Pixel(ScreenPoint point, bool snap) =>
        snap ? new(Math.Floor(scale * point.X) + 0.5, Math.Floor(scale * point.Y) + 0.5) : new(scale * point.X, scale * point.Y);

    private void AddDashes(Vec2 a, Vec2 b, double width, double travelled, double dash, double period)
    {
        double length = (b - a).Length;

        // A line to a point far off the picture would have no end of dashes.
        if (length > 100 * canvas.Bounds.Right)
        {
            canvas.AddLine(a, b, width);
            return;
        }

        for (double start = -(travelled % period); start < length; start += period)
        {
            if (start + dash > 0 && length > 0)
            {
                canvas.AddLine(
                    a + Math.Max(start, 0) / length * (b - a), a + Math.Min(start + dash, length) / length * (b - a), width);
            }
        }
    }
}
