using System.Text.RegularExpressions;
using FemMag.Tests.Support;

namespace FemMag.Tests;

public sealed partial class LayeringTests
{
    // A folder may use only those before it.
    private static readonly string[] Numerics =
    [
        "Foundation", "Algebra", "Geometry", "Meshing", "Materials", "Sheets", "Devices", "Field", "Losses", "Machines",
        "Analysis",
    ];

    private static readonly string[] Layers =
    [
        .. Numerics, "Files", "MeshFiles", "MaterialFiles", "Femm", "Cases", "Plotting", "Output", "Templates", "Checks",
        "Studies",
    ];

    private static IEnumerable<(string Layer, string Name, string Text)> Sources() =>
        from folder in Directory.GetDirectories(Repository.File("src/FemMag"))
        let layer = Path.GetFileName(folder)
        where layer is not ("bin" or "obj")
        from file in Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
        select (layer, $"{layer}/{Path.GetFileName(file)}", File.ReadAllText(file));

    [Fact]
    public void Every_folder_is_a_known_layer() => Assert.Empty(Sources().Select(source => source.Layer).Except(Layers));

    [Fact]
    public void Dependencies_point_one_way() => Assert.Empty(
        from source in Sources()
        from use in LayerName().Matches(source.Text)
        where Array.IndexOf(Layers, use.Groups[1].Value) > Array.IndexOf(Layers, source.Layer)
        select $"{source.Name} uses {use.Value}");

    [Fact]
    public void The_numerics_know_nothing_of_files() => Assert.Empty(
        Sources().Where(source => Numerics.Contains(source.Layer) && FileUse().IsMatch(source.Text))
            .Select(source => source.Name));

    [Fact]
    public void The_library_knows_nothing_of_the_console() => Assert.Empty(
        Sources().Where(source => source.Text.Contains("Console.", StringComparison.Ordinal)).Select(source => source.Name));

    [GeneratedRegex(@"\bFemMag\.(\w+)")]
    private static partial Regex LayerName();

    [GeneratedRegex(@"(?<![.\w])(File|Directory|Path)\.[A-Z]|\b(FileStream|StreamReader|StreamWriter|TextWriter|Serilog)\b")]
    private static partial Regex FileUse();
}
