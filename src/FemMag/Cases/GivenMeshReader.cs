using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.MeshFiles;
using FemMag.Meshing;

namespace FemMag.Cases;

/// <summary>Reads `mesh.file`, and matches its physical groups to the case's regions and boundaries by name.</summary>
internal static class GivenMeshReader
{
    public static Device Complete(Device device, TomlValue file, CaseContext context, RegionReader reader)
    {
        if (context.File.Find("lines") is { } lines)
        {
            throw lines.Error("with 'mesh.file' the case has no 'lines'.");
        }

        if (device.Mesh.Size is not null || reader.Regions.Exists(region => region.MeshSize is not null))
        {
            context.Warn(file.Where, "the mesh is read from a file, so the case's mesh sizes have no effect.");
        }

        string path = file.FilePath(), key = $"mesh {context.Unit.Name} {path}";
        ImportedMesh imported = context.Cache.Get(key, () => MeshFile.Read(path, context.Unit.Metres, file.Where));
        List<Region> regions = Regions(reader.Regions, imported, file, context);
        Boundary[] boundaries =
            [.. context.Entries("boundaries", BoundaryReader.Keys).Select(entry => Boundary(entry, imported, context))];
        int[] regionOf = [.. imported.RegionNames.Select(name => regions.FindIndex(region => region.Name == name))];
        int[] markerOf = [.. imported.MarkerNames.Select(name => Array.FindIndex(boundaries, boundary => boundary.Name == name))];

        // The same object for the same numbering, so that a sweep sees that its mesh has not changed.
        Mesh mesh = context.Cache.Get($"{key} {string.Join(',', regionOf)} {string.Join(',', markerOf)}", () => imported.Mesh with
        {
            Regions = Array.ConvertAll(imported.Mesh.Regions, region => regionOf[region]),
            MarkedEdges = [.. imported.Mesh.MarkedEdges.Select(edge => edge with { Marker = markerOf[edge.Marker] })
                .Where(edge => edge.Marker >= 0)],
        });
        return device with { GivenMesh = mesh, Regions = regions, Boundaries = boundaries };
    }

    private static List<Region> Regions(List<Region> named, ImportedMesh imported, TomlValue file, CaseContext context)
    {
        HashSet<string> names = [];
        foreach (Region region in named)
        {
            CheckGroup(region.Name, "surface", imported.RegionNames, region.Where);
            if (!names.Add(region.Name))
            {
                throw new InputException(region.Where, $"the physical group '{region.Name}' is given to two regions.");
            }
        }

        string[] others = [.. imported.RegionNames.Except(names)];
        if (others.Length > 0)
        {
            context.Warn(file.Where,
                $"no region names the mesh's {string.Join(", ", others.Select(name => $"'{name}'"))}, which is taken as air.");
        }

        return [.. named, .. others.Select(name => new Region { Name = name, Where = file.Where })];
    }

    private static Boundary Boundary(TomlSection entry, ImportedMesh imported, CaseContext context)
    {
        CheckGroup(CaseContext.NameOf(entry), "curve", imported.MarkerNames, entry.Where);
        if (entry.Find("on") is { } on)
        {
            throw on.Error("with 'mesh.file' a boundary has no 'on': it is the physical curve of its name.");
        }

        return BoundaryReader.Read(entry, context) is not PeriodicBoundary and var boundary
            ? boundary
            : throw entry["type"].Error("a periodic boundary needs a drawing; it cannot be used with 'mesh.file'.");
    }

    private static void CheckGroup(string name, string kind, IReadOnlyList<string> groups, SourceLocation where)
    {
        if (!groups.Contains(name))
        {
            throw new InputException(
                where, $"the mesh has no physical group ({kind}) named '{name}'.{Spelling.Suggestion(name, groups)}");
        }
    }
}
