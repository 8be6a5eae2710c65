using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace FemMag.Foundation;

/// <summary>
/// The one place that starts parallel work. Work started from inside other work runs on its caller's thread, so a
/// sweep or a rotor run parallelises its outer loop and each solve in it stays serial.
/// </summary>
/// <remarks>
/// The caller works too, and never waits for a helper that has not begun. Helpers are our own threads: the thread pool
/// takes milliseconds to start, and a triangular solve is over in less than one.
/// </remarks>
internal static class Workers
{
    // Parallel loops come in bursts, so a thread looks out for the next for about as long as waking it would take.
    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;

    private static readonly object Gate = new();

    // A job is listed once for each helper that it can still use.
    private static readonly List<Job> Offers = [];
    private static volatile int offerCount;
    private static int helpers, sleepers;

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

        var job = new Job(count, body);
        Offer(job, threads - 1);
        job.Work();
        lock (Gate)
        {
            Offers.RemoveAll(offer => offer == job);
            offerCount = Offers.Count;
        }

        job.Finish();
    }

    /// <summary>
    /// Runs body(from, to) over [0, count) in chunks of a fixed size. The chunks do not depend on the number of threads,
    /// so sums kept per chunk (from / chunk) and added in order are the same on every run.
    /// </summary>
    public static void ForRanges(int count, int chunk, Action<int, int> body) =>
        For((count + chunk - 1) / chunk, i => body(i * chunk, Math.Min(count, (i + 1) * chunk)));

    private static void Offer(Job job, int wanted)
    {
        lock (Gate)
        {
            for (int i = 0; i < wanted; i++)
            {
                Offers.Add(job);
                if (i < sleepers)
                {
                    Monitor.Pulse(Gate);
                }
            }

            offerCount = Offers.Count;
            for (; helpers < wanted; helpers++)
            {
                new Thread(Help, 16 << 20) { IsBackground = true }.UnsafeStart();
            }
        }
    }

    private static void Help()
    {
        while (true)
        {
            HelpOnce();
        }
    }

    // A method of its own, so that a waiting helper holds no reference to the last job's data.
    private static void HelpOnce()
    {
        long end = Stopwatch.GetTimestamp() + SpinTicks;
        while (offerCount == 0 && Stopwatch.GetTimestamp() < end)
        {
            Thread.SpinWait(4);
        }

        Job job;
        lock (Gate)
        {
            if (Offers.Count == 0)
            {
                sleepers++;
                Monitor.Wait(Gate);
                sleepers--;
                return;
            }

            job = Offers[0];
            Offers.RemoveAt(0);
            offerCount = Offers.Count;
            job.Join();
        }

        job.Work();
    }

    private sealed class Job(int count, Action<int> body)
    {
        private readonly object finished = new();
        private int next = -1, working = 1, failedAt = int.MaxValue;
        private ExceptionDispatchInfo? failure;
        private volatile bool awaited;

        public void Join() => Interlocked.Increment(ref working);

        public void Work()
        {
            busy = true;
            int i = 0;
            try
            {
                while (Volatile.Read(ref failure) is null && (i = Interlocked.Increment(ref next)) < count)
                {
                    body(i);
                }
            }
            catch (Exception e)
            {
                Fail(i, e);
            }

            busy = false;
            if (Interlocked.Decrement(ref working) == 0 && awaited)
            {
                lock (finished)
                {
                    Monitor.Pulse(finished);
                }
            }
        }

        /// <summary>Waits for the helpers that joined, and rethrows a failure.</summary>
        public void Finish()
        {
            long end = Stopwatch.GetTimestamp() + SpinTicks;
            while (Volatile.Read(ref working) > 0 && Stopwatch.GetTimestamp() < end)
            {
                Thread.SpinWait(4);
            }

            lock (finished)
            {
                awaited = true;
                Interlocked.MemoryBarrier();
                while (Volatile.Read(ref working) > 0)
                {
                    Monitor.Wait(finished);
                }
            }

            failure?.Throw();
        }

        // The lowest index wins, as it would on one thread.
        private void Fail(int index, Exception error)
        {
            lock (finished)
            {
                if (index < failedAt)
                {
                    failedAt = index;
                    Volatile.Write(ref failure, ExceptionDispatchInfo.Capture(error));
                }
            }
        }
    }
}
