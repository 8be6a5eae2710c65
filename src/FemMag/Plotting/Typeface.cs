using System.Text;
using StbTrueTypeSharp;

namespace FemMag.Plotting;

/// <summary>The coverage of one line of text, 0 to 255 per pixel, row by row.</summary>
internal sealed record TextMask(byte[] Coverage, int Width, int Height);

/// <summary>The embedded font, which covers Latin, Greek and Cyrillic. Sizes are those of the em, in pixels.</summary>
internal static unsafe class Typeface
{
    public const double LineHeight = 1.25;
    public const double Baseline = 0.98;

    // The glyph rasteriser keeps global allocation counts, so it serves one thread at a time.
    private static readonly Lock Gate = new();
    private static readonly StbTrueType.stbtt_fontinfo Font = Load();

    public static double Width(string text, double size)
    {
        double width = 0;
        foreach (int glyph in Glyphs(text))
        {
            width += Advance(glyph);
        }

        return width * StbTrueType.stbtt_ScaleForMappingEmToPixels(Font, (float)size);
    }

    /// <summary>The text, cut short with an ellipsis where it is wider than <paramref name="room"/>.</summary>
    public static string Fit(string text, double size, double room)
    {
        int length = Math.Min(text.Length, 400);
        if (length == text.Length && Width(text, size) <= room)
        {
            return text;
        }

        while (length > 0 && (char.IsHighSurrogate(text[length - 1]) || Width(text[..length] + "…", size) > room))
        {
            length--;
        }

        return text[..length] + "…";
    }

    public static TextMask Draw(string text, double size)
    {
        int width = (int)Width(text, size) + 3, height = (int)Math.Ceiling(LineHeight * size);
        var mask = new TextMask(new byte[width * height], width, height);
        float scale = StbTrueType.stbtt_ScaleForMappingEmToPixels(Font, (float)size);
        double pen = 1;
        lock (Gate)
        {
            foreach (int glyph in Glyphs(text))
            {
                Stamp(mask, glyph, scale, pen, (int)Math.Round(Baseline * size));
                pen += scale * Advance(glyph);
            }
        }

        return mask;
    }

    private static void Stamp(TextMask mask, int glyph, float scale, double pen, int baseline)
    {
        float shift = (float)(pen - Math.Floor(pen));
        int left, top, right, bottom;
        StbTrueType.stbtt_GetGlyphBitmapBoxSubpixel(Font, glyph, scale, scale, shift, 0, &left, &top, &right, &bottom);
        int width = right - left, height = bottom - top;
        byte[] pixels = new byte[width * height];
        fixed (byte* target = pixels)
        {
            StbTrueType.stbtt_MakeGlyphBitmapSubpixel(Font, target, width, height, width, scale, scale, shift, 0, glyph);
        }

        for (int i = 0; i < pixels.Length; i++)
        {
            int x = (int)pen + left + i % width, y = baseline + top + i / width;
            if (x >= 0 && x < mask.Width && y >= 0 && y < mask.Height)
            {
                mask.Coverage[y * mask.Width + x] = (byte)Math.Min(255, mask.Coverage[y * mask.Width + x] + pixels[i]);
            }
        }
    }

    private static List<int> Glyphs(string text)
    {
        var glyphs = new List<int>();
        foreach (Rune letter in text.EnumerateRunes())
        {
            glyphs.Add(StbTrueType.stbtt_FindGlyphIndex(Font, Rune.IsControl(letter) ? ' ' : letter.Value));
        }

        return glyphs;
    }

    private static int Advance(int glyph)
    {
        int advance, bearing;
        StbTrueType.stbtt_GetGlyphHMetrics(Font, glyph, &advance, &bearing);
        return advance;
    }

    private static StbTrueType.stbtt_fontinfo Load()
    {
        using Stream resource = typeof(Typeface).Assembly.GetManifestResourceStream("Plotting/Inter.ttf")!;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return StbTrueType.CreateFont(bytes, 0);
    }
}
