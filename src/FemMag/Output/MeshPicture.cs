using FemMag.Devices;
using FemMag.Files;
using FemMag.Meshing;
using FemMag.Plotting;
using OxyPlot;

namespace FemMag.Output;

/// <summary>A PNG picture of a mesh, with a tint per region name.</summary>
internal static class MeshPicture
{
    public static void Save(string path, Mesh mesh, Device device) =>
        Save(path, mesh, Summary.Title(device), device.Unit, [.. device.Regions.Select(region => region.Name)]);

    /// <param name="regionNames">By region index. A region with the empty name, or with none, stays white.</param>
    public static void Save(string path, Mesh mesh, string title, LengthUnit unit, IReadOnlyList<string> regionNames)
    {
        var names = new List<string>();
        var tints = new Dictionary<int, int>();
        var figure = new MapFigure(Extent.Of(mesh, _ => true)!, keyWidth: 220);
        var painter = new MeshPainter(mesh, figure);
        foreach (int region in mesh.Regions.Distinct().Order())
        {
            string name = regionNames.ElementAtOrDefault(region) ?? "";
            if (name.Length > 0 && !names.Contains(name))
            {
                names.Add(name);
            }

            tints[region] = names.IndexOf(name);
        }

        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            painter.Fill(t, tints[mesh.Regions[t]] is int tint and >= 0 ? Palette.Tint(tint).ToUint() : 0xFFFFFF);
        }

        painter.DrawEdges(0.55, Palette.Ink);
        painter.DrawLines(MeshLines.Outlines(mesh), 1.5, Palette.Ink);
        string counts = $"{Figures.Count(mesh.TriangleCount)} triangles, {Figures.Count(mesh.Vertices.Length)} vertices";
        figure.Finish(title, counts, "", unit.Name, unit.Metres);
        figure.AddLegend(names);
        AtomicFile.Write(path, figure.Canvas.WritePng);
    }
}
