using FemMag.Analysis;
using FemMag.Foundation;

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
    /// <summary>Returns the paths written. result.json comes last, so that whoever waits for it finds the rest in place.</summary>
    public static IReadOnlyList<string> Write(SolveResult result, string folder, ExportOptions options)
    {
        List<OutputFile> files = [OutputFile.Text("result.json", writer => writer.Write(ResultJson.Text(result)))];
        ProtectInputs(folder, files, options.InputFiles);
        return OutputFolder.Replace(folder, files);
    }

    private static void ProtectInputs(string folder, List<OutputFile> files, IEnumerable<string> inputs)
    {
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        foreach (string input in inputs)
        {
            if (files.Any(file => Path.GetFullPath(Path.Combine(folder, file.Name)).Equals(Path.GetFullPath(input), comparison)))
            {
                throw new InputException(new(input), "is an input of the case, and a result would overwrite it. Choose another --out.");
            }
        }
    }
}
