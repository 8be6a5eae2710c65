using FemMag.Foundation;
using FemMag.Meshing;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>Paints a mesh and its fields on a figure.</summary>
internal sealed class MeshPainter
{
    private readonly Mesh mesh;
    private readonly MapFigure figure;
    private readonly Vec2[] pixels;

    public MeshPainter(Mesh mesh, MapFigure figure)
    {
        (this.mesh, this.figure) = (mesh, figure);
        pixels = new Vec2[mesh.Vertices.Length];
        for (int v = 0; v < pixels.Length; v++)
        {
            pixels[v] = figure.Pixel(mesh.Vertices[v]);
        }
    }

    private Canvas Canvas => figure.Canvas;

    /// <summary>Fills a triangle with 0xRRGGBB.</summary>
    public void Fill(int triangle, uint colour) => Shade(triangle, 0, 0, 0, [colour]);

    /// <summary>Fills a triangle with colours that run linearly between its corners' places on the scale, which are 0 to 1.</summary>
    public void Shade(int triangle, double atA, double atB, double atC, ReadOnlySpan<uint> colours)
    {
        Vec2 a = pixels[mesh.Triangles[3 * triangle]], b = pixels[mesh.Triangles[3 * triangle + 1]];
        Vec2 c = pixels[mesh.Triangles[3 * triangle + 2]];
        Vec2 slope = colours.Length / (b - a).Cross(c - a) * ((atC - atA) * (b - a) - (atB - atA) * (c - a)).Perpendicular;
        double origin = colours.Length * atA - slope.Dot(a);
        (a, b) = a.Y <= b.Y ? (a, b) : (b, a);
        (b, c) = b.Y <= c.Y ? (b, c) : (c, b);
        (a, b) = a.Y <= b.Y ? (a, b) : (b, a);

        // Neighbours compute a shared edge from the same two points in the same order, so no pixel falls between them.
        PixelBox clip = Canvas.Clip;
        for (int y = FirstPixel(a.Y, clip.Top, clip.Bottom), bottom = FirstPixel(c.Y, clip.Top, clip.Bottom); y < bottom; y++)
        {
            double row = y + 0.5, x0 = Crossing(a, c, row), x1 = row < b.Y ? Crossing(a, b, row) : Crossing(b, c, row);
            int right = FirstPixel(Math.Max(x0, x1), clip.Left, clip.Right);
            for (int x = FirstPixel(Math.Min(x0, x1), clip.Left, clip.Right); x < right; x++)
            {
                Canvas.Set(x, y, colours[Math.Clamp((int)(origin + slope.X * (x + 0.5) + slope.Y * row), 0, colours.Length - 1)]);
            }
        }
    }

    public void DrawEdges(double width, OxyColor colour)
    {
        for (int corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            // An inner edge comes once each way; the rim is left to the outlines.
            if (mesh.Triangles[corner] < mesh.Triangles[MeshLines.Following(corner)])
            {
                Canvas.AddLine(pixels[mesh.Triangles[corner]], pixels[mesh.Triangles[MeshLines.Following(corner)]], width);
            }
        }

        Canvas.Stroke(colour);
    }

    /// <param name="pairs">Two vertices per line.</param>
    public void DrawLines(int[] pairs, double width, OxyColor colour)
    {
        for (int i = 0; i < pairs.Length; i += 2)
        {
            Canvas.AddLine(pixels[pairs[i]], pixels[pairs[i + 1]], width);
        }

        Canvas.Stroke(colour);
    }

    private static int FirstPixel(double from, int least, int most) => (int)Math.Clamp(Math.Ceiling(from - 0.5), least, most);

    private static double Crossing(Vec2 upper, Vec2 lower, double y) => upper.X + (lower.X - upper.X) * (y - upper.Y) / (lower.Y - upper.Y);
}
