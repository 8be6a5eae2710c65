using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.MeshFiles;

/// <summary>The edges of one DXF entity, in the drawing's unit, or the reason that it cannot be read.</summary>
internal sealed record DxfShape(Edge[] Edges, bool Closed, SourceLocation Where, string Layer = "0", string? Refusal = null);

/// <summary>Turns DXF entities into lines and arcs.</summary>
internal static class DxfShapes
{
    private const double Degree = Math.PI / 180;
    private const string Redraw = "Convert it to lines and arcs, or put it on a layer that is not used.";

    /// <summary>Null for notes, dimensions, hatching and the like, which are no part of the geometry.</summary>
    /// <param name="index">Of the entity; a POLYLINE's vertices follow it.</param>
    public static DxfShape? Read(List<DxfRecord> records, int index)
    {
        DxfRecord entity = records[index];
        return entity.Type switch
        {
            "LINE" => Line(entity),
            "CIRCLE" => InOwnPlane(entity, Arc(entity, entity.Number(40), 0, 2 * Math.PI)),
            "ARC" => InOwnPlane(entity, Arc(entity, entity.Number(40), Degree * entity.Number(50), Degree * entity.Number(51))),
            "ELLIPSE" when Math.Abs(entity.Number(40) - 1) < 1e-9 && !IsTilted(entity) => RoundEllipse(entity),
            "LWPOLYLINE" => InOwnPlane(entity, LightPolyline(entity)),
            "POLYLINE" => InOwnPlane(entity, Polyline(records, index)),
            "TEXT" or "MTEXT" or "ATTDEF" or "ATTRIB" or "DIMENSION" or "ARC_DIMENSION" or "LEADER" or "MLEADER" or "MULTILEADER"
                or "TOLERANCE" or "HATCH" or "SOLID" or "POINT" or "XLINE" or "RAY" or "VIEWPORT" or "IMAGE" or "WIPEOUT"
                or "ACAD_TABLE" or "OLE2FRAME" or "VERTEX" or "SEQEND" => null,
            _ => Refused(entity, $"FemMag cannot read this {NumberScanner.Printable(entity.Type)}. {Redraw}"),
        };
    }

    public static DxfShape Refused(DxfRecord entity, string cause) => new([], false, entity.Where, Refusal: cause);

    /// <summary>An entity drawn from behind, with its extrusion along −z, has its x axis reversed.</summary>
    public static DxfShape InOwnPlane(DxfRecord entity, DxfShape shape) =>
        IsTilted(entity) ? Refused(entity, $"this {entity.Type} does not lie in the x-y plane.")
        : entity.Number(230, 1) > 0 ? shape
        : shape with { Edges = Array.ConvertAll(shape.Edges, FromBehind) };

    private static Edge FromBehind(Edge edge) => new(new(-edge.From.X, edge.From.Y), new(-edge.To.X, edge.To.Y), -edge.Sweep);

    private static bool IsTilted(DxfRecord entity) =>
        !(Math.Abs(entity.Number(210, 0)) + Math.Abs(entity.Number(220, 0)) < 1e-6 * Math.Abs(entity.Number(230, 1)));

    private static DxfShape Line(DxfRecord entity)
    {
        var edge = new Edge(entity.Point(10), entity.Point(11));
        return Math.Abs(entity.Number(30, 0) - entity.Number(31, 0)) > 1e-4 * edge.Length
            ? Refused(entity, "this LINE does not lie in the x-y plane.")
            : new([edge], false, entity.Where);
    }

    private static DxfShape Arc(DxfRecord entity, double radius, double start, double end)
    {
        Vec2 centre = entity.Point(10);
        double sweep = end - start - 2 * Math.PI * Math.Floor((end - start) / (2 * Math.PI));
        return radius < 0 ? throw new InputException(entity.Where, $"the {entity.Type} has a negative radius.")
            : sweep is < 1e-8 or > 2 * Math.PI - 1e-8 ? new([.. Outline.Circle(centre, radius).Edges], true, entity.Where)
            : new([new(centre + radius * Vec2.FromAngle(start), centre + radius * Vec2.FromAngle(end), sweep)], false,
                entity.Where);
    }

    // Unlike an arc, an ellipse has its centre in the drawing's own axes; only its sense follows the extrusion.
    private static DxfShape RoundEllipse(DxfRecord entity)
    {
        Vec2 axis = entity.Point(11);
        double start = entity.Number(41, 0), end = entity.Number(42, 2 * Math.PI);
        return entity.Number(230, 1) > 0
            ? Arc(entity, axis.Length, axis.Angle + start, axis.Angle + end)
            : Arc(entity, axis.Length, axis.Angle - end, axis.Angle - start);
    }

    private static DxfShape LightPolyline(DxfRecord entity)
    {
        List<DxfRecord> vertices = [];
        foreach (DxfGroup group in entity.Groups)
        {
            if (group.Code == 10)
            {
                vertices.Add(new("LWPOLYLINE's vertex", group.Where, []));
            }

            if (group.Code is 10 or 20 or 42 && vertices.Count > 0)
            {
                vertices[^1].Groups.Add(group);
            }
        }

        return entity.Number(90, vertices.Count) == vertices.Count ? Chain(entity, vertices)
            : throw new InputException(
                entity.Where, $"the LWPOLYLINE lists {vertices.Count} vertices, but says that it has {entity.Text(90)}.");
    }

    private static DxfShape Polyline(List<DxfRecord> records, int index)
    {
        const int SplineOrMesh = 4 | 16 | 64;
        int end = index + 1;
        while (end < records.Count && records[end].Type == "VERTEX")
        {
            end++;
        }

        (DxfRecord entity, List<DxfRecord> vertices) = (records[index], records[(index + 1)..end]);
        DxfShape shape = entity.HasFlag(SplineOrMesh)
            ? Refused(entity, $"FemMag cannot read this POLYLINE, which is a spline or a surface. {Redraw}")
            : Chain(entity, vertices);
        double tolerance = 1e-6 * Box.Around(shape.Edges).Extent;
        return shape.Edges.Length > 0
            && vertices.Exists(vertex => Math.Abs(vertex.Number(30, 0) - vertices[0].Number(30, 0)) > tolerance)
            ? Refused(entity, "this POLYLINE does not lie in the x-y plane.")
            : shape;
    }

    /// <summary>A vertex's bulge is the tangent of a quarter of the sweep to the next.</summary>
    private static DxfShape Chain(DxfRecord entity, List<DxfRecord> vertices)
    {
        var edges = new Edge[Math.Max(0, vertices.Count - (entity.HasFlag(1) ? 0 : 1))];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = new(
                vertices[i].Point(10), vertices[(i + 1) % vertices.Count].Point(10), 4 * Math.Atan(vertices[i].Number(42, 0)));
        }

        return new(edges, edges.Length > 0 && edges[0].From == edges[^1].To, entity.Where);
    }
}
