using FemMag.Devices;
using FemMag.Files;
using FemMag.Geometry;
using FemMag.MeshFiles;

namespace FemMag.Cases;

/// <summary>Geometry that a case takes from DXF drawings and Triangle's .poly files.</summary>
internal static class DrawingFiles
{
    public static readonly string[] DxfKeys = ["file", "layer", "outline", "units", "heal"];

    /// <summary>The closed outlines of a layer, or the one that `outline` counts from the largest.</summary>
    public static IReadOnlyList<Outline> Outlines(TomlValue value, CaseContext context)
    {
        (DxfDrawing drawing, string? layer, TomlValue? number) = Open(value, context);
        IReadOnlyList<Outline> outlines = drawing.Outlines(layer);
        if (outlines.Count == 0)
        {
            throw value.Error("the drawing has no closed outline there.");
        }

        // Painting a lamination's outline and its windows alike would fill the windows with steel.
        if (number is null && outlines.Any(inner => outlines.Any(outer => outer.Area > inner.Area && Encloses(outer, inner))))
        {
            throw value.Error($"of the {outlines.Count} outlines there, some lie inside others. "
                + "Give each a region, with 'outline = 1' for the largest.");
        }

        return number is null ? outlines : [outlines[number.Integer(1, outlines.Count) - 1]];
    }

    public static IEnumerable<Edge> Edges(TomlValue value, CaseContext context)
    {
        (DxfDrawing drawing, string? layer, TomlValue? number) = Open(value, context);
        return number is null ? drawing.Edges(layer) : Outlines(value, context)[0].Edges;
    }

    /// <summary>
    /// The segments and holes of a .poly file. Segments whose marker is a boundary's name lie on that boundary, and the others
    /// on <paramref name="marker"/>.
    /// </summary>
    public static Drawing Poly(TomlValue value, CaseContext context, List<Boundary> boundaries, int marker)
    {
        string path = value.FilePath();
        ImportedDrawing poly = context.Cache.Get(
            $"poly {context.Unit.Name} {path}", () => TriangleReader.ReadPoly(path, context.Unit.Metres, value.Where));
        int[] markers = [.. poly.MarkerNames.Select(name => boundaries.FindIndex(boundary => boundary.Name == name))];
        int MarkerOf(Curve curve) => curve.Marker >= 0 && markers[curve.Marker] >= 0 ? markers[curve.Marker] : marker;
        return new()
        {
            Curves = [.. poly.Drawing.Curves.Select(curve => curve with { Marker = MarkerOf(curve) })],
            Labels = [.. poly.Drawing.Labels.Where(label => label.Region == Drawing.Hole)],
        };
    }

    private static bool Encloses(Outline outer, Outline inner)
    {
        Edge edge = inner.Edges[0];
        return outer.Contains(edge.Middle + Math.Sign(inner.SignedArea) * 1e-6 * edge.Chord.Perpendicular);
    }

    private static (DxfDrawing Drawing, string? Layer, TomlValue? Number) Open(TomlValue value, CaseContext context)
    {
        TomlSection? table = value.IsTable ? value.Section().Allow(DxfKeys) : null;
        TomlValue file = table?["file"] ?? value;
        string path = file.FilePath();
        double metres = table?.Find("units") is { } units ? CaseContext.UnitOf(units).Metres : context.Unit.Metres;
        double? heal = context.OptionalSize(table?.Find("heal"));
        DxfDrawing drawing =
            context.Cache.Get($"dxf {metres} {heal} {path}", () => DxfReader.Read(path, metres, file.Where, heal));
        if (table?.Has("units") != true && drawing.StatedUnit is { } stated && Math.Abs(stated / metres - 1) > 1e-6)
        {
            // Programs often leave that setting at a default, so neither unit can be trusted.
            string name = Array.Find(CaseContext.Units, unit => Math.Abs(unit.Metres / stated - 1) < 1e-6)?.Name
                ?? $"{stated:G6} m";
            throw file.Error($"the drawing gives its units as '{name}', but the case's are '{context.Unit.Name}'. "
                + "Say which it is drawn in: dxf = { file = ..., units = ... }.");
        }

        return (drawing, table?.Find("layer")?.Choice(drawing.Layers), table?.Find("outline"));
    }
}
