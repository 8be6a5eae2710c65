using System.CommandLine;
using FemMag.Foundation;
using FemMag.Sheets;

namespace FemMag.Cli;

/// <summary>The options of `femmag sheet` that choose the models.</summary>
internal sealed class SheetModelOptions
{
    // In the order of their enumerations.
    private static readonly string[] InductorNames = ["layers", "simple", "finite-difference"];
    private static readonly string[] ExcessNames = ["local", "a", "b", "c", "d"];

    private readonly Option<string[]> models = new("--model")
    {
        Description = "cauer (the default), segmented, classical, diffusion or bertotti. Join several with commas.",
        HelpName = "NAME",
    };

    private readonly Option<int?> stages = new("--stages")
    {
        Description = "cauer: the ladder's inductors. By default, as many as the waveform needs.",
        HelpName = "N",
    };

    private readonly Option<string?> inductors = new("--inductors")
    {
        Description = "cauer: layers (the default), simple or finite-difference.",
        HelpName = "KIND",
    };

    private readonly Option<string?> excess = new("--excess")
    {
        Description = "cauer: where the excess term lies. local (the default), or circuit a, b, c or d.",
        HelpName = "PLACE",
    };

    public Option[] All => [models, stages, inductors, excess];

    /// <summary>The models in the order given. Null stands for the formula.</summary>
    public SheetOptions?[] Read(ParseResult parsed)
    {
        string[] known = [.. SheetModels.Names, SheetRunner.Formula];
        string[] names =
        [
            .. (parsed.GetValue(models) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))
                .Select(name => known[Choice("--model", name, known)]).Distinct().DefaultIfEmpty("cauer"),
        ];
        if (!names.Contains("cauer") && All.Skip(1).FirstOrDefault(option => parsed.GetResult(option) is not null) is { } stray)
        {
            throw new InputException($"{stray.Name} belongs to --model cauer.");
        }

        if (parsed.GetValue(stages) is < 1 or > CauerLadder.MostStages)
        {
            throw new InputException($"--stages must be from 1 to {CauerLadder.MostStages}.");
        }

        var cauer = new SheetOptions(
            SheetModelKind.Cauer, parsed.GetValue(stages),
            (LadderInductors)Choice(inductors.Name, parsed.GetValue(inductors), InductorNames),
            (ExcessPlacement)Choice(excess.Name, parsed.GetValue(excess), ExcessNames));
        return [.. names.Select(name => name == SheetRunner.Formula ? null : name == "cauer" ? cauer : SheetModels.Named(name))];
    }

    /// <summary>The place of a word among the choices, whatever its letter case; 0 for none.</summary>
    public static int Choice(string option, string? word, string[] choices) => word is null ? 0
        : Array.FindIndex(choices, choice => choice.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
        : throw new InputException($"{option} takes one of {string.Join(", ", choices)}, not '{word}'.");
}
