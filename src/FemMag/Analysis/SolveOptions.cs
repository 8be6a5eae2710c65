namespace FemMag.Analysis;

internal sealed record SolveOptions
{
    /// <summary>Told of each step of the work, in a few words. It may be called from any thread.</summary>
    public Action<string>? Progress { get; init; }
}
