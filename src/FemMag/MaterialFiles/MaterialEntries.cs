using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.MaterialFiles;

/// <summary>
/// A material's keys, laid over those of the grade that it starts from, and the remarks gathered while they are read.
/// </summary>
internal sealed class MaterialEntries
{
    private const int MostBases = 8;

    private static readonly string[] LawKeys = ["relative_permeability", "nu_xr", "nu_yr", "es_table", "bh_curve"];
    private static readonly string[] Coefficients = ["k_h", "k_ex", "exponent", "skin_permeability"];

    // The members of `bertotti` are held beside the other keys.
    private readonly Dictionary<string, TomlValue> values = [];

    /// <param name="isFile">Whether the section is a whole material file rather than a table of a case.</param>
    public MaterialEntries(TomlSection section, string name, bool isFile)
    {
        (Name, Where, IsFile) = (name, section.Where, isFile);
        Overlay(section, isFile, depth: 0);
    }

    public string Name { get; }
    public SourceLocation Where { get; }

    /// <summary>Whether the keys come, at least in part, from a material file.</summary>
    public bool IsFile { get; private set; }

    /// <summary>The loss table's rows above this frequency [Hz] are left out.</summary>
    public double HighestFrequency { get; init; } = double.PositiveInfinity;

    public List<string> Provenance { get; } = [];
    public List<string> Warnings { get; } = [];

    public TomlValue? this[string key] => values.GetValueOrDefault(key);

    public InputException Error(string cause) => new(Where, $"the material '{Name}' {cause}");

    public void Warn(string warning) => Warnings.Add($"material '{Name}': {warning}");

    /// <summary>
    /// The table that a key gives: in a file, in a multi-line string, or as a list of rows of the required columns.
    /// </summary>
    public Table Table(TomlValue value, TableColumn[] columns, double? density = null)
    {
        IReadOnlyList<TableSheet> sheets = value.IsList
            ? [Listed(value, [.. columns.Where(column => !column.Optional).Select(column => column.Name)])]
            : value.Text().Contains('\n', StringComparison.Ordinal)
                ? [TableSheet.Parse(value.Text(), value.Where with { Line = value.Where.Line + 1 })]
            : TableSheet.Read(value.FilePath(), value.Where);
        Table table = Files.Table.Of(sheets, columns, density);
        Warnings.AddRange(table.Warnings);
        return table;
    }

    private static TableSheet Listed(TomlValue list, string[] names) => new(
        list.Where.File ?? "the list",
        [
            new(list.Where.Line, names),
            .. list.Items().Select(row =>
                new TableRow(row.Where.Line, Array.ConvertAll(row.Numbers(names), TomlText.Number),
                    Array.ConvertAll(names, _ => true))),
        ],
        '\0');

    private void Overlay(TomlSection section, bool isFile, int depth)
    {
        string[] keys = Array.ConvertAll(MaterialKeys.All, key => key.Name);
        _ = isFile ? section.RequireFormat().Allow([.. keys, "format", "parameters"]) : section.Allow(keys);
        _ = section.OneOf("relative_permeability", "nu_xr", "es_table", "bh_curve");
        _ = section.OneOf("relative_permeability", "nu_yr", "es_table", "bh_curve");
        _ = section.OneOf("remanence", "coercivity");
        if (section.Find("grade") is { } grade)
        {
            IsFile = true;
            TomlSection start = depth < MostBases
                ? MaterialReader.Locate(grade.Text(), grade.Where).Section
                : throw grade.Error("'grade' leads round in a circle.");
            Overlay(start, isFile: true, depth + 1);
            Displace(section, grade.Text());
        }

        foreach (string key in section.Keys)
        {
            values[key] = section[key];
        }

        if (section.Find("bertotti")?.Section()
            .Allow(Array.ConvertAll(MaterialKeys.Bertotti.Members, key => key.Name)) is { } bertotti)
        {
            foreach (string key in bertotti.Keys)
            {
                values[key] = bertotti[key];
            }
        }

        Provenance.AddRange(section.Find("source")?.OneOrMany().Select(text => $"Source: {text.Text()}") ?? []);
        Provenance.AddRange(section.Find("assumed")?.OneOrMany().Select(text => $"Assumed: {text.Text()}") ?? []);
    }

    // A new law or loss table takes the place of the grade's, whichever keys gave that.
    private void Displace(TomlSection section, string grade)
    {
        bool newLaw = LawKeys.Any(section.Has)
            && !(values.ContainsKey("nu_xr") && (section.Has("nu_xr") || section.Has("nu_yr")));
        string[] displaced =
        [
            .. newLaw ? LawKeys : [], .. newLaw && !section.Has("bh_curve") ? ["grain_oriented"] : Array.Empty<string>(),
            .. section.Has("loss_table") ? Coefficients : [],
            .. section.Has("remanence") || section.Has("coercivity") ? ["remanence", "coercivity"] : Array.Empty<string>(),
        ];
        Array.ForEach(displaced, key => values.Remove(key));
        string[] own = [.. section.Keys.Where(key => key is not ("grade" or "format" or "parameters"))];
        Provenance.AddRange(own.Length > 0 ? [$"Starts from {grade}, with its own {string.Join(", ", own)}."] : []);
        if (values.ContainsKey("loss_table") && !values.ContainsKey("k_h") && !section.Has("loss_table")
            && section.Find("thickness_mm")?.Number() is { } thickness && this["thickness_mm"]?.Number() is { } given
            && thickness != given)
        {
            Warn($"its losses are still fitted to the table of {grade}. Another thickness_mm does not make it a thinner or "
                + "thicker grade.");
        }
    }
}
