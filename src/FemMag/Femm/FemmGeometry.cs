using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Femm;

/// <summary>A line or an arc of a .fem file, in the file's units.</summary>
/// <param name="Degrees">The arc's angle as written.</param>
/// <param name="Boundary">Counted from 1; 0 is none.</param>
/// <param name="Chords">How many straight pieces stand for the arc; 0 keeps the true arc.</param>
internal sealed record FemmLine(Vec2 From, Vec2 To, double Degrees, int Boundary, int Chords, SourceLocation Where)
{
    public Edge Edge => new(From, To, double.DegreesToRadians(Degrees));
}

/// <summary>The lines and faces of a .fem file.</summary>
internal sealed class FemmGeometry
{
    // FEMM solves on chords. Up to this angle they lose under 0.6% of a circle's area, and the user meant the arc.
    private const double FineChord = 10.5;

    // Unless the chords stray from the arc by more than this share of the clearance beside it.
    private const double StrayShare = 0.1;

    private const int MaxChords = 200_000;

    private readonly FemmFile file;

    public FemmGeometry(FemmFile file)
    {
        this.file = file;

        // Scripts may draw a line twice. The one that carries a boundary counts.
        Lines = [.. file.Segments.Select(Segment).Concat(file.Arcs.Select(Arc))
            .Where(line => line.From != line.To).GroupBy(Identity).Select(twins => twins.MaxBy(line => line.Boundary)!)];
        if (Lines.Count == 0)
        {
            throw new InputException(file.Settings.At("NumSegments"), "the model has no lines or arcs.");
        }

        KeepFineArcs();
        Faces = new(Curves(), file.Settings.At("NumSegments"));
    }

    public List<FemmLine> Lines { get; }
    public FemmFaces Faces { get; }

    /// <summary>The line itself, or that many equal chords of it.</summary>
    public static Edge[] Pieces(Edge edge, int chords)
    {
        var pieces = new Edge[Math.Max(chords, 1)];
        for (int i = 0; i < pieces.Length; i++)
        {
            pieces[i] = chords == 0 ? edge : new(edge.PointAt((double)i / chords), edge.PointAt((i + 1.0) / chords));
        }

        return pieces;
    }

    private static string Identity(FemmLine line)
    {
        static string Exact(Vec2 point) => $"{BitConverter.DoubleToInt64Bits(point.X)} {BitConverter.DoubleToInt64Bits(point.Y)}";
        string from = Exact(line.From), to = Exact(line.To);
        bool swap = line.Degrees == 0 && string.CompareOrdinal(from, to) > 0;
        return swap ? $"{to} {from} 0" : $"{from} {to} {(long)Math.Round(1e6 * line.Degrees)}";
    }

    private FemmLine Segment(FemmRow row) => new(End(row, 0), End(row, 1), 0, Boundary(row, 3), 0, row.Where);

    private FemmLine Arc(FemmRow row)
    {
        double degrees = row.Number(2, "arc's angle"), perChord = row.Number(3, "angle per chord");
        if (degrees is not (> 1e-9 and < 359.999))
        {
            throw new InputException(row.Where, $"an arc must turn through between 0 and 360 degrees, not {degrees:G6}.");
        }

        int chords = perChord > 0.1 ? (int)Math.Ceiling(degrees / perChord) : 0;
        return new(End(row, 0), End(row, 1), degrees, Boundary(row, 4), chords, row.Where);
    }

    private Vec2 End(FemmRow row, int column) =>
        file.Points[row.Integer(column, "point number", 0, file.Points.Count - 1)].Position;

    private int Boundary(FemmRow row, int column) => row.Property(column, "boundary number", file.Boundaries.Count);

    private void KeepFineArcs()
    {
        var edges = new Edge[Lines.Count];
        for (int i = 0; i < edges.Length; i++)
        {
            edges[i] = Lines[i].Edge;
        }

        BoxTree tree = BoxTree.Of(edges);
        for (int i = 0; i < Lines.Count; i++)
        {
            // Paired arcs must stay alike, and a band needs its circles.
            FemmLine line = Lines[i];
            bool joined = line.Boundary > 0 && file.Boundaries[line.Boundary - 1].Number("BdryType") >= FemmBoundaries.Periodic;
            if (line.Chords > 0 && (joined || (line.Degrees / line.Chords <= FineChord && !IsCrowded(line, tree))))
            {
                Lines[i] = line with { Chords = 0 };
            }
        }
    }

    private bool IsCrowded(FemmLine arc, BoxTree tree)
    {
        double reach = arc.Edge.Radius * (1 - Math.Cos(arc.Edge.Sweep / arc.Chords / 2)) / StrayShare;
        bool Apart(FemmLine line) => line.From != arc.From && line.From != arc.To && line.To != arc.From && line.To != arc.To;
        bool Near(Vec2 point) =>
            tree.Near(point, reach, []).Exists(i => Apart(Lines[i]) && Lines[i].Edge.DistanceTo(point) < reach);
        return Near(arc.Edge.PointAt(0.25)) || Near(arc.Edge.Middle) || Near(arc.Edge.PointAt(0.75));
    }

    private List<Curve> Curves()
    {
        List<Curve> curves = [];
        foreach (FemmLine line in Lines)
        {
            foreach (Edge piece in Pieces(line.Edge, line.Chords))
            {
                curves.Add(new(piece, Where: line.Where));
            }

            if (curves.Count > MaxChords)
            {
                throw new InputException(line.Where, $"the lines and chords pass the limit of {MaxChords}.");
            }
        }

        return curves;
    }
}
