using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.MeshFiles;

/// <summary>
/// The geometry of a DXF file, in metres, by layer. A fault is reported only when its layer is asked for, so a title block or a
/// logo elsewhere does no harm. With no layer named, all that are visible are taken.
/// </summary>
internal sealed class DxfDrawing(List<DxfShape> shapes, string[] hiddenLayers, SourceLocation file, double unit, double? heal)
{
    /// <summary>Those that hold geometry.</summary>
    public IReadOnlyList<string> Layers { get; } =
        [.. shapes.Select(shape => shape.Layer).Distinct(StringComparer.OrdinalIgnoreCase)];

    /// <summary>The unit that the file's $INSUNITS names [m], if any.</summary>
    public double? StatedUnit { get; init; }

    /// <summary>The lines and arcs, with small gaps closed. An end that is still loose is an error.</summary>
    public IReadOnlyList<Edge> Edges(string? layer = null)
    {
        List<DxfShape> chosen = On(layer);
        return Network(chosen, chosen).Edges;
    }

    /// <summary>The closed outlines, largest first: circles, closed polylines, and the loops that the other edges form.</summary>
    public IReadOnlyList<Outline> Outlines(string? layer = null)
    {
        List<DxfShape> chosen = On(layer);
        List<(Outline Outline, SourceLocation Where)> outlines =
            [.. Network(chosen.FindAll(shape => !shape.Closed), chosen).Loops()];
        outlines.AddRange(chosen.Where(shape => shape.Closed)
            .Select(shape => (Outline: new Outline([.. shape.Edges.Where(edge => edge.From != edge.To)]), shape.Where))
            .Where(closed => closed.Outline.Edges.Count > 0));
        outlines.ForEach(closed => closed.Outline.Validate(closed.Where, unit));
        return [.. outlines.Select(closed => closed.Outline).DistinctBy(outline => (outline.Bounds, outline.Area))
            .OrderByDescending(outline => outline.Area)];
    }

    private List<DxfShape> On(string? layer)
    {
        var hidden = new HashSet<string>(hiddenLayers, StringComparer.OrdinalIgnoreCase);
        List<DxfShape> chosen = shapes.FindAll(shape =>
            layer is null ? !hidden.Contains(shape.Layer) : shape.Layer.Equals(layer, StringComparison.OrdinalIgnoreCase));
        return chosen.Find(shape => shape.Refusal is not null) is { } refused
            ? throw new InputException(refused.Where, $"on the layer '{refused.Layer}', {refused.Refusal}")
            : chosen.Exists(shape => Array.Exists(shape.Edges, edge => edge.From != edge.To)) ? chosen
            : throw new InputException(
                file, $"the drawing has no lines or arcs{(layer is null ? "" : $" on the layer '{layer}'")}.");
    }

    private EdgeNetwork Network(List<DxfShape> parts, List<DxfShape> all)
    {
        double extent = Box.Around([.. all.SelectMany(shape => shape.Edges).Where(edge => edge.From != edge.To)]).Extent;
        return extent is > 1e-12 and < 1e9
            ? new(parts, Arrangement.RelativeTolerance * extent, heal ?? 1e-4 * extent, unit)
            : throw new InputException(file, "the drawing's size is out of all range.");
    }
}
