using FemMag.Foundation;
using FemMag.Meshing;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>Paints a mesh and its fields on a figure.</summary>
internal sealed class MeshPainter(Mesh mesh, MapFigure figure)
{
    private static readonly uint[] Paper = [0xFFFFFF];

    /// <summary>Fills the mesh with colours that run linearly over each triangle.</summary>
    /// <param name="scaleOf">A triangle's colours as 0xRRGGBB, from low to high; a single one fills it evenly.</param>
    /// <param name="places">Each corner's place on that scale, from 0 to 1.</param>
    public void Fill(List<Sliver> slivers, Func<int, uint[]> scaleOf, double[] places)
    {
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Shade(Corner(3 * t), Corner(3 * t + 1), Corner(3 * t + 2), Ramp(t, places), scaleOf(t));
        }

        foreach ((Vec2 a, Vec2 b, Vec2 c, int owner) in slivers)
        {
            Shade(figure.Pixel(a), figure.Pixel(b), figure.Pixel(c), owner < 0 ? default : Ramp(owner, places),
                owner < 0 ? Paper : scaleOf(owner));
        }
    }

    /// <param name="ends">Two per straight piece.</param>
    public void DrawLines(Vec2[] ends, double width, OxyColor colour)
    {
        for (int i = 0; i < ends.Length; i += 2)
        {
            figure.Canvas.AddLine(figure.Pixel(ends[i]), figure.Pixel(ends[i + 1]), width);
        }

        figure.Canvas.Stroke(colour);
    }

    private static int FirstPixel(double from, int least, int most) => (int)Math.Clamp(Math.Ceiling(from - 0.5), least, most);

    private static double Crossing(Vec2 upper, Vec2 lower, double y) =>
        upper.X + (lower.X - upper.X) * (y - upper.Y) / (lower.Y - upper.Y);

    private Vec2 Corner(int corner) => figure.Pixel(mesh.Vertices[mesh.Triangles[corner]]);

    private Plane Ramp(int t, double[] places)
    {
        Vec2 a = Corner(3 * t), u = Corner(3 * t + 1) - a, v = Corner(3 * t + 2) - a;
        double alongU = places[3 * t + 1] - places[3 * t], alongV = places[3 * t + 2] - places[3 * t];
        Vec2 slope = (alongV * u - alongU * v).Perpendicular / u.Cross(v);
        return new(places[3 * t] - slope.Dot(a), slope);
    }

    // Neighbours compute a shared edge from the same two points in the same order, so no pixel falls between them.
    private void Shade(Vec2 a, Vec2 b, Vec2 c, Plane place, uint[] colours)
    {
        if (a.Y > b.Y || b.Y > c.Y)
        {
            Shade(a.Y > b.Y ? b : a, a.Y > b.Y ? a : c, a.Y > b.Y ? c : b, place, colours);
            return;
        }

        Canvas canvas = figure.Canvas;
        PixelBox clip = canvas.Clip;
        for (int y = FirstPixel(a.Y, clip.Top, clip.Bottom), bottom = FirstPixel(c.Y, clip.Top, clip.Bottom); y < bottom; y++)
        {
            double row = y + 0.5, x0 = Crossing(a, c, row), x1 = row < b.Y ? Crossing(a, b, row) : Crossing(b, c, row);
            int right = FirstPixel(Math.Max(x0, x1), clip.Left, clip.Right);
            for (int x = FirstPixel(Math.Min(x0, x1), clip.Left, clip.Right); x < right; x++)
            {
                int step = (int)(colours.Length * (place.Origin + place.Slope.X * (x + 0.5) + place.Slope.Y * row));
                canvas.Set(x, y, colours[step < 0 ? 0 : step < colours.Length ? step : colours.Length - 1]);
            }
        }
    }

    private readonly record struct Plane(double Origin, Vec2 Slope);
}
