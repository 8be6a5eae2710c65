using FemMag.Devices;
using FemMag.Files;
using FemMag.Geometry;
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
        var tints = new Dictionary<int, uint[]>();
        var figure = new MapFigure(Box.Around(mesh.Vertices), keyWidth: 220);
        var painter = new MeshPainter(mesh, figure);
        foreach (int region in mesh.Regions.Distinct().Order())
        {
            string name = regionNames.ElementAtOrDefault(region) ?? "";
            if (name.Length > 0 && !names.Contains(name))
            {
                names.Add(name);
            }

            tints[region] = [name.Length > 0 ? Palette.Tint(names.IndexOf(name)).ToUint() : 0xFFFFFF];
        }

        var lines = new MeshLines(mesh);
        painter.Fill(lines.Slivers(), t => tints[mesh.Regions[t]], new double[mesh.Triangles.Length]);
        painter.DrawLines(lines.AllEdges(), 0.55, Palette.Ink);
        painter.DrawLines(lines.Outlines(), 1.5, Palette.Ink);
        string counts = $"{Figures.Count(mesh.TriangleCount)} triangles, {Figures.Count(mesh.Vertices.Length)} vertices";
        figure.Finish(title, counts, "", unit.Name, unit.Metres);
        figure.AddLegend(names);
        AtomicFile.Write(path, figure.Canvas.WritePng);
    }
}
