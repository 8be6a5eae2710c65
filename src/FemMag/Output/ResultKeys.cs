using FemMag.Analysis;

namespace FemMag.Output;

/// <summary>One dotted key of a result.</summary>
/// <param name="Number">Null for words and for a figure that has no value. True is 1, and `warnings` is their count.</param>
/// <param name="Text">As a table's cell shows it: the digits of the JSON, the words, or "" for no value.</param>
/// <param name="IsText">Whether <paramref name="Text"/> is words, which a CSV file must protect.</param>
internal sealed record ResultValue(string Key, double? Number, string Text, bool IsText = false);

/// <summary>The result as dotted keys, for expectations and for a study's columns.</summary>
internal static class ResultKeys
{
    /// <summary>Every single value of the JSON, in its order, and `warnings`. Other lists and the timings are left out.</summary>
    public static IReadOnlyList<ResultValue> Flatten(SolveResult result)
    {
        JsonTable document = ResultDocument.Of(result);
        document.Remove("format");
        var values = new List<ResultValue>();
        Collect(document, "", values);
        values.Add(new("warnings", result.Warnings.Count, string.Join(" | ", result.Warnings), IsText: true));
        return values;
    }

    private static void Collect(JsonTable table, string prefix, List<ResultValue> values)
    {
        foreach ((string name, object? value) in table)
        {
            if (value is JsonTable inner)
            {
                Collect(inner, $"{prefix}{name}.", values);
            }
            else if (Scalar(prefix + name, value) is { } scalar)
            {
                values.Add(scalar);
            }
        }
    }

    private static ResultValue? Scalar(string key, object? value) => value switch
    {
        double number when double.IsFinite(number) => new(key, number, Json.Number(number)),
        double or null => new(key, null, ""),
        int count => new(key, count, Json.Number(count)),
        bool flag => new(key, flag ? 1 : 0, flag ? "true" : "false"),
        string words => new(key, null, words, IsText: true),
        _ => null,
    };
}
