using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Cases;

// Stands in for readers that are not written yet.
internal sealed record SampledPeriod(double[] Times, double[] Values, double Period);

internal static class WaveformFile
{
    public static SampledPeriod Read(string path, string column, SourceLocation where) => throw new InputException(where, "not read yet.");
}

internal sealed record ImportedMesh(Mesh Mesh, IReadOnlyList<string> RegionNames, IReadOnlyList<string> MarkerNames);

internal sealed record ImportedDrawing(Drawing Drawing, IReadOnlyList<string> RegionNames, IReadOnlyList<string> MarkerNames);

internal sealed record DxfDrawing(IReadOnlyList<string> Layers, Func<string?, IEnumerable<Edge>> Edges, Func<string?, IReadOnlyList<Outline>> Outlines);

internal static class MeshFile
{
    public static ImportedMesh Read(string path, double metres, SourceLocation where) => throw new InputException(where, "not read yet.");
}

internal static class TriangleReader
{
    public static ImportedDrawing ReadPoly(string path, double metres, SourceLocation where) => throw new InputException(where, "not read yet.");
}

internal static class DxfReader
{
    public static DxfDrawing Read(string path, double? metres, SourceLocation where, double? heal) => throw new InputException(where, "not read yet.");
}
