using System.CommandLine;
using System.Globalization;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Cli;

/// <summary>The options that set the lines of an E&amp;S table.</summary>
internal sealed class MaterialGridOptions
{
    private const int MostValues = 200;

    public Option<string?> Levels { get; } = List("--b-max", "The table's values of B_max, in T");
    public Option<string?> Angles { get; } = List("--theta", "Its values of θ, in degrees");
    public Option<string?> Ratios { get; } = List("--alpha", "Its axis ratios");

    public static Option<string?> List(string name, string what) =>
        new(name) { Description = $"{what}: A,B,C or FROM:TO:COUNT.", HelpName = "LIST" };

    /// <summary>The rising values of a list option, or null when it is absent.</summary>
    public static double[]? Values(ParseResult parsed, Option<string?> option, double least, double most)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        double[] parts = Numbers(text, text.Contains(':', StringComparison.Ordinal) ? ':' : ',');
        double[] values = !text.Contains(':', StringComparison.Ordinal) ? parts
            : parts is [var from, var to, >= 2 and <= MostValues and var count] && double.IsInteger(count)
                ? [.. Enumerable.Range(0, (int)count).Select(i => Math.Round(from + (to - from) * i / (count - 1), 6))]
            : [double.NaN];
        return values.Length <= MostValues && Array.TrueForAll(values, value => value >= least && value <= most)
            ? Materials.Values.Distinct(values)
            : throw new InputException($"{option.Name} takes A,B,C or FROM:TO:COUNT, with at most {MostValues} values from "
                + $"{least:G6} to {most:G6}, not '{text}'.");
    }

    /// <summary>The numbers between separators, with NaN for what is not one.</summary>
    public static double[] Numbers(string text, char separator) => Array.ConvertAll(
        text.Split(separator), part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);

    public NominalGrid Read(ParseResult parsed)
    {
        var grid = new NominalGrid(Values(parsed, Levels, 1e-4, 10), Values(parsed, Angles, -180, 180),
            Values(parsed, Ratios, -1, 1));
        return (grid.Levels?.Length ?? 40) * (grid.Angles?.Length ?? 36) * (grid.Ratios?.Length ?? 14) <= 200_000
            ? grid
            : throw new InputException("that grid has more than the limit of 200,000 rows per frequency.");
    }
}
