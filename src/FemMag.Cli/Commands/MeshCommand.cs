using System.CommandLine;
using System.Diagnostics;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;
using FemMag.Output;

namespace FemMag.Cli;

internal sealed class MeshCommand
{
    private readonly CaseArguments input = new();

    private readonly Option<string?> folder = new("--out")
    {
        Description = "Where the files go. The default is CASE's name with .mesh, in this folder.",
        HelpName = "DIR",
    };

    private readonly Option<bool> json = new("--json")
    {
        Description = "Print the report as JSON, and write no file unless --out is given.",
    };

    private readonly Option<bool> msh = new("--msh") { Description = "Also write mesh.msh, in Gmsh's format 2.2." };
    private readonly Option<bool> triangle =
        new("--triangle") { Description = "Also write Triangle's mesh.node, .ele and .poly." };

    public static Command Create()
    {
        var mesh = new MeshCommand();
        var command = new Command("mesh", "Mesh a case without solving it: report the quality, draw it, export it.")
        {
            mesh.input.Case, mesh.folder, mesh.input.Set, mesh.json, mesh.msh, mesh.triangle,
        };
        command.SetAction(mesh.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(input.Case);
        bool asJson = parsed.GetValue(json), asGmsh = parsed.GetValue(msh), asTriangle = parsed.GetValue(triangle);
        string? target = parsed.GetValue(folder) ?? (asJson ? null : Path.GetFileNameWithoutExtension(path) + ".mesh");
        if (target is { Length: 0 } || (target is null && (asGmsh || asTriangle)))
        {
            throw new InputException("--out must name a folder for the files to go to.");
        }

        LoadedCase loaded = ModelFile.Load(path, input.Settings(parsed));
        Device device = loaded.Device;
        long start = Stopwatch.GetTimestamp();
        Mesh mesh = DeviceMesher.Build(device);
        var report = new MeshReport(device, mesh, Stopwatch.GetElapsedTime(start).TotalSeconds);
        List<string> files = target is null ? [] : MeshFolder.Write(target, device, mesh, asGmsh, asTriangle, loaded.InputFiles);
        if (asJson)
        {
            report.WriteJson(Console.Out);
        }
        else
        {
            report.WriteText(Console.Out);
            Console.Out.WriteLine($"\nWritten to {target}: {string.Join(", ", files)}");
        }

        return ExitCode.Done;
    }
}
