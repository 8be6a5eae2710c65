using System.Runtime.InteropServices;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;
using FemMag.Plotting;

namespace FemMag.Output;

/// <summary>The field per element for other programs, in SI units and for one copy of the drawing.</summary>
internal static class ElementExport
{
    public const int Format = 1;
    private const byte VtkTriangle = 5;

    public static void WriteCsv(SolveResult result, ElementFields fields, TextWriter output)
    {
        Mesh mesh = result.Map.Value.Mesh;
        List<CsvColumn> columns = Columns(result, fields);
        string[] names =
            [.. result.Device.Regions.Select(region => $"{Csv.Text(region.Name)},{Csv.Text(region.Material?.Name ?? "")}")];
        Csv.WriteRow(output, ["element", "region", "material", "x_m", "y_m", .. columns.Select(column => Csv.Text(column.Name))]);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Vec2 Corner(int k) => mesh.Vertices[mesh.Triangles[3 * t + k]];
            Vec2 centroid = (Corner(0) + Corner(1) + Corner(2)) / 3;
            Csv.WriteRow(output, [
                Csv.Number(t), names[mesh.Regions[t]], Csv.Number(centroid.X), Csv.Number(centroid.Y),
                .. columns.Select(column => Csv.Number(column.Values[t]))]);
        }
    }

    /// <summary>VTK's XML format for unstructured grids, with its arrays in base64.</summary>
    public static void WriteVtu(SolveResult result, ElementFields fields, TextWriter output)
    {
        FieldMap map = result.Map.Value;
        Mesh mesh = map.Mesh;
        output.WriteLine("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        output.WriteLine(
            "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">");
        WriteRegionNames(result.Device.Regions, output);
        output.WriteLine(
            $"<UnstructuredGrid>\n<Piece NumberOfPoints=\"{mesh.Vertices.Length}\" NumberOfCells=\"{mesh.TriangleCount}\">");
        output.WriteLine("<Points>");
        WriteVectors("points_m", mesh.Vertices, output);
        output.WriteLine("</Points>\n<Cells>");
        WriteIntegers("connectivity", mesh.Triangles, output);
        WriteIntegers("offsets", [.. Enumerable.Range(1, mesh.TriangleCount).Select(t => 3 * t)], output);
        WriteArray("UInt8", "types", 1, [.. Enumerable.Repeat(VtkTriangle, mesh.TriangleCount)], output);
        output.WriteLine("</Cells>\n<PointData>");
        WriteNumbers("a_re_wb_per_m", [.. map.Potential.Select(a => a.Real)], output);
        WriteNumbers("a_im_wb_per_m", [.. map.Potential.Select(a => a.Imaginary)], output);
        output.WriteLine(
            $"</PointData>\n<CellData Scalars=\"{(result.Core.CoreLoss > 0 ? "core_loss_w_per_m3" : "b_peak_t")}\">");
        WriteIntegers("region", mesh.Regions, output);
        foreach (CsvColumn column in Columns(result, fields))
        {
            WriteNumbers(column.Name, [.. column.Values], output);
        }

        WriteVectors("b_re_t", [.. map.B.Select(b => b.Re)], output);
        WriteVectors("b_im_t", [.. map.B.Select(b => b.Im)], output);
        output.WriteLine("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>");
    }

    private static List<CsvColumn> Columns(SolveResult result, ElementFields fields)
    {
        FieldMap map = result.Map.Value;
        CsvColumn[] perKilogram = fields.HasDensities ? [new("core_loss_w_per_kg", fields.ForMap(fields.Losses[0]))] : [];
        return
        [
            new("area_m2", fields.Area),
            new("steel_volume_m3", map.SteelVolume),
            new("core_loss_w", fields.Each(t => map.CoreLoss[t] * map.SteelVolume[t])),
            .. perKilogram,
            .. fields.Losses.Select(loss => new CsvColumn($"{loss.Key}_w_per_m3", loss.Values)),
            new("b_peak_t", map.PeakB),
            new("b_max_t", fields.BMax),
            new("theta_deg", fields.ThetaDegrees),
            new("alpha", fields.Alpha),
        ];
    }

    // In a comment, because not every reader takes arrays of strings. A comment may not hold two hyphens in a row.
    private static void WriteRegionNames(IReadOnlyList<Region> regions, TextWriter output)
    {
        output.WriteLine($"<!-- FemMag field, format = {Format}");
        for (int i = 0; i < regions.Count; i++)
        {
            output.WriteLine(
                $"region {i}: {Markup.Escape(regions[i].Name).Replace("--", "&#45;&#45;", StringComparison.Ordinal)}");
        }

        output.WriteLine("-->");
    }

    private static void WriteIntegers(string name, int[] values, TextWriter output) =>
        WriteArray("Int32", name, 1, MemoryMarshal.AsBytes(values.AsSpan()), output);

    private static void WriteNumbers(string name, double[] values, TextWriter output) =>
        WriteArray("Float64", name, 1, MemoryMarshal.AsBytes(values.AsSpan()), output);

    private static void WriteVectors(string name, Vec2[] vectors, TextWriter output)
    {
        double[] values = new double[3 * vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            (values[3 * i], values[3 * i + 1]) = vectors[i];
        }

        WriteArray("Float64", name, 3, MemoryMarshal.AsBytes(values.AsSpan()), output);
    }

    private static void WriteArray(string type, string name, int components, ReadOnlySpan<byte> bytes, TextWriter output)
    {
        string width = components > 1 ? $" NumberOfComponents=\"{components}\"" : "";
        output.Write($"<DataArray type=\"{type}\" Name=\"{Markup.Escape(name)}\"{width} format=\"binary\">");
        output.Write(Convert.ToBase64String([.. BitConverter.GetBytes((ulong)bytes.Length), .. bytes]));
        output.WriteLine("</DataArray>");
    }
}
