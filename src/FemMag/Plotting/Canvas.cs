using FemMag.Foundation;
using FemMag.Geometry;
using OxyPlot;

namespace FemMag.Plotting;

/// <summary>Pixel bounds. Right and Bottom lie just outside.</summary>
internal readonly record struct PixelBox(int Left, int Top, int Right, int Bottom)
{
    public int Width => Right - Left;
    public int Height => Bottom - Top;
}

/// <summary>
/// A white picture to draw on, with smoothed edges. x runs right and y down, and pixel (i, j) has its centre at (i + ½, j + ½).
/// </summary>
internal sealed class Canvas
{
    private const int SubRows = 4;

    private readonly byte[] rgb;

    // The lines of one stroke gather here and are laid on at once, so that their joints are not darker.
    private readonly byte[] stroke;
    private readonly List<int> stroked = [];

    public Canvas(int width, int height)
    {
        Clip = Bounds = new(0, 0, width, height);
        rgb = new byte[3 * width * height];
        stroke = new byte[width * height];
        rgb.AsSpan().Fill(255);
    }

    public PixelBox Bounds { get; }

    /// <summary>Nothing is drawn outside it. It must lie within <see cref="Bounds"/>.</summary>
    public PixelBox Clip { get; set; }

    public OxyColor this[int x, int y]
    {
        get
        {
            int at = 3 * (y * Bounds.Right + x);
            return OxyColor.FromRgb(rgb[at], rgb[at + 1], rgb[at + 2]);
        }
    }

    public void WritePng(Stream output) => Png.Write(output, rgb, Bounds.Width, Bounds.Height);

    /// <summary>Sets a pixel, which must lie within the bounds, to 0xRRGGBB.</summary>
    public void Set(int x, int y, uint colour)
    {
        int at = 3 * (y * Bounds.Right + x);
        (rgb[at], rgb[at + 1], rgb[at + 2]) = ((byte)(colour >> 16), (byte)(colour >> 8), (byte)colour);
    }

    public void Fill(PixelBox box, OxyColor colour)
    {
        uint argb = colour.ToUint();
        for (int y = Math.Max(box.Top, Clip.Top); y < Math.Min(box.Bottom, Clip.Bottom); y++)
        {
            for (int x = Math.Max(box.Left, Clip.Left); x < Math.Min(box.Right, Clip.Right); x++)
            {
                Blend(y * Bounds.Right + x, argb, 255);
            }
        }
    }

    /// <summary>A border one pixel wide, just outside the box.</summary>
    public void Frame(PixelBox box, OxyColor colour)
    {
        Fill(new PixelBox(box.Left - 1, box.Top - 1, box.Right + 1, box.Top), colour);
        Fill(new PixelBox(box.Left - 1, box.Bottom, box.Right + 1, box.Bottom + 1), colour);
        Fill(box with { Left = box.Left - 1, Right = box.Left }, colour);
        Fill(box with { Left = box.Right, Right = box.Right + 1 }, colour);
    }

    /// <summary>Fills a convex polygon.</summary>
    public void Fill(Vec2[] corners, OxyColor colour)
    {
        double top = double.PositiveInfinity, bottom = double.NegativeInfinity;
        foreach (Vec2 corner in corners)
        {
            (top, bottom) = (Math.Min(top, corner.Y), Math.Max(bottom, corner.Y));
        }

        double[] cover = new double[Bounds.Right];
        for (int y = (int)Math.Max(top, Clip.Top); y < Math.Min(bottom, Clip.Bottom); y++)
        {
            int first = Clip.Right, last = Clip.Left - 1;
            for (int sub = 0; sub < SubRows; sub++)
            {
                (double from, double to) = LevelLine.Across(corners, y + (sub + 0.5) / SubRows);
                for (int x = (int)Math.Max(from, Clip.Left); x < Math.Min(to, Clip.Right); x++)
                {
                    cover[x] += (Math.Min(to, x + 1) - Math.Max(from, x)) / SubRows;
                    (first, last) = (Math.Min(first, x), Math.Max(last, x));
                }
            }

            for (int x = first; x <= last; cover[x++] = 0)
            {
                Blend(y * Bounds.Right + x, colour.ToUint(), (int)(255 * cover[x] + 0.5));
            }
        }
    }

    /// <summary>Adds a line with round ends to the stroke that <see cref="Stroke"/> then paints.</summary>
    public void AddLine(Vec2 a, Vec2 b, double width)
    {
        Vec2 along = b - a;
        double reach = Math.Max(width, 1) / 2 + 0.5, ink = 255 * Math.Min(width, 1);
        double inverse = along.LengthSquared > 0 ? 1 / along.LengthSquared : 0;
        double bottom = Math.Min(Math.Max(a.Y, b.Y) + reach, Clip.Bottom);
        for (int y = (int)Math.Max(Math.Min(a.Y, b.Y) - reach, Clip.Top); y < bottom; y++)
        {
            // Only the part of the line within reach of this row can touch it.
            double x0 = a.X, x1 = b.X;
            if (along.Y != 0)
            {
                x0 = a.X + along.X * Math.Clamp((y + 0.5 - reach - a.Y) / along.Y, 0, 1);
                x1 = a.X + along.X * Math.Clamp((y + 0.5 + reach - a.Y) / along.Y, 0, 1);
            }

            double right = Math.Min(Math.Max(x0, x1) + reach, Clip.Right);
            for (int x = (int)Math.Max(Math.Min(x0, x1) - reach, Clip.Left); x < right; x++)
            {
                var offset = new Vec2(x + 0.5 - a.X, y + 0.5 - a.Y);
                double distance = (offset - Math.Clamp(offset.Dot(along) * inverse, 0, 1) * along).Length;
                Cover(y * Bounds.Right + x, (byte)(ink * Math.Clamp(reach - distance, 0, 1)));
            }
        }
    }

    public void Stroke(OxyColor colour)
    {
        uint argb = colour.ToUint();
        foreach (int pixel in stroked)
        {
            Blend(pixel, argb, stroke[pixel]);
            stroke[pixel] = 0;
        }

        stroked.Clear();
    }

    /// <summary>Draws a line of text, level or reading upward.</summary>
    /// <param name="anchor">
    /// The point of the text's own box that lies at <paramref name="at"/>: (0, 0) top left, (1, 1) bottom right.
    /// </param>
    public void Text(string text, Vec2 at, Vec2 anchor, double size, OxyColor colour, bool upward = false)
    {
        TextMask mask = Typeface.Draw(text, size);
        double along = anchor.X * mask.Width, across = anchor.Y * mask.Height;
        int x0 = (int)Math.Round(at.X - (upward ? across : along)), y0 = (int)Math.Round(at.Y + (upward ? along : -across));
        uint argb = colour.ToUint();
        for (int row = 0; row < mask.Height; row++)
        {
            for (int column = 0; column < mask.Width; column++)
            {
                (int x, int y) = upward ? (x0 + row, y0 - column) : (x0 + column, y0 + row);
                if (x >= Clip.Left && x < Clip.Right && y >= Clip.Top && y < Clip.Bottom)
                {
                    Blend(y * Bounds.Right + x, argb, mask.Coverage[row * mask.Width + column]);
                }
            }
        }
    }

    private void Cover(int pixel, byte coverage)
    {
        if (coverage > stroke[pixel])
        {
            if (stroke[pixel] == 0)
            {
                stroked.Add(pixel);
            }

            stroke[pixel] = coverage;
        }
    }

    private void Blend(int pixel, uint argb, int coverage)
    {
        int opacity = coverage * (int)(argb >> 24) / 255;
        for (int channel = 0; opacity > 0 && channel < 3; channel++)
        {
            ref byte value = ref rgb[3 * pixel + channel];
            value = (byte)(value + ((byte)(argb >> (16 - 8 * channel)) - value) * opacity / 255);
        }
    }
}
