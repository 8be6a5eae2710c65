using System.Runtime.ExceptionServices;

namespace FemMag.Foundation;

/// <summary>
/// The one place that starts parallel work. Work started from inside other work runs on its caller's thread, so a
/// sweep or a rotor run parallelises its outer loop and each solve in it stays serial.
/// </summary>
internal static class Workers
{
    [ThreadStatic]
    private static bool busy;

    /// <summary>The cap on threads, from --threads.</summary>
    public static int Limit { get; set; } = Environment.ProcessorCount;

    /// <summary>The threads that work started here and now would get.</summary>
    public static int Available => busy ? 1 : Limit;

    /// <summary>Runs body(0) to body(count − 1), handed out in order. The first exception is rethrown as it is.</summary>
    public static void For(int count, Action<int> body)
    {
        int threads = Math.Min(Available, count);
        if (threads <= 1)
        {
            for (int i = 0; i < count; i++)
            {
                body(i);
            }

            return;
        }

        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Drain()
        {
            busy = true;
            try
            {
                for (int i; Volatile.Read(ref failure) is null && (i = Interlocked.Increment(ref next)) < count;)
                {
                    body(i);
                }
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }
            finally
            {
                busy = false;
            }
        }

        Parallel.For(0, threads, _ => Drain());
        failure?.Throw();
    }

    /// <summary>
    /// Runs body(from, to) over [0, count) in chunks of a fixed size. The chunks do not depend on the number of threads,
    /// so sums kept per chunk (from / chunk) and added in order are the same on every run.
    /// </summary>
    public static void ForRanges(int count, int chunk, Action<int, int> body) =>
        For((count + chunk - 1) / chunk, i => body(i * chunk, Math.Min(count, (i + 1) * chunk)));
}
