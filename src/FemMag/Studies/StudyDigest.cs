using System.IO.Enumeration;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>One result over all points; NaN where a point has none.</summary>
/// <param name="Quantity">What it shares with the same result of other windings, and its unit: "Current (A rms)".</param>
/// <param name="Owner">The winding or the loss term that it is of; empty for the whole device.</param>
internal sealed record StudyFigure(string Key, string Quantity, string Owner, double[] Values)
{
    public string Label => Owner == "" ? Quantity : $"{Quantity}: {Owner}";

    /// <summary>Whether it changes enough to be worth a plot.</summary>
    public bool Varies => Values.Where(double.IsFinite).ToArray() is { Length: > 0 } known
        && known.Max() - known.Min() > 0.005 * known.Max(Math.Abs);
}

/// <summary>
/// What people read of a study: each point's status, the headline figures, and the failures and warnings in brief.
/// </summary>
internal sealed class StudyDigest
{
    public const string LossTerms = "Loss by term (W)";

    private const int MostOfAKind = 6, MostKinds = 12;

    private static readonly (string Pattern, string Quantity)[] Headlines =
    [
        ("loss.core_w", "Core loss (W)"),
        ("loss.core_w_per_kg", "Specific loss (W/kg)"),
        ("no_load.exciting_va", "Exciting power (VA)"),
        ("no_load.current_percent", "No-load current (%)"),
        ("no_load.limb_b_t", "Limb B (T)"),
        ("torque.mean_nm", "Mean torque (N·m)"),
        ("torque.ripple_nm", "Torque ripple (N·m)"),
        ("windings.*.current_rms_a", "Current (A rms)"),
        ("windings.*.voltage_rms_v", "Voltage (V rms)"),
        ("loss.bertotti.*_w", LossTerms),
        ("mass_kg", "Mass (kg)"),
    ];

    private static readonly (string Pattern, string Quantity)[] StaticHeadlines =
    [
        ("energy_j", "Stored energy (J)"),
        ("windings.*.flux_linkage_wb", "Flux linkage (Wb)"),
        ("windings.*.current_dc_a", "Current (A)"),
        ("b_peak_t", "Peak B (T)"),
        ("probes.*.b_max_t", "B at a probe (T)"),
    ];

    private readonly OrderedDictionary<string, Remark> failures = [], warnings = [];

    public StudyDigest(StudyTable table)
    {
        Study = table.Study;
        (Statuses, WarningCounts) = (new string[Study.Plan.Count], new int[Study.Plan.Count]);
        bool isStatic = Study.Points.All(point => point.Frequency == 0);
        Dictionary<string, StudyFigure> figures = (isStatic ? StaticHeadlines : Headlines)
            .SelectMany(headline => Matching(headline.Pattern, headline.Quantity, table.ResultKeys))
            .ToDictionary(figure => figure.Key);
        foreach (StudyPoint point in Study.Points)
        {
            TakeIn(point.Index, table.Outcome(point), figures);
        }

        Figures = [.. figures.Values.Where(figure => figure.Values.Any(value => double.IsFinite(value) && value != 0))];
    }

    public Study Study { get; }

    /// <summary>"ok", "pending" or "failed".</summary>
    public string[] Statuses { get; }

    public int[] WarningCounts { get; }
    public IReadOnlyList<StudyFigure> Figures { get; }

    /// <summary>Why each failed point failed.</summary>
    public Dictionary<int, string> Reasons { get; } = [];

    public int Pending => Statuses.Count(status => status == PointOutcome.Pending);

    /// <summary>A line for each kind of failure, with how many points have it.</summary>
    public IEnumerable<string> Failures => InBrief(failures, "Failed at");

    public IEnumerable<string> Warnings =>
    [
        .. Study.Plan.Variations.Where((_, v) => IsIdle(v)).Select(variation =>
            $"Varying {string.Join(", ", variation.Keys)} changes none of the headline results. Check that the case uses it."),
        .. InBrief(warnings, "At"),
    ];

    /// <summary>"12 points: 11 ok, 1 failed"</summary>
    public string Tally => $"{Points(Statuses.Length)}: "
        + string.Join(", ", Statuses.CountBy(status => status).OrderBy(group => group.Key != PointOutcome.Ok)
            .Select(group => $"{group.Value:N0} {group.Key}"));

    public static string Points(int count) => count == 1 ? "1 point" : $"{count:N0} points";

    private IEnumerable<StudyFigure> Matching(string pattern, string quantity, IEnumerable<string> keys)
    {
        int star = pattern.IndexOf('*', StringComparison.Ordinal);
        string Owner(string key) => star < 0 ? "" : key[star..^(pattern.Length - star - 1)];
        return keys.Where(key => FileSystemName.MatchesSimpleExpression(pattern, key, ignoreCase: false)).Take(MostOfAKind)
            .Select(key => new StudyFigure(key, quantity, Owner(key), [.. Enumerable.Repeat(double.NaN, Statuses.Length)]));
    }

    private void TakeIn(int point, PointOutcome outcome, Dictionary<string, StudyFigure> figures)
    {
        Statuses[point] = outcome.Failed ? "failed" : string.Intern(outcome.Status);
        if (outcome.Failed)
        {
            Note(failures, Reasons[point] = outcome.Status, point);
        }

        foreach (ResultValue value in outcome.Values)
        {
            if (figures.TryGetValue(value.Key, out StudyFigure? figure))
            {
                figure.Values[point] = value.Number ?? double.NaN;
            }
            else if (value.Key == PointOutcome.WarningsKey)
            {
                string[] each = value.Text.Split(PointOutcome.WarningsSeparator, StringSplitOptions.RemoveEmptyEntries);
                WarningCounts[point] = each.Length;
                Array.ForEach(each, warning => Note(warnings, warning, point));
            }
        }
    }

    // Remarks are of one kind when they differ only in their figures, or in a list of regions' shares at their end.
    private static void Note(OrderedDictionary<string, Remark> remarks, string text, int point)
    {
        string head = text.EndsWith("%.", StringComparison.Ordinal) && text.LastIndexOf(':') is > 0 and var colon
            ? text[..colon]
            : text;
        string kind =
            string.Concat(head.Split('\'').Select((part, i) => i % 2 == 1 ? part : string.Concat(part.Where(char.IsLetter))));
        Remark? earlier = remarks.GetValueOrDefault(kind);
        remarks[kind] = new(text, point, (earlier?.Count ?? 0) + (earlier?.Point == point ? 0 : 1));
    }

    private bool IsIdle(int variation)
    {
        (int Before, int After)[] steps =
            [.. Study.Plan.Steps(variation)
                .Where(step => Statuses[step.Before] == PointOutcome.Ok && Statuses[step.After] == PointOutcome.Ok)];
        return steps.Length > 0 && Figures.Count > 0 && !Figures.Any(figure =>
            steps.Any(step =>
                Math.Abs(figure.Values[step.After] - figure.Values[step.Before]) > 1e-7 * Math.Abs(figure.Values[step.Before])));
    }

    private IEnumerable<string> InBrief(OrderedDictionary<string, Remark> remarks, string opening) =>
    [
        .. remarks.Values.Take(MostKinds).Select(remark =>
            $"{opening} {(remark.Count > 1 ? $"{Points(remark.Count)}, such as " : "")}"
            + $"{Study.Plan.Describe(remark.Point)}: {remark.Text}"),
        .. remarks.Count > MostKinds
            ? [$"{remarks.Count - MostKinds} more kinds are in {StudyFolder.TableName}."]
            : Array.Empty<string>(),
    ];

    /// <param name="Point">The last that has it, which in a rising sweep is the worst.</param>
    private sealed record Remark(string Text, int Point, int Count);
}
