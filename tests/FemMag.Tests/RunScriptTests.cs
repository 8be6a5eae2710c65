using System.Diagnostics;
using FemMag.Tests.Support;

namespace FemMag.Tests;

/// <summary>
/// run.ps1 under real PowerShell. A stand-in for dotnet echoes its arguments, since a test cannot rebuild or rerun its own suite.
/// </summary>
public sealed class RunScriptTests
{
    private static Outcome Run(string arguments)
    {
        Skip.If(OperatingSystem.IsWindows(), "the stand-in for dotnet is a shell script");
        using var scratch = new Scratch();
        string dotnet = scratch.Write("dotnet", "#!/bin/sh\nprintf '%s|' \"$@\"\nexit 3\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(dotnet, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        // The PATH changes only once PowerShell, which the real dotnet hosts, is running.
        string script = $"$env:PATH = '{scratch.Folder}'; & '{Repository.File("run.ps1")}' {arguments}; exit $LASTEXITCODE";
        var start = new ProcessStartInfo(Repository.Tool("pwsh"), ["-NoProfile", "-Command", script]);
        start.Environment["POWERSHELL_TELEMETRY_OPTOUT"] = "1";
        start.Environment["POWERSHELL_UPDATECHECK"] = "Off";
        return Command.Run(start);
    }

    [SkippableTheory]
    [InlineData("", "run|--project|ROOT/src/FemMag.Cli|-c|Release|--|solve|ROOT/cases/three-limb-no20.toml|")]
    [InlineData(
        "run solve 'a b.toml' --probe p=1,2 -v",
        "run|--project|ROOT/src/FemMag.Cli|-c|Release|--|solve|a b.toml|--probe|p=1,2|-v|")]
    [InlineData("test --filter Algebra", "test|ROOT/FemMag.sln|--filter|Algebra|")]
    [InlineData("bench kernel", "run|--project|ROOT/tests/FemMag.Benchmarks|-c|Release|--|kernel|")]
    public void Each_task_passes_on_its_arguments_and_its_exit_code(string arguments, string expected)
    {
        Outcome outcome = Run(arguments);
        Assert.Equal(expected, outcome.Output.Replace(Repository.Root, "ROOT", StringComparison.Ordinal).Trim());
        Assert.Equal(3, outcome.ExitCode);
    }

    [SkippableFact]
    public void An_unknown_task_is_a_usage_error()
    {
        Outcome outcome = Run("solve");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("run|test|bench", outcome.Error, StringComparison.Ordinal);
    }
}
