namespace FemMag.Benchmarks;

/// <summary>One comparison. Every subclass is found and run; there is no list to add it to.</summary>
internal abstract class Benchmark
{
    /// <summary>What selects it on the command line.</summary>
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>Lower ranks run first, and so come first in the table.</summary>
    public virtual int Rank => 100;

    public static Benchmark[] FindAll() =>
    [
        .. typeof(Benchmark).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Benchmark)) && !type.IsAbstract)
            .Select(type => (Benchmark)Activator.CreateInstance(type)!)
            .OrderBy(benchmark => benchmark.Rank)
            .ThenBy(benchmark => benchmark.Name, StringComparer.Ordinal),
    ];

    public abstract void Run(Bench bench);
}

/// <summary>Skips the rest of a benchmark, visibly.</summary>
internal sealed class PeerAbsentException(string message) : Exception(message);
