using System.Text;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.MeshFiles;

/// <summary>A mesh with the names behind its region and marker indices. A group with no name goes by its number.</summary>
internal sealed record ImportedMesh(Mesh Mesh, IReadOnlyList<string> RegionNames, IReadOnlyList<string> MarkerNames);

/// <summary>Lines and labels with the names behind their region and marker indices.</summary>
internal sealed record ImportedDrawing(Drawing Drawing, IReadOnlyList<string> RegionNames, IReadOnlyList<string> MarkerNames);

/// <summary>Reads a mesh in the format that its extension names.</summary>
internal static class MeshFile
{
    public const int SizeLimit = 1500 * TextFile.Megabyte;

    /// <summary>Of nodes, and of elements. It is above the largest mesh that is solved.</summary>
    public const int CountLimit = 16_000_000;

    /// <param name="usedAt">Where the path was written.</param>
    public static ImportedMesh Read(string path, double metresPerUnit, SourceLocation usedAt) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".NODE" or ".ELE" => TriangleReader.ReadMesh(path, metresPerUnit, usedAt),
            ".POLY" or ".DXF" or ".GEO" => throw new InputException(
                usedAt, $"'{path}' is a drawing. A mesh is a Gmsh .msh file, or Triangle's .node and .ele files."),
            _ => GmshReader.Read(path, metresPerUnit, usedAt),
        };

    /// <summary>The file's bytes; text that an editor saved with a byte-order mark is turned back into plain UTF-8.</summary>
    public static byte[] Bytes(string path, SourceLocation usedAt)
    {
        byte[] bytes = TextFile.ReadBytes(path, usedAt, SizeLimit);
        return bytes is [0xEF or 0xFE or 0xFF or 0, ..] or [_, 0, ..]
            ? Encoding.UTF8.GetBytes(TextFile.Decode(bytes, path))
            : bytes;
    }
}
