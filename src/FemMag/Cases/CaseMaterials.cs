using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;

namespace FemMag.Cases;

/// <summary>
/// Finds a region's material: a table of the case, a material file or a library grade. Only those in use are read.
/// </summary>
internal sealed class CaseMaterials
{
    private readonly CaseContext context;
    private readonly TomlSection? tables;
    private readonly Dictionary<string, Material> found = [];

    public CaseMaterials(CaseContext context)
    {
        this.context = context;
        tables = context.File.Find("materials")?.Section();
        foreach (string name in tables?.Keys ?? [])
        {
            tables![name].Section().Allow([.. MaterialReader.Keys.Select(key => key.Name), "femm"]);
        }
    }

    /// <summary>Null is air.</summary>
    public Material? Find(TomlValue value)
    {
        string name = value.Text();
        if (found.TryGetValue(name, out Material? material))
        {
            return material;
        }

        TomlSection? table = tables?.Find(name)?.Section();
        if (table is null && name.Equals("air", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        if (table?.Has("femm") == true)
        {
            double frequency = context.FieldFrequency;
            return found[name] = context.Cache.Get(
                $"femm {name} at {frequency} {Evaluated(table)}", () => FemmMaterial.Read(table, name, frequency));
        }

        string key = $"material {name} at {context.Temperature} {(table is null ? "" : Evaluated(table))}";
        return found[name] = context.Cache.Get(key, () =>
            table is null ? Resolve(name, value) : MaterialReader.Read(table, name, context.Temperature));
    }

    private Material Resolve(string name, TomlValue value)
    {
        try
        {
            return MaterialReader.Resolve(name, value.Where, context.Temperature);
        }
        catch (InputException e) when (e.Where == value.Where && value.Parameters.Has(name))
        {
            throw value.Error($"'{name}' is a parameter, not a material. To use its value, write \"${name}\".");
        }
        catch (InputException e) when (e.Where == value.Where && tables?.Keys.Any() == true)
        {
            throw name.AsSpan().ContainsAny('.', '/', '\\') ? e : value.Error(
                $"'{name}' is not a material of this case, a material file or a grade in 'femmag material list'."
                + Spelling.Suggestion(name, tables.Keys.Concat(MaterialLibrary.Grades)));
        }
    }

    // The table as written, with the parameters that it may use, and those that they may use.
    private string Evaluated(TomlSection table)
    {
        string text = table.Node.ToString();
        List<TomlNode> used = [table.Node];
        TomlNode? parameters = context.File.Find("parameters")?.Node;
        HashSet<string> seen = [];
        for (int i = 0; i < used.Count; i++)
        {
            foreach (string word in used[i].Descendants().Where(node => node.Text != "")
                .SelectMany(node => Expression.Words(node.Text)))
            {
                if (parameters?.Entries.GetValueOrDefault(word) is { } parameter && seen.Add(word))
                {
                    used.Add(parameter);
                    text += $" {word} = {parameter}";
                }
            }
        }

        return text;
    }
}
