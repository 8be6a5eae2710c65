using System.CommandLine;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Output;
using FemMag.Sheets;

namespace FemMag.Cli;

internal static class SheetCommand
{
    public static Command Create()
    {
        var material = new Argument<string>("MATERIAL") { Description = "A material file, or a grade of the library." };
        var points = new Option<string?>("--points")
        {
            Description = "A table of sinusoids: frequency_hz, b_peak_t and, to see the errors, loss_w_per_kg.",
            HelpName = "FILE",
        };
        var waveform = new Option<string?>("--waveform")
        {
            Description = "A table of one period: time_s, b_t. The last row repeats the first value.",
            HelpName = "FILE",
        };
        var measured = new Option<string?>("--measured")
        {
            Description = "A measured loop to draw and compare with: h_a_per_m, b_t, in order round it.",
            HelpName = "FILE",
        };
        var fitUpTo = new Option<double?>("--fit-up-to")
        {
            Description = "Identify only from the loss table's rows up to this frequency.",
            HelpName = "HZ",
        };
        var output =
            new Option<string?>("--out") { Description = "A folder for the results, H(t) and the plots.", HelpName = "DIR" };
        var json = new Option<bool>("--json") { Description = "Print the results as JSON." };
        (SheetModelOptions models, SheetWaveOptions wave) = (new(), new());

        var command = new Command("sheet", "Predict one lamination's loss and B-H loop under any waveform.") { material };
        foreach (Option option in (Option[])[.. models.All, points, waveform, .. wave.All, measured, fitUpTo, output, json])
        {
            command.Add(option);
        }

        command.SetAction(parsed => Show(Study(parsed), parsed.GetValue(json), parsed.GetValue(output)));
        return command;

        SheetStudy Study(ParseResult parsed)
        {
            (string? pointsFile, string? waveFile, string? loopFile) =
                (parsed.GetValue(points), parsed.GetValue(waveform), parsed.GetValue(measured));
            if ((pointsFile is null ? 0 : 1) + (waveFile is null ? 0 : 1) + (wave.AreGiven(parsed) ? 1 : 0) != 1)
            {
                throw new InputException(
                    "give the flux in one way: --points FILE, --waveform FILE, or --frequency with --b-peak.");
            }

            if (pointsFile is not null && loopFile is not null)
            {
                throw new InputException("--measured compares one loop, so it needs a waveform and not --points.");
            }

            SheetOptions?[] chosen = models.Read(parsed);
            Material steel = Load(parsed.GetRequiredValue(material), parsed.GetValue(fitUpTo));
            List<string> warnings = [];
            return pointsFile is not null
                ? SheetStudy.OfPoints(steel, chosen, SheetTables.Points(pointsFile, steel, warnings), warnings)
                : SheetStudy.OfWaveform(
                    steel, chosen,
                    waveFile is null ? wave.Read(parsed, steel) : SheetTables.Waveform(waveFile, steel, warnings),
                    loopFile is null ? null : SheetTables.Loop(loopFile, warnings), warnings);
        }
    }

    private static Material Load(string name, double? fitUpTo)
    {
        if (fitUpTo is not (null or > 0))
        {
            throw new InputException("--fit-up-to must be a frequency above zero.");
        }

        Material material = MaterialReader.Resolve(name, highestFrequency: fitUpTo ?? double.PositiveInfinity);
        return fitUpTo is null || material.LossTable.Count > 0
            ? material
            : throw new InputException(
                material.Where, $"--fit-up-to needs a loss_table, and material '{material.Name}' has none.");
    }

    private static int Show(SheetStudy study, bool json, string? folder)
    {
        string[] written = folder is null ? [] : SheetFolder.Write(study, folder);
        if (json)
        {
            Console.Out.Write(SheetJson.Text(study));
            return ExitCode.Done;
        }

        SheetSummary.Write(study, Console.Out);
        Array.ForEach(study.Warnings, Terminal.Warning);
        Array.ForEach(written, path => Console.WriteLine($"wrote {path}"));
        return ExitCode.Done;
    }
}
