using System.CommandLine;
using FemMag.Cases;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cli;

internal static class ImportCommand
{
    public static Command Create()
    {
        var model = new Argument<string>("MODEL") { Description = "A FEMM .fem file." };
        var output = new Option<string?>("--out")
        {
            Description =
                "The case file to write, or a folder for it. By default it goes beside the model, with the ending .toml.",
        };
        var force = new Option<bool>("--force") { Description = "Replace a different case file of that name." };
        var command = new Command("import", "Write a FEMM model as a case file that you can edit.") { model, output, force };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(model), parsed.GetValue(output), parsed.GetValue(force)));
        return command;
    }

    private static int Run(string model, string? output, bool force)
    {
        // Loading checks the model while errors can still name its own lines.
        TomlNode imported = FemmImport.Translate(FemmFile.Read(model));
        foreach (string warning in new CaseFile(model, imported).Load().Device.Warnings)
        {
            Terminal.Warning(warning);
        }

        string text = FemmImportText.Of(imported), path = Target(model, output);
        if (System.Text.Encoding.UTF8.GetByteCount(text) > TomlDocument.SizeLimit)
        {
            throw new InputException(
                new SourceLocation(model), "is too large for a case file. Solve it directly, with --set.");
        }

        if (!force && File.Exists(path) && File.ReadAllText(path) != text)
        {
            throw new InputException(
                new SourceLocation(path), "exists and may hold your edits. Use --force to replace it, or --out.");
        }

        AtomicFile.WriteText(path, text);
        Console.WriteLine(path);
        return ExitCode.Done;
    }

    private static string Target(string model, string? output) =>
        string.IsNullOrEmpty(output) ? Path.ChangeExtension(model, ".toml")
        : output.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? output
        : Path.Combine(output, Path.GetFileNameWithoutExtension(model) + ".toml");
}
