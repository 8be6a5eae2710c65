using System.Diagnostics;

namespace FemMag.Benchmarks;

/// <summary>
/// What benchmarks share in one run: a scratch folder, the published program, slow peers' results and the table.
/// </summary>
internal sealed class Bench : IDisposable
{
    private readonly Dictionary<string, Lazy<object>> results = [];

    public string Root { get; } = FindRoot();

    /// <summary>The working folder of every program that is run. It is deleted at the end.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("femmag-bench-").FullName;

    public Tables Tables { get; } = new();

    /// <summary>The program as users get it, published on first use, unless FEMMAG_PROGRAM names one.</summary>
    public string FemmagPath => Environment.GetEnvironmentVariable("FEMMAG_PROGRAM") ?? Once("femmag", () =>
    {
        string folder = Path.Combine(Folder, "femmag");

        // No build server may linger into the measurements.
        string project = InRepository("src/FemMag.Cli");
        Run("dotnet", "publish", project, "-c", "Release", "-o", folder, "--disable-build-servers", "-p:RunAnalyzers=false");
        return Path.Combine(folder, OperatingSystem.IsWindows() ? "femmag.exe" : "femmag");
    });

    /// <summary>A peer on the PATH. Skips the benchmark when it is absent.</summary>
    public static string Tool(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists) ?? throw new PeerAbsentException($"{name} is not installed");

    /// <summary>The run of median time. A slow one is not repeated: it is long enough to average out the noise.</summary>
    public static Measurement Median(Func<Measurement> run)
    {
        Measurement first = run();
        int repeats = first.Seconds < 1.5 ? 4 : first.Seconds < 10 ? 2 : 0;
        return Enumerable.Range(0, repeats).Select(_ => run()).Append(first)
            .OrderBy(taken => taken.Seconds).ElementAt(repeats / 2);
    }

    public string InRepository(string relative) => Path.Combine(Root, relative);

    /// <summary>Runs a program once, and throws unless it succeeds.</summary>
    public Measurement Run(string program, params string[] arguments) =>
        Measurement.Take(new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder });

    /// <summary>The median of a few runs of femmag.</summary>
    public Measurement Femmag(params string[] arguments) => Median(() => Run(FemmagPath, arguments));

    /// <summary>Does slow work only for the first benchmark that asks for it. A failure is remembered too.</summary>
    public T Once<T>(string key, Func<T> work)
        where T : notnull
    {
        results.TryAdd(key, new Lazy<object>(() => work()));
        return (T)results[key].Value;
    }

    /// <summary>Prints a row now, and again in the closing table.</summary>
    public void Report(Row row) => Tables.Add(row);

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FemMag.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside the checkout.");
        }

        return folder.FullName;
    }
}
