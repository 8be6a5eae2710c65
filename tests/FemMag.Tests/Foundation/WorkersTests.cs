using FemMag.Foundation;

namespace FemMag.Tests.Foundation;

public sealed class WorkersTests
{
    [Fact]
    public void Every_index_runs_once_while_other_threads_start_loops_too()
    {
        Parallel.For(0, 4, _ =>
        {
            for (int count = 0; count < 300; count++)
            {
                var runs = new int[count];
                Workers.For(count, i => Interlocked.Increment(ref runs[i]));
                Assert.All(runs, times => Assert.Equal(1, times));
            }
        });
    }

    [SkippableFact]
    public void A_sleeping_helper_wakes_and_is_waited_for()
    {
        Skip.If(Workers.Limit < 2, "one core");
        for (int round = 0; round < 3; round++)
        {
            Thread.Sleep(5);
            using var both = new Barrier(2);
            int caller = Environment.CurrentManagedThreadId, finished = 0;
            Workers.For(2, _ =>
            {
                // The limit only turns a hang into a failure: other tests may hold the helpers for a long time.
                Assert.True(both.SignalAndWait(TimeSpan.FromMinutes(3)));
                Thread.Sleep(Environment.CurrentManagedThreadId == caller ? 0 : 5);
                Interlocked.Increment(ref finished);
            });
            Assert.Equal(2, finished);
        }
    }

    [Fact]
    public void Work_inside_work_stays_on_its_thread() => Workers.For(4, _ =>
    {
        int outer = Environment.CurrentManagedThreadId;
        Assert.Equal(1, Workers.Available);
        Workers.For(50, _ => Assert.Equal(outer, Environment.CurrentManagedThreadId));
    });

    [Fact]
    public void The_exception_is_that_of_the_lowest_index_as_on_one_thread()
    {
        for (int round = 0; round < 50; round++)
        {
            FormatException error = Assert.Throws<FormatException>(() => Workers.For(100, i =>
            {
                if (i >= 7)
                {
                    throw new FormatException($"{i}");
                }
            }));
            Assert.Equal("7", error.Message);
            Assert.Equal(Workers.Limit, Workers.Available);
        }
    }
}
