using System.Globalization;
using System.Text;

namespace FemMag.Files;

/// <summary>How keys and values are spelled in the TOML that we write.</summary>
internal static class TomlText
{
    public static string Key(string name) =>
        name != "" && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') ? name : Quote(name);

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text)
        {
            quoted.Append(c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : c);
        }

        return quoted.Append('"').ToString();
    }
}
