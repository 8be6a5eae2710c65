using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.MeshFiles;

/// <summary>
/// Reads Gmsh's MSH 2.2 and 4.1, text or binary. Physical surfaces become regions, and physical curves markers.
/// </summary>
internal sealed class GmshReader
{
    private readonly NumberScanner scanner;
    private readonly RawMesh raw = new();
    private readonly GmshEntities entities = new();
    private bool version4, binary;

    // The bytes of a count or a tag in a binary file.
    private int width = 4;

    private GmshReader(NumberScanner scanner) => this.scanner = scanner;

    /// <param name="usedAt">Where the path was written.</param>
    public static ImportedMesh Read(string path, double metresPerUnit, SourceLocation usedAt) =>
        Parse(MeshFile.Bytes(path, usedAt), path, metresPerUnit);

    public static ImportedMesh Parse(byte[] bytes, string path, double metresPerUnit)
    {
        var reader = new GmshReader(new NumberScanner(bytes, path));
        reader.ReadSections();
        return MeshImport.Finish(reader.raw, reader.scanner, metresPerUnit, holesNeedMarks: true);
    }

    private void ReadSections()
    {
        HashSet<string> seen = [];
        while (!scanner.AtEnd)
        {
            string name = scanner.Word();
            if (seen.Count == 0 && name is not ("$MeshFormat" or "$Comments"))
            {
                throw scanner.Error("this is not a Gmsh mesh of format 2.2 or 4.1: it does not start with $MeshFormat.");
            }

            if (!name.StartsWith('$') || (!seen.Add(name) && name is "$MeshFormat" or "$Nodes" or "$Elements"))
            {
                throw scanner.Error($"expected a new section, but found '{NumberScanner.Printable(name)}'.");
            }

            scanner.RestOfLine();
            ReadSection(name);
            string end = $"$End{name[1..]}";
            if (scanner.Word() is var found && found != end)
            {
                throw scanner.Error(found == "" ? $"the file ends before {NumberScanner.Printable(end)}. Was it cut short?"
                    : $"expected {NumberScanner.Printable(end)}, but found '{NumberScanner.Printable(found)}'.");
            }
        }

        if (!seen.Contains("$Elements"))
        {
            throw scanner.Error("the file has no $Elements. Was it cut short?");
        }
    }

    private void ReadSection(string name)
    {
        scanner.Binary = binary && name != "$PhysicalNames";
        switch (name)
        {
            case "$MeshFormat": ReadFormat(); break;
            case "$PhysicalNames": ReadNames(); break;
            case "$Entities" when version4: entities.Read(scanner, width); break;
            case "$Nodes": ReadNodes(); break;
            case "$Elements" when version4: ReadElementBlocks(); break;
            case "$Elements": ReadElementList(); break;
            case "$PartitionedEntities": throw scanner.Error("the mesh is partitioned. Save it whole.");
            case "$ParametricNodes": throw scanner.Error("the nodes are parametric. Save the mesh with Mesh.SaveParametric = 0.");
            default:
                int length = scanner.Rest.IndexOf(System.Text.Encoding.UTF8.GetBytes($"$End{name[1..]}"));
                scanner.Position += length < 0 ? scanner.Rest.Length : length;
                break;
        }
    }

    private void ReadFormat()
    {
        string version = scanner.Word();
        if (version is not ("2" or "2.0" or "2.1" or "2.2" or "4.1"))
        {
            throw scanner.Error(
                $"the format is '{NumberScanner.Printable(version)}'. Save the mesh as 4.1 or 2.2 (gmsh -format msh41).");
        }

        (version4, binary) = (version == "4.1", scanner.Integer() != 0);
        int size = scanner.Integer();
        width = version4 && size != 4 ? 8 : 4;
        if (binary)
        {
            scanner.RestOfLine();
            scanner.Binary = true;
            if (scanner.Integer() != 1 || (size != 8 && size != width))
            {
                throw scanner.Error("the binary numbers are damaged, or from another kind of computer. Save the mesh as text.");
            }
        }
    }

    private void ReadNames()
    {
        for (int count = scanner.Checked(scanner.Integer(), "names", 4); count > 0; count--)
        {
            int dimension = scanner.Integer(), group = scanner.Integer();
            string name = TextFile.Decode(scanner.RestOfLine(), scanner.Locate(0).File!).Trim().Trim('"');
            if (dimension is 1 or 2 && name != "")
            {
                (dimension == 1 ? raw.CurveNames : raw.SurfaceNames)[group] = name;
            }
        }
    }

    private int Count(string things, int bytesEach = 2) => scanner.Checked(scanner.Integer(width), things, bytesEach);

    /// <summary>Format 2.2 writes a section's count as text even in a binary file.</summary>
    private int TextCount(string things, int bytesEach)
    {
        scanner.Binary = false;
        int count = Count(things, bytesEach);
        scanner.RestOfLine();
        scanner.Binary = binary;
        return count;
    }

    /// <summary>Format 4.1 starts a section with its numbers of blocks and of items, and the range of their tags.</summary>
    private int BlockCount(string things, int bytesEach, out int total)
    {
        int blocks = Count("blocks");
        total = Count(things, bytesEach);
        scanner.Integer(width);
        scanner.Integer(width);
        return blocks;
    }

    private int BlockSize(string things, int left) =>
        Count(things) is var size && size <= left
            ? size
            : throw scanner.Error($"there are more {things} than the section's first line says.");

    private void ReadNodes()
    {
        if (version4)
        {
            ReadNodeBlocks();
        }
        else
        {
            raw.ReserveNodes(TextCount("nodes", 8));
            scanner.Records(raw.Nodes.Length, (from, node) =>
            {
                raw.SetTag(node, from.Integer());
                raw.ReadPoint(from, node, withHeight: true);
            });
        }

        raw.IndexNodes(scanner);
    }

    private void ReadNodeBlocks()
    {
        int blocks = BlockCount("nodes", 8, out int total), first = 0;
        raw.ReserveNodes(total);
        for (int block = 0; block < blocks; block++)
        {
            int dimension = scanner.Integer();
            scanner.Integer();
            int parameters = scanner.Integer() == 0 ? 0 : dimension, size = BlockSize("nodes", total - first);
            scanner.Records(size, (from, i) => raw.SetTag(first + i, from.Integer(width)));
            scanner.Records(size, (from, i) =>
            {
                raw.ReadPoint(from, first + i, withHeight: true);
                from.SkipReals(parameters);
            });
            first += size;
        }

        if (first < total)
        {
            throw scanner.Error("there are fewer nodes than the section's first line says.");
        }
    }

    private void ReadElementList()
    {
        int total = TextCount("elements", 8);
        raw.ReserveElements(total);
        if (!binary)
        {
            scanner.Records(total, (from, element) =>
            {
                from.Integer();
                ReadTagged(from, element, from.Integer(), from.Integer());
            });
        }

        for (int element = 0; binary && element < total;)
        {
            int type = scanner.Integer(), end = element + BlockSize("elements", total - element), tags = scanner.Integer();
            for (; element < end; element++)
            {
                scanner.Integer();
                ReadTagged(scanner, element, type, tags);
            }
        }
    }

    /// <summary>The first tag is the physical group.</summary>
    private void ReadTagged(NumberScanner from, int element, int type, int tags)
    {
        int group = tags > 0 ? from.Integer() : 0;
        for (int i = 1; i < tags; i++)
        {
            from.Integer();
        }

        GmshElements.Read(from, raw, element, type, group < 0 ? -group : group, width);
    }

    private void ReadElementBlocks()
    {
        int blocks = BlockCount("elements", 4, out int total), first = 0;
        raw.ReserveElements(total);
        for (int block = 0; block < blocks; block++)
        {
            int dimension = scanner.Integer(), entity = scanner.Integer(), type = scanner.Integer();
            int size = BlockSize("elements", total - first);
            int[] own = entities.GroupsOf(dimension, entity, scanner);
            scanner.Records(size, (from, i) =>
            {
                from.Integer(width);
                GmshElements.Read(from, raw, first + i, type, own.Length > 0 ? own[0] : 0, width);
            });
            for (int i = 0; i < size * (own.Length - 1) && GmshElements.IsLine(type); i++)
            {
                int element = first + i % size;
                raw.AddLine(raw.Corners[3 * element], raw.Corners[3 * element + 1], own[1 + i / size]);
            }

            first += size;
        }

        if (first < total)
        {
            throw scanner.Error("there are fewer elements than the section's first line says.");
        }
    }
}
