using FemMag.Devices;
using FemMag.Meshing;

namespace FemMag.Output;

/// <summary>The size and quality of a mesh, for people and for scripts.</summary>
/// <param name="seconds">The time taken to make it.</param>
internal sealed class MeshReport(Device device, Mesh mesh, double seconds)
{
    private readonly MeshQuality quality = MeshQuality.Of(mesh, device.Regions.Count);

    public void WriteJson(TextWriter output)
    {
        var regions = new JsonTable();
        foreach (Part part in Parts().FindAll(part => part.Name != ""))
        {
            regions[part.Name] = new JsonTable { ["elements"] = part.Triangles, ["longest_edge_m"] = part.LongestEdge };
        }

        output.Write(Json.Text(new JsonTable
        {
            ["format"] = 1,
            ["mesh"] = new JsonTable
            {
                ["elements"] = mesh.TriangleCount,
                ["vertices"] = mesh.Vertices.Length,
                ["order"] = device.Mesh.Order,
                ["curved_edges"] = mesh.CurvedEdges.Count,
                ["shortest_edge_m"] = quality.ShortestEdge,
                ["longest_edge_m"] = quality.LongestEdge,
            },
            ["quality"] = new JsonTable
            {
                ["smallest_angle_deg"] = quality.SmallestAngle,
                ["largest_angle_deg"] = quality.LargestAngle,
                ["mean_shape"] = quality.MeanShape,
                ["thin_elements"] = quality.ThinTriangles,
                ["flat_elements"] = quality.FlatTriangles,
            },
            ["regions"] = regions,
            ["warnings"] = Warnings(),
            ["timing"] = new JsonTable { ["mesh_s"] = seconds },
        }));
    }

    public void WriteText(TextWriter output)
    {
        (string unit, double metres) = device.Unit;
        output.WriteLine($"{Summary.Title(device)}\n");
        output.WriteLine($"Mesh     {Figures.Count(mesh.TriangleCount)} triangles of order {device.Mesh.Order}, " +
            $"{Figures.Count(mesh.Vertices.Length)} vertices, {Figures.Count(mesh.CurvedEdges.Count)} curved edges");
        output.WriteLine(
            $"Edges    {Figures.Of(quality.ShortestEdge / metres, 3)} to {Figures.Of(quality.LongestEdge / metres, 3)} {unit}");
        output.WriteLine($"Angles   {Figures.Of(quality.SmallestAngle, 3)}° to {Figures.Fixed(quality.LargestAngle, 1)}°");
        output.WriteLine($"Shape    {Figures.Fixed(quality.MeanShape, 3)} on average, where 1 is equilateral");
        if (quality.ThinTriangles > 0)
        {
            output.WriteLine($"Thin     {Figures.Count(quality.ThinTriangles)} with an angle under {MeshQuality.ThinAngle}°, " +
                "which is harmless in gaps and sharp corners");
        }

        output.WriteLine();
        List<string[]> rows = Parts().ConvertAll<string[]>(part =>
            [part.Name == "" ? "(enclosed air)" : part.Name, Figures.Count(part.Triangles),
                Figures.Of(part.LongestEdge / metres, 3)]);
        ConsoleSummary.WriteRows([["Region", "Triangles", $"Longest edge [{unit}]"], .. rows], 1, output);
        Warnings().ForEach(warning => output.WriteLine($"\nWarning: {warning}"));
    }

    private List<string> Warnings()
    {
        List<string> warnings = [.. device.Warnings];
        if (quality.FlatTriangles > 0)
        {
            warnings.Add($"triangles with an angle over {MeshQuality.FlatAngle}° cost accuracy, " +
                $"and there are {Figures.Count(quality.FlatTriangles)}.");
        }

        foreach (Part part in Parts().FindAll(part => part.Triangles == 0))
        {
            warnings.Add($"the region '{part.Name}' has no triangles: is it painted over?");
        }

        return warnings;
    }

    /// <summary>Regions of one name are one part.</summary>
    private List<Part> Parts()
    {
        OrderedDictionary<string, Part> parts = [];
        for (int region = 0; region < device.Regions.Count; region++)
        {
            string name = device.Regions[region].Name;
            Part sum = parts.GetValueOrDefault(name) ?? new(name, 0, 0);
            parts[name] = new(name, sum.Triangles + quality.RegionTriangles[region],
                Math.Max(sum.LongestEdge, quality.RegionLongestEdges[region]));
        }

        return [.. parts.Values.Where(part => part.Name != "" || part.Triangles > 0)];
    }

    private sealed record Part(string Name, int Triangles, double LongestEdge);
}
