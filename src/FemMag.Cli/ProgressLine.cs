using System.Diagnostics;

namespace FemMag.Cli;

/// <summary>Shows what long work is doing: nothing for the first two seconds, then a line a second at most.</summary>
internal sealed class ProgressLine
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double next = 2;

    public void Report(string step)
    {
        lock (clock)
        {
            double seconds = clock.Elapsed.TotalSeconds;
            if (Terminal.Verbose || seconds >= next)
            {
                next = seconds + 1;
                Terminal.Information($"[{seconds,6:F2} s] {step}");
            }
        }
    }
}
