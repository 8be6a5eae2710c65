using System.CommandLine;
using FemMag.Cases;
using FemMag.Files;

namespace FemMag.Cli;

internal static class SchemaCommand
{
    public static Command Create()
    {
        var output = new Option<string?>("--out") { Description = "Write it to this file." };
        var command = new Command("schema", "Print the JSON Schema of case files, for completion in an editor.") { output };
        command.SetAction(parsed => Run(parsed.GetValue(output)));
        return command;
    }

    private static int Run(string? output)
    {
        if (string.IsNullOrEmpty(output))
        {
            // As bytes, since a console's code page may lack some of the characters.
            using Stream stream = Console.OpenStandardOutput();
            stream.Write(System.Text.Encoding.UTF8.GetBytes(CaseSchema.Json()));
        }
        else
        {
            AtomicFile.WriteText(output, CaseSchema.Json());
        }

        return ExitCode.Done;
    }
}
