using FemMag.Analysis;
using FemMag.Foundation;
using FemMag.Plotting;

namespace FemMag.Output;

/// <summary>What a solve writes beyond its usual files.</summary>
/// <param name="Vtu">The mesh and its fields, for ParaView.</param>
/// <param name="ElementCsv">A row per element, for a thermal model.</param>
internal sealed record ExportOptions(bool Vtu = false, bool ElementCsv = false)
{
    /// <summary>The files that the case was read from. No result may take the place of one.</summary>
    public IEnumerable<string> InputFiles { get; init; } = [];
}

/// <summary>The files of one solve.</summary>
internal static class ResultFolder
{
    /// <summary>
    /// Returns the paths written. result.json comes last, so that whoever waits for it finds the rest in place.
    /// </summary>
    public static IReadOnlyList<string> Write(SolveResult result, string folder, ExportOptions options)
    {
        var scene = new MapScene(result);
        var traces = new Traces(result);
        List<OutputFile> files =
        [
            .. Maps(scene),
            OutputFile.Text("report.html", writer => SolveReport.Write(scene, traces, writer)),
            .. traces.Plots.Select(plot => new OutputFile($"{plot.Name}.png", stream => Chart.WritePng(stream, plot.Panels))),
            .. traces.Tables.Select(
                table => OutputFile.Text($"{table.Name}.csv", writer => Csv.WriteColumns(writer, table.Columns))),
            .. Exports(scene, options),
            OutputFile.Text("result.json", writer => writer.Write(ResultJson.Text(result))),
        ];
        ProtectInputs(folder, files, options.InputFiles);
        return OutputFolder.Replace(folder, files);
    }

    private static IEnumerable<OutputFile> Maps(MapScene scene)
    {
        if (scene.HasLossMap)
        {
            yield return new("loss-map.png", stream => MapPictures.Loss(scene).Canvas.WritePng(stream));
        }

        yield return new("flux-map.png", stream => MapPictures.FluxDensity(scene).Canvas.WritePng(stream));
    }

    private static IEnumerable<OutputFile> Exports(MapScene scene, ExportOptions options)
    {
        if (options.Vtu)
        {
            yield return OutputFile.Text("field.vtu", writer => ElementExport.WriteVtu(scene.Result, scene.Fields, writer));
        }

        if (options.ElementCsv)
        {
            yield return OutputFile.Text("elements.csv", writer => ElementExport.WriteCsv(scene.Result, scene.Fields, writer));
        }
    }

    private static void ProtectInputs(string folder, List<OutputFile> files, IEnumerable<string> inputs)
    {
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (string input in inputs)
        {
            if (files.Any(file => Path.GetFullPath(Path.Combine(folder, file.Name)).Equals(Path.GetFullPath(input), comparison)))
            {
                throw new InputException(
                    new(input), "is an input of the case, and a result would overwrite it. Choose another --out.");
            }
        }
    }
}
