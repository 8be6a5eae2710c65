using System.Text;

namespace FemMag.Plotting;

internal static class Markup
{
    /// <summary>
    /// Text that stays text in HTML, SVG and XML, as content or as a quoted attribute. What XML forbids becomes U+FFFD.
    /// </summary>
    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (Rune letter in text.EnumerateRunes())
        {
            escaped.Append(letter.Value switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                '\'' or '\t' or '\n' or '\r' => $"&#{letter.Value};",
                < ' ' or 0xFFFE or 0xFFFF => "\uFFFD",
                _ => letter.ToString(),
            });
        }

        return escaped.ToString();
    }
}
