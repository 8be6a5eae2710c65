using System.Diagnostics;
using System.Text.Json.Nodes;

namespace FemMag.Tests.Support;

/// <summary>Runs programs as a user does: each in its own process.</summary>
internal static class Command
{
    public static string FemmagPath { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "femmag.exe" : "femmag");

    public static Outcome Femmag(params string[] arguments) => Run(new ProcessStartInfo(FemmagPath, arguments));

    public static Outcome Run(string program, params string[] arguments) => Run(new ProcessStartInfo(program, arguments));

    public static Outcome Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} {string.Join(' ', start.ArgumentList)} did not end.");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }
}

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Standard output as JSON, after checking that the run succeeded.</summary>
    public JsonNode Json()
    {
        Assert.True(ExitCode == 0, Error);
        return JsonNode.Parse(Output)!;
    }
}
