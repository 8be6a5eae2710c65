using System.CommandLine;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Output;
using FemMag.Plotting;

namespace FemMag.Cli;

internal static class MaterialCommand
{
    public static Command Create() =>
        new("material", "Make a material from a datasheet or from tester waveforms, or look at one.")
    {
        MaterialFitCommand.Create(), MaterialIdentifyCommand.Create(), MaterialTableCommand.Create(), List(), Show(),
    };

    public static Argument<string> MaterialArgument() =>
        new("MATERIAL") { Description = "A grade of the library, or a material file." };

    private static Command List()
    {
        var json = new Option<bool>("--json") { Description = "Print the list as JSON." };
        var command = new Command("list", "List the grades of the library.") { json };
        command.SetAction(parsed =>
        {
            Material[] grades = [.. MaterialLibrary.Grades.Select(grade => MaterialReader.Resolve(grade))];
            if (parsed.GetValue(json))
            {
                Console.Out.Write(Json.Text(
                    new() { ["format"] = 1, ["grades"] = grades.Select(grade => new MaterialReport(grade).Summary()) }));
            }
            else
            {
                MaterialReport.WriteList(grades, Console.Out);
                Console.Out.WriteLine("\nThese are losses of flat samples: built cores lose more. 'femmag material show GRADE' "
                    + "says what is assumed.");
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static Command Show()
    {
        Argument<string> name = MaterialArgument();
        var files = new MaterialOutputs(".png", "the picture");
        var command = new Command("show", "Print a material's figures, source and valid range, and draw it.")
        {
            name,
            files.Out,
            files.Json,
        };
        command.SetAction(parsed =>
        {
            Material material = MaterialReader.Resolve(parsed.GetRequiredValue(name));
            var report = new MaterialReport(material);
            string? picture = files.Target(parsed, material.Name, inputs: []);
            if (picture is not null)
            {
                Chart.SavePng(picture, MaterialCharts.Of(material));
            }

            return files.Report(parsed, report.Document, report.WriteText, picture);
        });
        return command;
    }
}
