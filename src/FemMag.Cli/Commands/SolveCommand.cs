using System.CommandLine;
using System.Globalization;
using FemMag.Analysis;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Cli;

internal sealed class SolveCommand
{
    private readonly CaseArguments input = new();
    private readonly Option<string?> folder = new("--out")
    {
        Description = "Where results go. The default is CASE's name with .results, in this folder.",
        HelpName = "DIR",
    };
    private readonly Option<string[]> probes = new("--probe")
    {
        Description = "Report B at a point, in the case's units. May be repeated.",
        HelpName = "NAME=X,Y",
    };
    private readonly Option<bool> json = new("--json")
    {
        Description = "Print the result as JSON, and write no file unless --out is given.",
    };
    private readonly Option<bool> vtu = new("--vtu") { Description = "Also write field.vtu, for ParaView." };
    private readonly Option<bool> elements = new("--elements")
    {
        Description = "Also write elements.csv, with each element's losses.",
    };

    public static Command Create()
    {
        var solve = new SolveCommand();
        var command = new Command("solve", "Solve a case: losses, currents and maps.")
        {
            solve.input.Case, solve.folder, solve.input.Set, solve.probes, solve.json, solve.vtu, solve.elements,
        };
        command.SetAction(solve.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(input.Case);
        bool asJson = parsed.GetValue(json);
        string? target = parsed.GetValue(folder) ?? (asJson ? null : Path.GetFileNameWithoutExtension(path) + ".results");
        var exports = new ExportOptions(parsed.GetValue(vtu), parsed.GetValue(elements));
        if (target is { Length: 0 } || (target is null && (exports.Vtu || exports.ElementCsv)))
        {
            throw new InputException("--out must name a folder for the files to go to.");
        }

        LoadedCase loaded = ModelFile.Load(path, input.Settings(parsed));
        Device probed = WithProbes(loaded.Device, CaseArguments.Pairs(parsed, probes));
        SolveResult result = Simulation.Run(probed, new() { Progress = new ProgressLine().Report });
        if (!asJson)
        {
            ConsoleSummary.Write(result, Console.Out);
        }

        IReadOnlyList<string> files = target is null ? [] : Save(result, target, exports with { InputFiles = loaded.InputFiles });
        if (asJson)
        {
            ResultJson.Write(result, Console.Out);
        }
        else
        {
            Console.Out.WriteLine($"\nWritten to {target}: {string.Join(", ", files.Select(Path.GetFileName))}");
        }

        return ExitCode.Done;
    }

    // Apart, so that a run that writes nothing loads no plotting code.
    private static IReadOnlyList<string> Save(SolveResult result, string target, ExportOptions exports) =>
        ResultFolder.Write(result, target, exports);

    private static Device WithProbes(Device device, List<KeyValuePair<string, string>> given)
    {
        List<Probe> all = [.. device.Probes];
        foreach ((string name, string text) in given)
        {
            string[] coordinates = text.Trim('[', ']', '(', ')').Split(',');
            Vec2 at = coordinates is [string x, string y] && Coordinate(x) is { } across && Coordinate(y) is { } up
                ? new(across, up)
                : throw new InputException($"--probe {name} needs two numbers, X,Y, not '{text}'.");
            all.RemoveAll(probe => probe.Name == name);
            all.Add(new(name, device.Unit.Metres * at, new(device.Where.File)));
        }

        return device with { Probes = all };
    }

    private static double? Coordinate(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;
}
