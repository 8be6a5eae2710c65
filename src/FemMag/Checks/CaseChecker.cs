using System.Diagnostics;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Checks;

/// <summary>Solves cases and compares their results with their expectations, or records the results in their place.</summary>
internal sealed record CaseChecker
{
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; } = [];

    /// <summary>Null to compare.</summary>
    public ExpectationRecorder? Recorder { get; init; }

    public Action<string>? Progress { get; init; }

    /// <summary>Checks the cases in parallel. One that fails in any way does not stop the others.</summary>
    /// <param name="report">Given each verdict in the cases' order, as soon as those before it are in.</param>
    public CaseVerdict[] Run(IReadOnlyList<FoundCase> cases, Action<CaseVerdict> report)
    {
        var verdicts = new CaseVerdict[cases.Count];
        var gate = new Lock();
        int reported = 0;
        Workers.For(cases.Count, i =>
        {
            long start = Stopwatch.GetTimestamp();
            CaseVerdict verdict = Guarded(cases[i]);
            lock (gate)
            {
                verdicts[i] = verdict with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
                while (reported < verdicts.Length && verdicts[reported] is not null)
                {
                    report(verdicts[reported++]);
                }
            }
        });
        return verdicts;
    }

    private CaseVerdict Guarded(FoundCase found)
    {
        try
        {
            return Check(found);
        }
        catch (Exception e)
        {
            var where = new SourceLocation(found.Path);
            return e switch
            {
                InputException or IOException or UnauthorizedAccessException or OutOfMemoryException => new(
                    found, CheckStatus.BadInput, e.Message.Contains(found.Path, StringComparison.Ordinal)
                        ? e.Message
                        : where.Prefix(e.Message)),
                ConvergenceException => new(found, CheckStatus.NoConvergence, where.Prefix(e.Message)),
                _ => new(found, CheckStatus.Fault, where.Prefix($"a fault in FemMag itself: {e.Message}")),
            };
        }
    }

    private CaseVerdict Check(FoundCase found)
    {
        LoadedCase loaded = ModelFile.Load(found.Path, Settings);
        if (ModelFile.IsFemm(found.Path) && (Recorder is not null || loaded.Expectations.Count == 0))
        {
            throw new InputException(
                new(found.Path), "a FEMM model holds no expectations. Make a case of it with 'femmag import'.");
        }

        if (Recorder is null && loaded.Expectations.Count == 0)
        {
            string message = $"{found.Path}: nothing to check, since the case has no [expect]. --record writes one.";
            return new(found, found.Folder is null ? CheckStatus.BadInput : CheckStatus.Skipped, message);
        }

        SolveResult result =
            Simulation.Run(loaded.Device, new() { Progress = step => Progress?.Invoke($"{found.Path}: {step}") });
        IReadOnlyList<ResultValue> values = ResultKeys.Flatten(result);
        IReadOnlyList<Expectation> expectations =
            Recorder?.Record(found.Path, loaded.Expectations, values) ?? loaded.Expectations;
        Comparison[] comparisons = [.. expectations.Select(expected => Comparison.Of(expected, values))];
        CheckStatus status = comparisons.Any(comparison => comparison.Fault is not null) ? CheckStatus.BadInput
            : comparisons.Any(comparison => !comparison.Passed) ? CheckStatus.Failed
            : Recorder is null ? CheckStatus.Passed : CheckStatus.Recorded;
        return new(found, status) { Title = loaded.Device.Title, Comparisons = comparisons, Warnings = result.Warnings };
    }
}
