using System.Globalization;
using System.Text;
using System.Text.Unicode;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.MeshFiles;

/// <summary>
/// Reads the lines, arcs, circles and polylines in the model space of a text DXF file, with its blocks in place.
/// </summary>
internal sealed class DxfReader
{
    public const int MaxEdges = 200_000, MaxNesting = 16;

    private readonly List<DxfRecord> records;
    private readonly Dictionary<string, int> blockStarts = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, List<DxfShape>> blocks = [];
    private readonly Encoding? codePage;
    private int edgeCount;

    private DxfReader(List<DxfRecord> records, Encoding? codePage)
    {
        (this.records, this.codePage) = (records, codePage);
        for (int i = 0; i < records.Count; i++)
        {
            if (records[i].Type == "BLOCK" && records[i].Text(2) is { } name)
            {
                blockStarts[name] = i;
            }
        }
    }

    /// <param name="metresPerUnit">Null takes the unit that the file states.</param>
    /// <param name="usedAt">Where the path was written.</param>
    /// <param name="heal">The widest gap between loose ends that is closed [m]; null is a ten-thousandth of the drawing.</param>
    public static DxfDrawing Read(string path, double? metresPerUnit, SourceLocation usedAt, double? heal = null) =>
        Parse(TextFile.ReadBytes(path, usedAt), path, metresPerUnit, heal);

    public static DxfDrawing Parse(byte[] bytes, string path, double? metresPerUnit, double? heal = null)
    {
        if (bytes.AsSpan().StartsWith("AutoCAD Binary DXF"u8) || bytes.AsSpan().StartsWith("AC10"u8))
        {
            throw new InputException(new(path), "this is a binary DXF or a DWG file. Save it as ASCII DXF.");
        }

        List<DxfRecord> records = DxfRecord.Split(TextFile.Decode(bytes, path), path);
        DxfRecord? header = records.Find(record => IsSection(record, "HEADER"));
        double? stated = StatedUnit(header?.Variable("$INSUNITS")?.Number);
        double unit = metresPerUnit ?? stated
            ?? throw new InputException(new(path), "the drawing does not state its unit. Give one.");

        var reader = new DxfReader(records, Utf8.IsValid(bytes) || bytes.Contains((byte)0) ? null : StatedCodePage(header));
        int entities = records.FindIndex(record => IsSection(record, "ENTITIES"));
        List<DxfShape> shapes = entities < 0 ? [] : reader.ReadShapes(entities, 0);
        return new(
            shapes.ConvertAll(shape => Mapped(shape, edge => edge.Scaled(unit))), reader.HiddenLayers(), new(path), unit, heal)
        {
            StatedUnit = stated,
        };
    }

    private static bool IsSection(DxfRecord record, string name) => record.Type == "SECTION" && record.Text(2) == name;

    private static double? StatedUnit(double? code) => code switch
    {
        1 => 0.0254,
        2 => 0.3048,
        4 => 1e-3,
        5 => 1e-2,
        6 => 1,
        9 => 25.4e-6,
        13 => 1e-6,
        14 => 0.1,
        _ => null,
    };

    private static Encoding? StatedCodePage(DxfRecord? header) =>
        header?.Variable("$DWGCODEPAGE")?.Text.Split('_') is [_, var digits] && int.TryParse(digits, out int page)
            && page is >= 874 and <= 1258
            ? CodePagesEncodingProvider.Instance.GetEncoding(page)
            : null;

    private static DxfShape Mapped(DxfShape shape, Converter<Edge, Edge> map) =>
        shape with { Edges = Array.ConvertAll(shape.Edges, map) };

    /// <summary>Those that are frozen or switched off, which a negative colour stands for.</summary>
    private string[] HiddenLayers() => [.. records
        .Where(record => record.Type == "LAYER" && (record.HasFlag(1) || record.Number(62, 0) < 0))
            .Select(record => Decoded(record.Text(2) ?? ""))];

    /// <summary>A name in the file's own code page, in which other characters are written as \U+00E9.</summary>
    private string Decoded(string name)
    {
        name = codePage?.GetString(CodePagesEncodingProvider.Instance.GetEncoding(TextFile.LegacyCodePage)!.GetBytes(name))
            ?? name;
        string[] parts = name.Split(@"\U+");
        return parts[0] + string.Concat(parts.Skip(1).Select(part =>
            part.Length >= 4 && ushort.TryParse(part[..4], NumberStyles.HexNumber, null, out ushort code)
                ? (char)code + part[4..]
                : part));
    }

    /// <summary>The shapes from a section's or a block's heading to its end.</summary>
    private List<DxfShape> ReadShapes(int heading, int nesting)
    {
        List<DxfShape> shapes = [];
        for (int i = heading + 1; i < records.Count && records[i].Type is not ("ENDSEC" or "ENDBLK" or "BLOCK"); i++)
        {
            DxfRecord entity = records[i];
            string layer = Decoded(entity.Text(8) ?? "0");
            bool onPaperOrInvisible = entity.Number(67, 0) != 0 || entity.Number(60, 0) != 0;
            IEnumerable<DxfShape> found = onPaperOrInvisible ? []
                : entity.Type == "INSERT" ? Insert(entity, nesting)
                : DxfShapes.Read(records, i) is { } one ? [one] : [];
            foreach (DxfShape shape in found)
            {
                // What a block has on layer 0 takes the layer that the block is inserted on.
                shapes.Add(shape.Layer == "0" ? shape with { Layer = layer } : shape);
                if ((edgeCount += Math.Max(1, shape.Edges.Length)) > MaxEdges)
                {
                    throw TooMany(entity);
                }
            }
        }

        return shapes;
    }

    private static InputException TooMany(DxfRecord entity) =>
        new(entity.Where, $"the drawing has more than {MaxEdges:N0} lines and arcs, which is the limit.");

    private IEnumerable<DxfShape> Insert(DxfRecord insert, int nesting)
    {
        string name = NumberScanner.Printable(insert.Text(2) ?? "");
        if (!blockStarts.TryGetValue(insert.Text(2) ?? "", out int start) || nesting == MaxNesting)
        {
            throw new InputException(insert.Where, nesting == MaxNesting
                ? $"the block '{name}' holds itself, or blocks are nested more than {MaxNesting} deep."
                : $"the block '{name}' is not defined.");
        }

        const int ExternalReference = 4;
        if (records[start].HasFlag(ExternalReference))
        {
            return [DxfShapes.Refused(insert, $"the block '{name}' is in another file. Bind it into this one.")];
        }

        List<DxfShape> block = blocks.GetValueOrDefault(start) ?? (blocks[start] = ReadShapes(start, nesting + 1));
        double columns = Math.Max(1, Math.Floor(insert.Number(70, 1)));
        double copies = columns * Math.Max(1, Math.Floor(insert.Number(71, 1)));
        var origin = new Vec2(records[start].Number(10, 0), records[start].Number(20, 0));
        return block.Count == 0 ? [] : copies > MaxEdges ? throw TooMany(insert) :
            from copy in Enumerable.Range(0, (int)copies)
            from shape in block
            select Placed(shape, insert, origin,
                new(copy % columns * insert.Number(44, 0), Math.Floor(copy / columns) * insert.Number(45, 0)));
    }

    private static DxfShape Placed(DxfShape shape, DxfRecord insert, Vec2 origin, Vec2 step)
    {
        double x = insert.Number(41, 1), y = insert.Number(42, 1);
        if (Math.Abs(Math.Abs(x) - Math.Abs(y)) > 1e-9 * Math.Abs(x) && Array.Exists(shape.Edges, edge => edge.IsArc))
        {
            const string Cause = "this INSERT stretches arcs into ellipses, which FemMag cannot read.";
            return DxfShapes.Refused(insert, Cause) with { Layer = shape.Layer };
        }

        (Vec2 at, Vec2 axis) = (insert.Point(10), Vec2.FromAngle(double.DegreesToRadians(insert.Number(50, 0))));
        Vec2 Place(Vec2 p) =>
            at + (new Vec2(x * (p.X - origin.X), y * (p.Y - origin.Y)) + step).Turned(axis) is { Length: < 1e15 } placed
            ? placed
            : throw new InputException(insert.Where, "this INSERT puts a point out of all range.");
        DxfShape moved = Mapped(shape, edge => new(Place(edge.From), Place(edge.To), x * y < 0 ? -edge.Sweep : edge.Sweep));
        return DxfShapes.InOwnPlane(insert, moved) with { Layer = shape.Layer };
    }
}
