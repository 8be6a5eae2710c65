using System.Diagnostics;

namespace FemMag.Foundation;

/// <summary>Wall time per phase of one solve, for the result's timing keys and the benchmark.</summary>
internal sealed class PhaseClock
{
    private readonly OrderedDictionary<string, double> seconds = [];

    public IReadOnlyList<KeyValuePair<string, double>> Seconds => seconds;

    /// <summary>Adds the time until the returned value is disposed to <paramref name="phase"/>.</summary>
    public Lap Time(string phase) => new(this, phase, Stopwatch.GetTimestamp());

    internal readonly struct Lap(PhaseClock clock, string phase, long start) : IDisposable
    {
        public void Dispose()
        {
            lock (clock.seconds)
            {
                clock.seconds[phase] = clock.seconds.GetValueOrDefault(phase) + Stopwatch.GetElapsedTime(start).TotalSeconds;
            }
        }
    }
}
