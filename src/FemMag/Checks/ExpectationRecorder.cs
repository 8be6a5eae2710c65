using System.Globalization;
using System.IO.Enumeration;
using FemMag.Cases;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Checks;

/// <summary>Makes a case's present results its expectations.</summary>
/// <param name="added">Result keys to expect from now on; '*' stands for any text.</param>
internal sealed class ExpectationRecorder(IReadOnlyList<string> added)
{
    // What a change of the default mesh may do to a result.
    private const double Relative = 0.005, Degrees = 0.5, AxisRatio = 0.01;

    private static readonly string[] Headlines =
    [
        "loss.core_w", "loss.field_w", "loss.bertotti.*", "energy_j", "torque.mean_nm", "windings.*.current_rms_a",
        "windings.*.voltage_rms_v", "windings.*.flux_linkage_wb", "probes.*.b_max_t",
    ];

    /// <summary>
    /// Rewrites the case, and returns its expectations as they now stand. A case with none gets the headline figures.
    /// </summary>
    public IReadOnlyList<Expectation> Record(string path, IReadOnlyList<Expectation> earlier, IReadOnlyList<ResultValue> results)
    {
        var text = ExpectationText.Read(path);
        foreach (Comparison comparison in earlier.Select(expected => Comparison.Of(expected, results)))
        {
            if (comparison.Actual is null)
            {
                throw new InputException($"{comparison} Nothing was recorded.");
            }

            text.SetValue(comparison.Expected.Key, Digits(comparison.Expected with { Value = comparison.Actual.Value }));
        }

        IEnumerable<ResultValue> chosen = added.Count > 0 ? added.SelectMany(pattern => Asked(pattern, results, path))
            : earlier.Count == 0 ? Headlines.SelectMany(pattern => Matching(pattern, results)).Where(result => result.Number != 0)
            : [];
        foreach (ResultValue result in chosen.ExceptBy(earlier.Select(expected => expected.Key), result => result.Key))
        {
            text.Add(result.Key, Entry(result));
        }

        // Nothing is written unless the new text reads back and passes.
        List<Expectation> recorded = ExpectationReader.Read(TomlSection.Parse(text.Edited(), path));
        if (recorded.Count == 0 || recorded.Any(expected => !Comparison.Of(expected, results).Passed))
        {
            throw new InputException(new(path), "the results cannot be recorded in this case. Name a result with --key.");
        }

        text.Save();
        return recorded;
    }

    private static List<ResultValue> Asked(string pattern, IReadOnlyList<ResultValue> results, string path) =>
        Matching(pattern, results).ToList() is { Count: > 0 } found ? found : throw new InputException(
            new(path),
            $"no figure of the results is called '{pattern}'.{Spelling.Suggestion(pattern, results.Select(r => r.Key))}");

    private static IEnumerable<ResultValue> Matching(string pattern, IReadOnlyList<ResultValue> results) =>
        results.Where(result =>
        result.Number is not null
            && (result.Key == pattern || FileSystemName.MatchesSimpleExpression(pattern, result.Key, ignoreCase: false)));

    private static string Entry(ResultValue result)
    {
        double value = result.Number!.Value;

        // A figure that is zero but for round-off has no digits to hold.
        double? absolute = Comparison.Period(result.Key) is not null ? Degrees
            : result.Key.EndsWith(".alpha", StringComparison.Ordinal) ? AxisRatio
            : Math.Abs(value) < 1e-12 ? 1e-9
            : null;
        string digits = Digits(new(result.Key, value, absolute is null ? Relative : null, absolute, default));
        string tolerance = absolute is null ? "relative" : "absolute";
        return $"{{ value = {digits}, {tolerance} = {TomlText.Number(absolute ?? Relative)} }}";
    }

    // Six digits, or as many more as keep the rounding under a hundredth of the tolerance.
    private static string Digits(Expectation exact)
    {
        double allowed = new Comparison(exact, exact.Value).Allowed;
        return TomlText.Number(Enumerable.Range(6, 12)
            .Select(digits =>
                double.Parse(exact.Value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            .First(rounded => Math.Abs(rounded - exact.Value) <= allowed / 100));
    }
}
