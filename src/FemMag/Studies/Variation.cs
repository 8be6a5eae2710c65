using System.Globalization;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>
/// One axis of a study's grid: a key and its values, or the keys and rows of a table of points. Values are as typed.
/// </summary>
internal sealed record Variation(string[] Keys, string[][] Rows)
{
    // But for round-off: 0.3 rather than 0.30000000000000004.
    private const int AllDigits = 13;

    /// <param name="text">Values and ranges FROM:TO:COUNT or FROM:TO:COUNT:log, between commas.</param>
    public static Variation Parse(string key, string text)
    {
        List<string[]> rows = [];
        foreach (string item in Items(text))
        {
            string[] parts = item.Split(':', StringSplitOptions.TrimEntries);
            IEnumerable<string> values = item == "" ? throw new InputException($"--vary {key} has an empty value in '{text}'.")
                : parts.Length > 1 && parts.Take(2).Any(part => Number(part) is not null) ? Range(key, item, parts)
                : [item];
            rows.AddRange(values.Select(value => new[] { value }));
            StudyPlan.RefuseTooMany(rows.Count);
        }

        return new([key], [.. rows]);
    }

    /// <summary>A table with a column per key and a row per point.</summary>
    public static Variation Read(string path)
    {
        var table = TableOfText.Read(path);
        if (table.Rows.FirstOrDefault(row => row.Cells.Contains("")) is { } gapped)
        {
            throw new InputException(
                table.Where(gapped), $"this point has no value for '{table.Headers[Array.IndexOf(gapped.Cells, "")]}'.");
        }

        return table.Rows.Count > 0
            ? new([.. table.Headers], [.. table.Rows.Select(row => row.Cells)])
            : throw new InputException(new(table.File, table.HeaderLine), "the table has no points below its header.");
    }

    /// <summary>The value as a finite number, or null where it is a name or an expression.</summary>
    public static double? Number(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The value for people to read: a long number is cut to seven digits.</summary>
    public static string Shown(string value) =>
        value.Length > 9 && Number(value) is { } number ? Json.Number(Round(number, 7)) : value;

    // A comma within brackets or quotes belongs to its value, as in [10, 20] or max(a, b).
    private static IEnumerable<string> Items(string text)
    {
        (int start, int depth, bool quoted) = (0, 0, false);
        for (int i = 0; i < text.Length; i++)
        {
            quoted ^= text[i] == '"' && (i == 0 || text[i - 1] != '\\');
            depth += quoted ? 0 : text[i] switch { '[' or '(' or '{' => 1, ']' or ')' or '}' => -1, _ => 0 };
            if (text[i] == ',' && depth <= 0 && !quoted)
            {
                yield return text[start..i].Trim();
                start = i + 1;
            }
        }

        yield return text[start..].Trim();
    }

    private static IEnumerable<string> Range(string key, string item, string[] parts)
    {
        InputException Refusal(string cause) => new($"--vary {key}={item}: {cause}");
        if (parts is not ([_, _, _] or [_, _, _, "log"]) || Number(parts[0]) is not { } from || Number(parts[1]) is not { } to)
        {
            throw Refusal("a range is FROM:TO:COUNT, or FROM:TO:COUNT:log for equal ratios.");
        }

        if (Number(parts[2]) is not { } count || !double.IsInteger(count) || count < (from == to ? 1 : 2))
        {
            throw Refusal(
                "the third number counts the points, ends included, so it is a whole number from 2 up. It is not a step.");
        }

        bool log = parts.Length == 4;
        if (log && !(from / to > 0 && double.IsFinite(from / to)))
        {
            throw Refusal("a log range cannot reach or cross zero.");
        }

        StudyPlan.RefuseTooMany(count);

        // Equal ratios make no round numbers, so they keep six digits unless the steps are too fine for that.
        int digits = Math.Abs(Math.Log(to / from)) > 1e-3 * count ? 6 : AllDigits;
        return Enumerable.Range(0, (int)count).Select(i => i / Math.Max(1, count - 1))
            .Select(t => t == 0 ? from : t == 1 ? to : log ? Round(from * Math.Pow(to / from, t), digits) : Between(from, to, t))
            .Select(Json.Number);
    }

    private static double Between(double from, double to, double t) =>
        (1 - t) * from + t * to is var value && Math.Abs(value) < 1e-14 * Math.Abs(from) ? 0 : Round(value, AllDigits);

    private static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
