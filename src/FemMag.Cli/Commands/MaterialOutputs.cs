using System.CommandLine;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Cli;

/// <summary>The --out and --json options that the material commands share.</summary>
/// <param name="extension">Of the command's main file.</param>
internal sealed class MaterialOutputs(string extension, string what)
{
    public Option<string?> Out { get; } = new("--out")
    {
        Description = $"Where {what} goes: a {extension} file, or a folder. The default is this folder.",
        HelpName = "PATH",
    };

    public Option<bool> Json { get; } = new("--json")
    {
        Description = "Print the report as JSON, and write no file unless --out is given.",
    };

    /// <summary>The main file's path, or null when none is to be written.</summary>
    /// <param name="inputs">The full paths of the files that were read, none of which may be replaced.</param>
    public string? Target(ParseResult parsed, string name, IReadOnlyList<string> inputs)
    {
        string? path = parsed.GetValue(Out) switch
        {
            null => parsed.GetValue(Json) ? null : name + extension,
            "" => throw new InputException($"--out must name a {extension} file or a folder."),
            var file when file.EndsWith(extension, StringComparison.OrdinalIgnoreCase) => file,
            var folder => Path.Combine(folder, name + extension),
        };
        return path is not null && inputs.Contains(Path.GetFullPath(path), StringComparer.OrdinalIgnoreCase)
            ? throw new InputException(
                new(path), "this file is one of the inputs, and would be replaced. Name another with --out.")
            : path;
    }

    public int Report(ParseResult parsed, Func<JsonTable> document, Action<TextWriter> writeText, params string?[] written)
    {
        string[] files = [.. written.OfType<string>()];
        if (parsed.GetValue(Json))
        {
            JsonTable table = document();
            table["files"] = files;
            Console.Out.Write(Output.Json.Text(table));
        }
        else
        {
            writeText(Console.Out);
            MaterialReport.WriteLines(["", $"Written: {string.Join(", ", files)}"], [], Console.Out);
        }

        return ExitCode.Done;
    }
}
