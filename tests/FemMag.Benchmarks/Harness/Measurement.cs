using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FemMag.Benchmarks;

/// <summary>One run of a program, from start to exit. Memory and processor time are NaN without GNU time.</summary>
internal sealed record Measurement(double Seconds, double CpuSeconds, double PeakMegabytes, string Output)
{
    private const string GnuTime = "/usr/bin/time";

    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>The number at a dotted key of the JSON that the program printed.</summary>
    public double this[string key] =>
        (double)key.Split('.').Aggregate(Json, (node, name) => node[name] ?? throw new KeyNotFoundException(key));

    /// <summary>Runs a program, and throws unless it succeeds.</summary>
    public static Measurement Take(ProcessStartInfo start)
    {
        string command = $"{start.FileName} {string.Join(' ', start.ArgumentList)}";
        string? usage = OperatingSystem.IsLinux() && File.Exists(GnuTime) ? Path.GetTempFileName() : null;
        if (usage is not null)
        {
            foreach (string argument in new[] { start.FileName, usage, "-o", "%U %S %M", "-f" })
            {
                start.ArgumentList.Insert(0, argument);
            }

            start.FileName = GnuTime;
        }

        // Some machines pin OpenBLAS to an old kernel, which would slow the peers.
        start.Environment.Remove("OPENBLAS_CORETYPE");
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        process.WaitForExit();
        double seconds = clock.Elapsed.TotalSeconds;
        (double cpu, double peak) = usage is null ? (double.NaN, double.NaN) : TakeUsage(usage);
        return process.ExitCode == 0
            ? new(seconds, cpu, peak, output.Result)
            : throw new InvalidOperationException($"{command} returned {process.ExitCode}:\n{output.Result}{error.Result}");
    }

    private static (double CpuSeconds, double PeakMegabytes) TakeUsage(string path)
    {
        double[] figures = [.. File.ReadAllLines(path)[^1].Split(' ').Select(text => double.Parse(text, provider: null))];
        File.Delete(path);
        return (figures[0] + figures[1], figures[2] * 1024 / 1e6);
    }
}
