using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Femm;

/// <summary>A line or an arc of a .fem file, in the file's units.</summary>
/// <param name="Degrees">The arc's angle as written.</param>
/// <param name="Boundary">Counted from 0; −1 is none.</param>
/// <param name="Chords">How many straight pieces stand for the arc; null keeps the true arc.</param>
internal sealed record FemmLine(Vec2 From, Vec2 To, double Degrees, int Boundary, int? Chords, SourceLocation Where)
{
    public Edge Edge => new(From, To, double.DegreesToRadians(Degrees));

    public IEnumerable<Edge> Pieces => Chords is { } count
        ? Enumerable.Range(0, count).Select(i => new Edge(Edge.PointAt((double)i / count), Edge.PointAt((i + 1.0) / count)))
        : [Edge];
}

/// <summary>The points, lines and faces of a .fem file.</summary>
internal sealed class FemmGeometry
{
    // FEMM solves on chords. Up to this angle they lose under 0.6% of a circle's area, and the user meant the arc.
    private const double FineChord = 10.5;

    // Unless the chords stray from the arc by more than this share of the clearance beside it.
    private const double StrayShare = 0.1;

    private const int MaxChords = 200_000;
    private const double Farthest = 1e12;

    public FemmGeometry(FemmFile file)
    {
        Points = [.. file.Points.Select(Position)];
        List<FemmLine> lines =
            [.. file.Segments.Select(row => Line(row, file, arc: false)), .. file.Arcs.Select(row => Line(row, file, arc: true))];

        // Scripts may draw a line twice. The one that carries a boundary counts.
        Lines =
            [.. lines.Where(line => line.From != line.To).GroupBy(Identity).Select(twins => twins.MaxBy(line => line.Boundary)!)];
        if (Lines.Count == 0)
        {
            throw new InputException(file.Settings.At("NumSegments"), "the model has no lines or arcs.");
        }

        ChooseArcs(file);
        if (Lines.Sum(line => (long)(line.Chords ?? 1)) > MaxChords)
        {
            throw new InputException(file.Settings.At("NumArcSegments"), $"the lines and chords pass the limit of {MaxChords}.");
        }

        Faces = new([.. Lines.SelectMany(line => line.Pieces.Select(edge => new Curve(edge, Where: line.Where)))],
            file.Settings.At("NumSegments"));
    }

    public Vec2[] Points { get; }
    public List<FemmLine> Lines { get; }
    public FemmFaces Faces { get; }

    public static Vec2 Position(FemmRow row) =>
        new Vec2(row.Number(0, "x coordinate"), row.Number(1, "y coordinate")) is { Length: < Farthest } point
            ? point
            : throw new InputException(row.Where, "the point lies absurdly far from the origin.");

    private static (Vec2, Vec2, double) Identity(FemmLine line) =>
        line.Degrees == 0 && (line.To.X, line.To.Y).CompareTo((line.From.X, line.From.Y)) < 0
            ? (line.To, line.From, 0)
            : (line.From, line.To, Math.Round(line.Degrees, 6));

    private FemmLine Line(FemmRow row, FemmFile file, bool arc)
    {
        Vec2 from = Points[row.Integer(0, "first point", 0, Points.Length - 1)],
        to = Points[row.Integer(1, "second point", 0, Points.Length - 1)];
        int boundary = Math.Max(row.Integer(arc ? 4 : 3, "boundary number", -1, file.Boundaries.Count), 0) - 1;
        if (!arc)
        {
            return new(from, to, 0, boundary, null, row.Where);
        }

        double degrees = row.Number(2, "arc's angle"), perChord = row.Number(3, "angle per chord");
        return degrees is > 1e-9 and < 359.999
            ? new(from, to, degrees, boundary, perChord > 0.1 ? (int)Math.Ceiling(degrees / perChord) : null, row.Where)
            : throw new InputException(
                row.Where, $"an arc must turn through more than 0 and less than 360 degrees, not {degrees:G6}.");
    }

    private void ChooseArcs(FemmFile file)
    {
        Edge[] edges = [.. Lines.Select(line => line.Edge)];
        BoxTree tree = BoxTree.Of(edges);
        List<int> near = [];
        for (int i = 0; i < Lines.Count; i++)
        {
            if (Lines[i] is not { Chords: { } chords } line)
            {
                continue;
            }

            // Paired arcs must stay alike, and a band needs its circles.
            bool joined = line.Boundary >= 0 && file.Boundaries[line.Boundary].Number("BdryType") >= 4;
            double reach = edges[i].Radius * (1 - Math.Cos(edges[i].Sweep / chords / 2)) / StrayShare;
            bool Crowded(double t) => tree.Near(edges[i].PointAt(t), reach, near).Exists(other =>
                !Touch(edges[other], line.Edge) && edges[other].DistanceTo(line.Edge.PointAt(t)) < reach);
            if (joined || (line.Degrees / chords <= FineChord && !Crowded(0.25) && !Crowded(0.5) && !Crowded(0.75)))
            {
                Lines[i] = line with { Chords = null };
            }
        }
    }

    private static bool Touch(Edge a, Edge b) => a.From == b.From || a.From == b.To || a.To == b.From || a.To == b.To;
}
