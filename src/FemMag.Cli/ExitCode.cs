namespace FemMag.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int CheckFailed = 1;
    public const int BadInput = 2;
    public const int NoConvergence = 3;

    /// <summary>A fault in FemMag itself (EX_SOFTWARE).</summary>
    public const int Fault = 70;
}
