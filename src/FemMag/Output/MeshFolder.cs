using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MeshFiles;
using FemMag.Meshing;

namespace FemMag.Output;

/// <summary>The files of `femmag mesh`: a picture, and the mesh itself in other programs' formats.</summary>
internal static class MeshFolder
{
    /// <summary>The group of enclosed space that no region names.</summary>
    private const string Unnamed = "enclosed_air";

    /// <summary>Returns the names of the files. It refuses to replace one that the case reads.</summary>
    public static List<string> Write(
        string folder, Device device, Mesh mesh, bool gmsh, bool triangle, IReadOnlyList<string> inputs)
    {
        List<(string Name, Action<MeshListing, TextWriter> Write)> exports = [];
        if (gmsh)
        {
            exports.Add(("mesh.msh", GmshWriter.Write));
        }

        if (triangle)
        {
            exports.Add(("mesh.node", TriangleWriter.WriteNodes));
            exports.Add(("mesh.ele", TriangleWriter.WriteElements));
            exports.Add(("mesh.poly", TriangleWriter.WritePoly));
        }

        string[] paths = [.. exports.Select(export => Path.Combine(folder, export.Name))];
        if (Array.Find(paths, path => inputs.Contains(Path.GetFullPath(path))) is { } input)
        {
            throw new InputException(new(input), "is read by the case, so it is not replaced. Choose another folder with --out.");
        }

        MeshPicture.Save(Path.Combine(folder, "mesh.png"), mesh, device);
        if (exports.Count > 0)
        {
            var named = new ImportedMesh(
                mesh, [.. device.Regions.Select(region => region.Name == "" ? Unnamed : region.Name)],
                    [.. device.Boundaries.Select(b => b.Name)]);
            var listing =
                new MeshListing(named, device.Unit.Metres, quadratic: device.Mesh.Order == 2 && mesh.CurvedEdges.Count > 0);
            Workers.For(paths.Length, i => AtomicFile.WriteText(paths[i], output => exports[i].Write(listing, output)));
        }

        return ["mesh.png", .. exports.Select(export => export.Name)];
    }
}
