using FemMag.Cases;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Checks;

/// <summary>An expectation beside its result.</summary>
/// <param name="Actual">Null where the result has no figure under that key.</param>
/// <param name="Fault">Why the expectation could never be met: its key is unknown or holds words.</param>
internal sealed record Comparison(Expectation Expected, double? Actual, string? Fault = null)
{
    /// <summary>The wider of the two tolerances.</summary>
    public double Allowed => Math.Max(Expected.Absolute ?? 0, (Expected.Relative ?? 0) * Math.Abs(Expected.Value));

    /// <summary>Result less expectation. Angles differ by the shorter way round.</summary>
    public double? Difference => Actual - Expected.Value is not { } difference ? null
        : Period(Expected.Key) is { } period ? Math.IEEERemainder(difference, period)
        : difference;

    public bool Passed => Difference is { } difference && Math.Abs(difference) <= Allowed;

    public static Comparison Of(Expectation expected, IReadOnlyList<ResultValue> results) =>
        results.FirstOrDefault(result => result.Key == expected.Key) switch
        {
            null => new(
                expected, null, "the results have no such key." + Spelling.Suggestion(expected.Key, results.Select(r => r.Key))),
            { Number: null, IsText: true } => new(expected, null, "this result is text, and only figures can be compared."),
            var result => new(expected, result.Number),
        };

    /// <summary>
    /// The turn [degrees] after which an angle repeats: a whole one for a phase, and half for an ellipse's axis.
    /// </summary>
    public static double? Period(string key) =>
        key.EndsWith("phase_deg", StringComparison.Ordinal) ? 360 : key.EndsWith("theta_deg",
            StringComparison.Ordinal) ? 180 : null;

    /// <summary>One line, with the file and the line of the expectation.</summary>
    public override string ToString() => Expected.Where.Prefix($"{Expected.Key}: {Fault ?? Outcome()}");

    private string Outcome()
    {
        string wanted = $"expected {Json.Number(Expected.Value)}";
        if (Difference is not { } difference)
        {
            return $"{wanted}, but the result has no value";
        }

        double scale = Math.Abs(Expected.Value);
        bool relative = scale > 0 && Expected.Relative * scale >= Allowed;
        string Amount(double amount) => relative ? $"{100 * amount / scale:G3}%" : $"{amount:G3}";
        return $"{wanted}, got {Actual:G7} (off by {Amount(difference)}, allowed {Amount(Allowed)})";
    }
}
