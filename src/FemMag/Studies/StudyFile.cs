using System.Text.Json;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>A plan on disk, from which a cluster's tasks and a later run pick the study up.</summary>
/// <param name="WorkingFolder">What the case's path, and any path among the values, is relative to.</param>
internal sealed record StudyFile(StudyPlan Plan, string WorkingFolder)
{
    public const string Name = "study.json";

    private const int Format = 1;

    public static StudyFile Read(string folder)
    {
        string path = Path.Combine(folder, Name);
        string text = File.Exists(path)
            ? TextFile.Read(path)
            : throw new InputException(
                new(folder), "this folder holds no study. To start one, give a CASE and --vary or --points.");
        try
        {
            using var document = JsonDocument.Parse(text);
            JsonElement root = document.RootElement;
            return root.GetProperty("format").GetInt32() is not Format and var format
                ? throw new InputException(
                    new(path), $"this version of FemMag reads studies of format {Format}, not format {format}.")
                : new(PlanOf(root), root.GetProperty("working_folder").ToString());
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                new(path), "this file is damaged. Run the study's whole command again: no finished point is lost.");
        }
    }

    public void Write(string folder) => AtomicFile.WriteText(Path.Combine(folder, Name), Json.Text(new()
    {
        ["format"] = Format,
        ["case"] = Plan.CasePath,
        ["working_folder"] = WorkingFolder,
        ["set"] = Plan.Settings.Select(setting => new JsonTable { ["key"] = setting.Key, ["value"] = setting.Value }),
        ["vary"] = Plan.Variations.Select(variation => new JsonTable
        {
            ["keys"] = variation.Keys,
            ["values"] = variation.Rows.SelectMany(row => row),
        }),
    }));

    private static StudyPlan PlanOf(JsonElement root) => new(
        root.GetProperty("case").ToString(),
        [.. root.GetProperty("set").EnumerateArray()
            .Select(setting =>
                KeyValuePair.Create(setting.GetProperty("key").ToString(), setting.GetProperty("value").ToString()))],
        [.. root.GetProperty("vary").EnumerateArray().Select(VariationOf)]);

    private static Variation VariationOf(JsonElement stored)
    {
        string[] Texts(string name) => [.. stored.GetProperty(name).EnumerateArray().Select(item => item.ToString())];
        (string[] keys, string[] values) = (Texts("keys"), Texts("values"));
        return keys.Length > 0 && values.Length > 0 && values.Length % keys.Length == 0
            ? new(keys, [.. values.Chunk(keys.Length)])
            : throw new FormatException("The values do not fill their rows.");
    }
}
