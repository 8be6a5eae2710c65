using System.Globalization;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.MeshFiles;

/// <summary>
/// Reads the .node, .ele and .poly files of Shewchuk's Triangle. A triangle's first attribute is its region. Regions and markers
/// go by their numbers, unless comments at the top name them, as in "# region 1 = core" and "# marker 2 = axis".
/// </summary>
internal static class TriangleReader
{
    public const string RegionComment = "# region ", MarkerComment = "# marker ";

    /// <summary>
    /// A mesh from a .node and an .ele file. Markers come from the .poly file of the same name, if it uses those nodes.
    /// </summary>
    /// <param name="path">Either file.</param>
    public static ImportedMesh ReadMesh(string path, double metresPerUnit, SourceLocation usedAt)
    {
        var raw = new RawMesh();
        ReadNodes(Open(Sibling(path, ".node"), usedAt, raw), raw);
        NumberScanner elements = Open(Sibling(path, ".ele"), usedAt, raw);
        ReadElements(elements, raw);
        if (File.Exists(Sibling(path, ".poly")) && Open(Sibling(path, ".poly"), usedAt, raw) is var poly && poly.Integer() == 0)
        {
            poly.RestOfLine();
            ReadSegments(poly, raw, keepUnmarked: false);
        }

        return MeshImport.Finish(raw, elements, metresPerUnit, holesNeedMarks: false);
    }

    /// <summary>
    /// The segments, holes and regions of a .poly file. Faces with no region are in region "0", as in Triangle.
    /// </summary>
    public static ImportedDrawing ReadPoly(string path, double metresPerUnit, SourceLocation usedAt)
    {
        var raw = new RawMesh();
        NumberScanner poly = Open(path, usedAt, raw);
        if (ReadNodes(poly, raw) == 0)
        {
            ReadNodes(Open(Sibling(path, ".node"), new(path), raw), raw);
        }

        ReadSegments(poly, raw, keepUnmarked: true);
        List<int> lines = raw.ExtraLines;
        if (lines.Count / 3 > Arrangement.MaxVertices)
        {
            throw poly.Error($"there are {lines.Count / 3:N0} segments, and the limit is {Arrangement.MaxVertices:N0}.");
        }

        OrderedDictionary<int, int> regions = new() { [0] = 0 }, markers = [];
        List<Curve> curves = [];
        for (int i = 0; i < lines.Count; i += 3)
        {
            var edge = new Edge(metresPerUnit * raw.Nodes[lines[i]], metresPerUnit * raw.Nodes[lines[i + 1]]);
            curves.Add(new(edge, lines[i + 2] == 0 ? Drawing.Unmarked : IndexIn(markers, lines[i + 2]), Where: new(path)));
        }

        List<Label> labels = [];
        ReadLabels(poly, "holes", at => labels.Add(new(metresPerUnit * at, Drawing.Hole, new(path))));
        ReadLabels(poly, "regions", at => labels.Add(new(metresPerUnit * at, IndexIn(regions, Attribute(poly)), new(path))));
        var drawing =
            new Drawing { Curves = curves, Labels = labels, EnclosedRegion = 0, LengthUnit = metresPerUnit, Where = new(path) };
        return new(drawing, Names(regions, raw.SurfaceNames), Names(markers, raw.CurveNames));
    }

    private static string Sibling(string path, string extension) =>
        Path.GetExtension(path).Equals(extension, StringComparison.OrdinalIgnoreCase) ? path
        : Path.ChangeExtension(path, Path.GetExtension(path).Any(char.IsLower) ? extension : extension.ToUpperInvariant());

    private static int IndexIn(OrderedDictionary<int, int> indices, int number) =>
        indices.TryAdd(number, indices.Count) ? indices.Count - 1 : indices[number];

    private static string[] Names(OrderedDictionary<int, int> indices, Dictionary<int, string> given) =>
        [.. indices.Keys.Select(number => given.GetValueOrDefault(number) ?? number.ToString(CultureInfo.InvariantCulture))];

    private static NumberScanner Open(string path, SourceLocation usedAt, RawMesh raw)
    {
        var scanner = new NumberScanner(MeshFile.Bytes(path, usedAt), path);
        while (scanner.Rest.StartsWith("#"u8))
        {
            string[] parts = TextFile.Decode(scanner.RestOfLine(), path).Split('=', 2, StringSplitOptions.TrimEntries);
            Dictionary<int, string>? names = parts[0].StartsWith(RegionComment, StringComparison.Ordinal) ? raw.SurfaceNames
                : parts[0].StartsWith(MarkerComment, StringComparison.Ordinal) ? raw.CurveNames : null;
            if (names is not null && parts is [_, not ""] && int.TryParse(parts[0].Split(' ')[^1], out int number))
            {
                names[number] = parts[1];
            }
        }

        return scanner;
    }

    private static int Optional(NumberScanner scanner, int absent) => scanner.MoreOnLine() ? scanner.Integer() : absent;

    /// <summary>Passes over attributes that we do not use, up to the line break.</summary>
    private static void SkipRest(NumberScanner scanner)
    {
        while (scanner.MoreOnLine())
        {
            scanner.Real();
        }
    }

    private static int Attribute(NumberScanner scanner) =>
        !scanner.MoreOnLine() ? throw scanner.Error("the region's attribute is missing.")
        : scanner.Real() is var value && value == (int)value ? (int)value
        : throw scanner.Error("a region's attribute must be a whole number.");

    private static int ReadNodes(NumberScanner scanner, RawMesh raw)
    {
        raw.ReserveNodes(scanner.Checked(scanner.Integer(), "nodes", 6));
        if (Optional(scanner, 2) != 2)
        {
            throw scanner.Error("the nodes must have two dimensions.");
        }

        SkipRest(scanner);
        scanner.Records(raw.Nodes.Length, (from, node) =>
        {
            raw.SetTag(node, from.Integer());
            raw.ReadPoint(from, node, withHeight: false);
            SkipRest(from);
        });
        raw.IndexNodes(scanner);
        return raw.Nodes.Length;
    }

    private static void ReadElements(NumberScanner scanner, RawMesh raw)
    {
        raw.ReserveElements(scanner.Checked(scanner.Integer(), "triangles", 8));
        int nodes = Optional(scanner, 3), attributes = Optional(scanner, 0);
        if (nodes is not (3 or 6))
        {
            throw scanner.Error($"the elements have {nodes} nodes. FemMag solves triangles of 3 or 6 nodes.");
        }

        scanner.Records(raw.Groups.Length, (from, element) =>
        {
            from.Integer();
            raw.ReadElement(from, element, 3, 0);
            for (int k = 0; k < nodes - 3; k++)
            {
                raw.SetMiddle(3 * element + (k + 1) % 3, raw.ReadNode(from));
            }

            raw.Groups[element] = attributes > 0 ? Attribute(from) : 0;
            SkipRest(from);
        });
        if (!scanner.AtEnd)
        {
            throw scanner.Error("there are more triangles than the first line says.");
        }
    }

    private static void ReadSegments(NumberScanner scanner, RawMesh raw, bool keepUnmarked)
    {
        int count = scanner.Checked(scanner.Integer(), "segments", 6), markers = Optional(scanner, 0);
        for (int i = 0; i < count; i++)
        {
            scanner.Integer();
            int a = raw.ReadNode(scanner), b = raw.ReadNode(scanner), marker = markers > 0 ? Optional(scanner, 0) : 0;
            SkipRest(scanner);
            if (marker != 0 || keepUnmarked)
            {
                raw.AddLine(a, b, marker);
            }
        }
    }

    private static void ReadLabels(NumberScanner scanner, string things, Action<Vec2> add)
    {
        for (int count = scanner.AtEnd ? 0 : scanner.Checked(scanner.Integer(), things, 6); count > 0; count--)
        {
            scanner.Integer();
            var at = new Vec2(scanner.Real(), scanner.Real());
            add(at.Length < 1e15 ? at : throw scanner.Error("a coordinate is not a number, or is out of all range."));
            SkipRest(scanner);
        }
    }
}
