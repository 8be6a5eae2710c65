using System.Globalization;

namespace FemMag.Output;

/// <summary>Numbers as people read them.</summary>
internal static class Figures
{
    /// <summary>
    /// Rounded to so many significant digits, with an exponent only when very large or small; "-" for no value.
    /// </summary>
    public static string Of(double? figure, int digits = 4)
    {
        if (figure is not { } value || !double.IsFinite(value))
        {
            return "-";
        }

        if (value == 0)
        {
            return "0";
        }

        string scientific = value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture);
        int exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('e') + 1), CultureInfo.InvariantCulture);
        return exponent is < -3 or > 6 ? scientific : Fixed(value, Math.Max(0, digits - 1 - exponent));
    }

    /// <summary>With so many decimals, and never a negative zero.</summary>
    public static string Fixed(double? figure, int decimals) => figure is { } value && double.IsFinite(value)
        ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : "-";

    public static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A relative error as a percentage.</summary>
    public static string Percent(double ratio) => Math.Abs(ratio) < 1e-5 ? "under 0.001%" : $"{Of(100 * ratio, 2)}%";
}
