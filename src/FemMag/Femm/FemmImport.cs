using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>
/// Translates a .fem file into the tree of a case. Solving the file and importing it both start from this tree.
/// </summary>
internal static class FemmImport
{
    private static readonly Dictionary<string, LengthUnit> Units = new(StringComparer.OrdinalIgnoreCase)
    {
        ["inches"] = new("in", 0.0254),
        ["millimeters"] = new("mm", 1e-3),
        ["centimeters"] = new("cm", 0.01),
        ["meters"] = new("m", 1),
        ["mils"] = new("mil", 25.4e-6),
        ["microns"] = new("um", 1e-6),
    };

    /// <param name="alternating">Whether circuits are written as AC; null follows the file's frequency.</param>
    public static TomlNode Translate(FemmFile file, bool? alternating = null)
    {
        FemmRecord settings = file.Settings;
        CheckProblem(settings);
        LengthUnit unit = Units.GetValueOrDefault(settings.Has("LengthUnits") ? settings.Text("LengthUnits") : "inches")
            ?? throw new InputException(
                settings.At("LengthUnits"), $"the length unit must be one of {string.Join(", ", Units.Keys)}.");
        var geometry = new FemmGeometry(file);
        var blocks = new FemmBlocks(file, geometry.Faces, unit.Metres, alternating ?? settings.Number("Frequency") != 0);
        var boundaries = new FemmBoundaries(file, geometry.Lines);

        var root = new FemmTable(settings.Where with { Line = 0 })
            .Add("format", 1).Add("title", Path.GetFileNameWithoutExtension(settings.Where.File)!.TrimStart('$'))
            .Add("units", unit.Name)
            .Add("depth", settings.Number("Depth", 1), at: settings.At("Depth"))
            .Add("frequency", settings.Number("Frequency"), at: settings.At("Frequency"))
            .Add("rim", "natural");
        if (boundaries.UseFrequency)
        {
            root.Add("parameters", new FemmTable(settings.Where).Add("frequency", root.Node.Entries["frequency"]).Node)
                .Add("frequency", "frequency");
        }

        return root.Add("materials", blocks.Materials())
            .Add("regions", FemmTable.List(blocks.Regions.Select(region => region.Node), settings.At("NumBlockLabels")))
            .Add("windings", blocks.Windings)
            .Add("boundaries", boundaries.Conditions).Add("points", boundaries.Points())
            .Add("lines", boundaries.Lines).Node;
    }

    private static void CheckProblem(FemmRecord settings)
    {
        if (settings.Number("Format") is < 3 or >= 5)
        {
            throw new InputException(
                settings.At("Format"), $"FemMag reads FEMM's format 4.0, not {settings.Number("Format"):G6}.");
        }

        if (settings.Text("ProblemType").ToLowerInvariant() is not ("planar" or "") and var type)
        {
            throw new InputException(settings.At("ProblemType"),
                $"the problem is {type[..Math.Min(type.Length, 40)]}, and FemMag solves planar problems only.");
        }

        if (settings.Text("PrevSoln").Trim() != "")
        {
            throw new InputException(settings.At("PrevSoln"), "the problem builds on a previous solution "
                + "(PrevSoln: incremental or frozen permeability), which FemMag does not solve.");
        }
    }
}
