using System.CommandLine;
using System.Globalization;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Output;
using FemMag.Plotting;

namespace FemMag.Cli;

internal sealed class MaterialFitCommand
{
    private readonly Argument<string?> losses = new("LOSSES")
    {
        Description = "A loss table (CSV, TSV or Excel), or a grade or material file that has one.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string[]> points = new("--point")
    {
        Description = "A catalogue figure in place of a table, as in 50,1.5,2.7. Repeat it for each.",
        HelpName = "HZ,TESLA,W_PER_KG",
    };

    private readonly Option<string?> curve = new("--bh-curve") { Description = "The B-H curve's table.", HelpName = "FILE" };
    private readonly Option<double?> thickness = new("--thickness-mm") { Description = "Of one sheet.", HelpName = "MM" };
    private readonly Option<double?> density = new("--density") { Description = "In kg/m³.", HelpName = "KG_PER_M3" };
    private readonly Option<double?> resistivity = new("--resistivity") { Description = "In Ω·m.", HelpName = "OHM_M" };
    private readonly Option<bool> oriented = new("--grain-oriented")
    {
        Description = "Assume a typical anisotropy where the tables give none.",
    };
    private readonly Option<string> model = new("--model")
    {
        Description = "smooth (the default), constant or two-point.",
        HelpName = "NAME",
    };
    private readonly Option<double?> exponent = new("--exponent")
    {
        Description = "Fix the hysteresis exponent of a constant fit.",
        HelpName = "N",
    };
    private readonly Option<bool> noSkin = new("--no-skin-effect")
    {
        Description = "Fit constants for a tool that has no skin effect.",
    };
    private readonly MaterialOutputs files = new(".toml", "the material file");

    public static Command Create()
    {
        var fit = new MaterialFitCommand();
        var command = new Command("fit", "Fit a loss model to a datasheet, draw it, and write a material file.")
        {
            fit.losses, fit.points, fit.curve, fit.thickness, fit.density, fit.resistivity, fit.oriented,
            fit.model, fit.exponent, fit.noSkin, fit.files.Out, fit.files.Json,
        };
        command.SetAction(fit.Run);
        return command;
    }

    private static string Row(string point) =>
        MaterialGridOptions.Numbers(point, ',') is [> 0 and < 1e9, > 0 and < 5, > 0 and < 1e12] row
        ? $"[{string.Join(", ", row.Select(TomlText.Number))}]"
        : throw new InputException($"--point takes a frequency, a flux density and a loss, as in 50,1.5,2.7, not '{point}'.");

    private int Run(ParseResult parsed)
    {
        using var inputs = new ReadLog();
        FitOutcome outcome = Request(parsed).Run();
        string? target = files.Target(parsed, outcome.Material.Name, inputs.Files);
        string? picture = Path.ChangeExtension(target, ".png");
        if (target is not null)
        {
            if (parsed.GetValue(files.Out) is null && File.Exists(target)
                && !TextFile.Read(target).StartsWith(FitRequest.Signature, StringComparison.Ordinal))
            {
                throw new InputException(new(target), "this file exists, and no fit wrote it. Name it, or another, with --out.");
            }

            AtomicFile.WriteText(target, outcome.FileText);
            Chart.SavePng(picture!, MaterialCharts.Of(outcome.Material));
        }

        var report = new MaterialReport(outcome.Material) { Coefficients = outcome.Constant };
        return files.Report(parsed, report.Document, report.WriteText, target, picture);
    }

    private FitRequest Request(ParseResult parsed)
    {
        string? source = parsed.GetValue(losses), bh = parsed.GetValue(curve);
        string[] figures = parsed.GetValue(points) ?? [];
        if (source is null == (figures.Length == 0))
        {
            throw new InputException("give either a loss table or catalogue figures with --point.");
        }

        string? grade = source is null ? null
            : source.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? Path.GetFullPath(source)
            : MaterialLibrary.Find(source);
        string?[] keys =
        [
            grade is not null ? $"grade = {TomlText.Quote(grade)}"
                : $"loss_table = {(source is null ? $"[{string.Join(", ", figures.Select(Row))}]" : TomlText.Quote(source))}",
            bh is null ? null : $"bh_curve = {TomlText.Quote(bh)}",
            Key("thickness_mm", parsed.GetValue(thickness)), Key("density", parsed.GetValue(density)),
            Key("resistivity", parsed.GetValue(resistivity)),
            parsed.GetValue(oriented) ? "grain_oriented = true" : null,
        ];
        string name = source is null ? "steel" : Path.GetFileNameWithoutExtension(source) + (grade is null ? "" : "-fit");
        string origin = (Path.GetFileName(source) ?? "catalogue figures") + (bh is null ? "" : $" and {Path.GetFileName(bh)}");
        return new(name, string.Join('\n', keys.OfType<string>()), origin, Model(parsed))
        {
            Exponent = parsed.GetValue(exponent) is null or (>= 1 and <= 6)
                ? parsed.GetValue(exponent)
                : throw new InputException("--exponent must be from 1 to 6."),
            WithoutSkinEffect = parsed.GetValue(noSkin),
        };
    }

    private static string? Key(string key, double? value) => value is null ? null
        : double.IsFinite(value.Value) ? $"{key} = {value.Value.ToString("E16", CultureInfo.InvariantCulture)}"
        : throw new InputException($"--{key.Replace('_', '-')} must be a finite number.");

    private FitModel Model(ParseResult parsed) => (parsed.GetValue(model) ?? "smooth").ToLowerInvariant() switch
    {
        "smooth" when parsed.GetValue(exponent) is not null || parsed.GetValue(noSkin) =>
            throw new InputException("--exponent and --no-skin-effect need --model constant or --model two-point."),
        "smooth" => FitModel.Smooth,
        "constant" => FitModel.Constant,
        "two-point" => FitModel.TwoPoint,
        var other => throw new InputException($"--model must be smooth, constant or two-point, not '{other}'."),
    };
}
