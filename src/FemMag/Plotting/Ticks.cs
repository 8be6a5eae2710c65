using System.Globalization;

namespace FemMag.Plotting;

/// <summary>Round numbers for a linear scale.</summary>
internal static class Ticks
{
    /// <summary>
    /// The least of 1, 2 or 5 times a power of ten that cuts <paramref name="span"/> into at most so many steps.
    /// </summary>
    public static double Step(double span, double steps)
    {
        double rough = span / steps, decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return decade * ((rough / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
    }

    /// <summary>The multiples of <paramref name="step"/> in a range.</summary>
    public static List<double> Between(double low, double high, double step)
    {
        double first = Math.Ceiling(low / step - 1e-9);
        var ticks = new List<double>();
        for (int i = 0; i <= high / step + 1e-9 - first; i++)
        {
            ticks.Add((first + i) * step);
        }

        return ticks;
    }

    public static string Label(double value)
    {
        string format = Math.Abs(value) is >= 1e-4 and < 1e6 ? "0.##########" : "0.#######e0";
        return value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }
}
