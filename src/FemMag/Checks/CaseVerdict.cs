namespace FemMag.Checks;

/// <summary>From best to worst. The worst among the cases sets the exit code.</summary>
internal enum CheckStatus
{
    Passed,
    Recorded,
    Skipped,
    Failed,
    NoConvergence,
    BadInput,
    Fault,
}

/// <summary>What checking one case came to.</summary>
/// <param name="Message">Why the case was skipped, or could not be solved.</param>
internal sealed record CaseVerdict(FoundCase Case, CheckStatus Status, string? Message = null)
{
    public string Title { get; init; } = "";
    public IReadOnlyList<Comparison> Comparisons { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];
    public double Seconds { get; init; }

    public IEnumerable<Comparison> Failures => Comparisons.Where(comparison => !comparison.Passed);

    public string StatusName => Status switch
    {
        CheckStatus.Passed => "passed",
        CheckStatus.Recorded => "recorded",
        CheckStatus.Skipped => "skipped",
        CheckStatus.Failed => "failed",
        CheckStatus.NoConvergence => "no convergence",
        CheckStatus.BadInput => "bad input",
        _ => "fault",
    };
}
