using FemMag.Benchmarks;
using FemMag.Foundation;

HugePages.UseForHeap();
Benchmark[] all = Benchmark.FindAll();
if (args is ["--list" or "--help" or "-h"] || args.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.WriteLine("Usage: dotnet run --project tests/FemMag.Benchmarks -c Release -- [NAME]...");
    Console.WriteLine("With no name, all of these run:");
    foreach (Benchmark benchmark in all)
    {
        Console.WriteLine($"  {benchmark.Name,-14}{benchmark.Summary}");
    }

    return args is ["--list" or "--help" or "-h"] ? 0 : 2;
}

using var bench = new Bench();
Console.WriteLine(Hardware.Describe());
bool failed = false;
foreach (Benchmark benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n{benchmark.Name}: {benchmark.Summary}");
    try
    {
        benchmark.Run(bench);
    }
    catch (PeerAbsentException e)
    {
        bench.Report(new Row(benchmark.Summary, "", $"SKIPPED: {e.Message}", null));
    }
    catch (Exception e)
    {
        // One broken benchmark must not cost the minutes already spent on the others.
        Console.Error.WriteLine(e);
        bench.Report(new Row(benchmark.Summary, "", "FAILED to run", null));
        failed = true;
    }
}

bench.Tables.Print();
return failed ? 1 : 0;
