using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using FemMag.Tests.Support;

namespace FemMag.Tests.Output;

public sealed class InstallTests : IDisposable
{
    private const long LargestPackage = 15_000_000;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableFact]
    public void The_tool_installs_from_a_clone_and_draws_its_maps_with_nothing_but_the_runtime()
    {
        string git = Repository.Tool("git"), dotnet = Repository.Tool("dotnet");
        Skip.IfNot(Path.Exists(Repository.File(".git")), "this is not a git checkout");
        Succeed(git, "clone", "--depth=1", new Uri(Repository.Root).AbsoluteUri, scratch["clone"]);
        Succeed(dotnet, "pack", scratch["clone/src/FemMag.Cli"], "-c", "Release", "-o", scratch["packages"],
            "--disable-build-servers", "-p:RunAnalyzers=false");
        Succeed(dotnet, "tool", "install", "FemMag", "--tool-path", scratch["tool"], "--source", scratch["packages"]);
        ZipFile.ExtractToDirectory(Directory.GetFiles(scratch["packages"], "FemMag.any.*").Single(), scratch["any"]);
        Directory.Move(scratch["clone/cases"], scratch["cases"]);
        Directory.Move(scratch["clone"], scratch["moved"]);

        Assert.InRange(Directory.GetFiles(scratch["packages"]).Sum(file => new FileInfo(file).Length), 1, LargestPackage);
        string femmag = scratch[OperatingSystem.IsWindows() ? "tool/femmag.cmd" : "tool/femmag"];
        Solve("C", "plain", femmag);
        Solve("de_DE.UTF-8", "comma", femmag);
        Solve("C", "portable", dotnet, Directory.GetFiles(scratch["any"], "femmag.dll", SearchOption.AllDirectories).Single());

        Assert.All(new[] { "plain/loss-map.png", "plain/flux-map.png", "portable/loss-map.png" }, picture =>
            Assert.InRange(new FileInfo(scratch[picture]).Length, 20_000, 2_000_000));
        Assert.All(Directory.GetFiles(scratch["plain"]), file =>
            Assert.Equal(File.ReadAllBytes(file), File.ReadAllBytes(scratch[$"comma/{Path.GetFileName(file)}"])));

        // Both converge to the solver's tolerance, perhaps on different SIMD paths.
        Near.Relative(CoreLoss("plain"), CoreLoss("portable"), 1e-6);
    }

    [Fact]
    public void The_docs_give_the_licence_of_every_package_that_is_shipped()
    {
        string docs = File.ReadAllText(Repository.File("docs/install.md"));
        JsonNode shipped = JsonNode.Parse(
            File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "femmag.deps.json")))!["libraries"]!;
        string[] packages =
            [.. from entry in shipped.AsObject() where (string)entry.Value!["type"]! == "package" select entry.Key.Split('/')[0]];
        Assert.NotEmpty(packages);
        Assert.All(packages, package => Assert.Contains($"\n| {package} | ", docs));
    }

    private static void Succeed(ProcessStartInfo start)
    {
        Outcome outcome = Command.Run(start);
        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Error);
    }

    private void Succeed(string program, params string[] arguments) =>
        Succeed(new ProcessStartInfo(program, arguments) { WorkingDirectory = scratch.Folder });

    private double CoreLoss(string folder) =>
        (double)JsonNode.Parse(File.ReadAllText(scratch[$"{folder}/result.json"]))!["loss"]!["core_w"]!;

    // With no display, home folder or PATH in its environment.
    private void Solve(string locale, string folder, string program, params string[] before)
    {
        var start = new ProcessStartInfo(program, [.. before, "solve", "cases/three-limb-es.toml", "--out", folder])
        {
            WorkingDirectory = scratch.Folder,
        };
        if (!OperatingSystem.IsWindows())
        {
            start.Environment.Clear();
        }

        start.Environment["DOTNET_ROOT"] = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        start.Environment["LC_ALL"] = locale;
        Succeed(start);
    }
}
