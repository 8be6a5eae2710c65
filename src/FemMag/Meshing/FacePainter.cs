using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// Finds the faces of an arrangement and gives each its region. Which shapes cover a face follows from counting the outlines
/// crossed on the way to it, so even the thinnest sliver is painted rightly.
/// </summary>
internal sealed class FacePainter
{
    private const int Outside = 0, Unpainted = -1;

    private readonly Drawing drawing;
    private readonly Arrangement arrangement;
    private readonly List<int> shapeOfEdge;
    private readonly int[] faceOfSide;

    /// <param name="shapeOfEdge">The shape of each drawn edge. The edges of curves come after these.</param>
    public FacePainter(Drawing drawing, Arrangement arrangement, List<int> shapeOfEdge)
    {
        (this.drawing, this.arrangement, this.shapeOfEdge) = (drawing, arrangement, shapeOfEdge);
        faceOfSide = new int[2 * arrangement.Segments.Count];
        int[] paint = TopShapes(FindFaces());
        MergePaintedOver(paint);
        Measure();
        Label?[] labels = PlaceLabels();
        for (int f = Outside + 1; f < Faces.Count; f++)
        {
            Faces[f].Region = Faces[f].Sides.Count == 0 ? Drawing.Hole
                : labels[f]?.Region ?? (paint[f] != Unpainted ? drawing.Shapes[paint[f]].Region : drawing.EnclosedRegion)
                ?? throw Unlabelled(Faces[f]);
        }
    }

    public List<Face> Faces { get; } = [];

    public int FaceOf(int side) => faceOfSide[side];

    public bool IsOnCurve(Segment segment) => segment.Sources.Exists(source => source >= shapeOfEdge.Count);

    /// <summary>Whether the point lies in the face, by its winding number on the true arcs.</summary>
    public bool Holds(Face face, Vec2 point)
    {
        double angle = 0;
        for (int i = 0; face.Bounds.Contains(point) && i < face.Sides.Count; i++)
        {
            angle += Along(face.Sides[i]).AngleSeenFrom(point);
        }

        return angle > Math.PI;
    }

    private Edge Along(int side) =>
        side % 2 == 0 ? arrangement.Segments[side / 2].Edge : arrangement.Segments[side / 2].Edge.Reversed();

    /// <summary>Floods a coarse triangulation, and returns the sides around each face.</summary>
    private List<List<int>> FindFaces()
    {
        var chords = new Chords(arrangement.Vertices, arrangement.Segments, drawing);
        for (int s = 0; s < arrangement.Segments.Count; s++)
        {
            int pieces = (int)Math.Ceiling(Math.Abs(arrangement.Segments[s].Edge.Sweep) / 0.8);
            for (int i = 1; i < pieces; i++)
            {
                chords.Add(s, (double)i / pieces, 0);
            }
        }

        chords.Untangle((segment, t) => chords.Add(segment, t, 0));
        Triangulation mesh = chords.Triangulate();
        var parts = new DisjointSets(mesh.TriangleCount);
        for (int edge = 0; edge < 3 * mesh.TriangleCount; edge++)
        {
            if (mesh.Twin(edge) > edge && mesh.Wall(edge) == Triangulation.None)
            {
                parts.Join(edge / 3, mesh.Twin(edge) / 3);
            }
        }

        int[] faceOfPart = Arrays.Filled(mesh.TriangleCount, -1);
        faceOfPart[parts.Find(mesh.Leaving(0) / 3)] = Outside;
        List<List<int>> sides = [[]];
        Array.Fill(faceOfSide, -1);
        for (int edge = 0; edge < 3 * mesh.TriangleCount; edge++)
        {
            int side = mesh.Wall(edge), part = parts.Find(edge / 3);
            if (side != Triangulation.None && faceOfSide[side] < 0)
            {
                if (faceOfPart[part] < 0)
                {
                    faceOfPart[part] = sides.Count;
                    sides.Add([]);
                }

                sides[faceOfSide[side] = faceOfPart[part]].Add(side);
            }
        }

        sides.ForEach(_ => Faces.Add(new Face()));
        return sides;
    }

    private int[] TopShapes(List<List<int>> sides)
    {
        var covers = new List<int>?[Faces.Count];
        int[] top = Arrays.Filled(Faces.Count, Unpainted);
        bool[] seen = new bool[drawing.Shapes.Count];
        covers[Outside] = [];
        List<int> reached = [Outside];
        for (int i = 0; i < reached.Count; i++)
        {
            foreach (int side in sides[reached[i]])
            {
                int beyond = faceOfSide[side ^ 1];
                if (covers[beyond] is null)
                {
                    reached.Add(beyond);
                    foreach (int shape in covers[beyond] = Crossed(covers[reached[i]]!, arrangement.Segments[side / 2]))
                    {
                        (top[beyond], seen[shape]) = (Math.Max(top[beyond], shape), true);
                    }
                }
            }
        }

        double touching = 2 * arrangement.Tolerance / drawing.LengthUnit;
        int lost = Array.IndexOf(seen, false);
        return lost < 0 ? top : throw new InputException(drawing.Shapes[lost].Where, FormattableString.Invariant(
            $"the shape is too thin for a drawing of this size, in which edges closer than {touching:G2} are one."));
    }

    private List<int> Crossed(List<int> cover, Segment segment)
    {
        List<int> beyond = [.. cover];
        foreach (int source in segment.Sources)
        {
            if (source < shapeOfEdge.Count && !beyond.Remove(shapeOfEdge[source]))
            {
                beyond.Add(shapeOfEdge[source]);
            }
        }

        return beyond;
    }

    private void MergePaintedOver(int[] paint)
    {
        var merged = new DisjointSets(Faces.Count);
        for (int s = 0; s < arrangement.Segments.Count; s++)
        {
            int left = faceOfSide[2 * s], right = faceOfSide[2 * s + 1];
            if (paint[left] == paint[right] && paint[left] != Unpainted && !IsOnCurve(arrangement.Segments[s]))
            {
                merged.Join(left, right);
            }
        }

        for (int side = 0; side < faceOfSide.Length; side++)
        {
            faceOfSide[side] = merged.Find(faceOfSide[side]);
        }
    }

    private void Measure()
    {
        for (int side = 0; side < faceOfSide.Length; side++)
        {
            if (faceOfSide[side] != faceOfSide[side ^ 1])
            {
                Face face = Faces[faceOfSide[side]];
                Edge edge = Along(side);
                face.Sides.Add(side);
                face.Area += (edge.From - Along(face.Sides[0]).From).Cross(edge.Chord) / 2 + edge.SegmentArea;
                face.Bounds = face.Bounds.With(edge.Bounds);
            }
        }
    }

    private Label?[] PlaceLabels()
    {
        var labels = new Label?[Faces.Count];
        foreach (Label label in drawing.Labels)
        {
            int face = Faces.FindIndex(Outside + 1, candidate => Holds(candidate, label.At));
            if (face < 0 && label.Region != Drawing.Hole)
            {
                throw new InputException(
                    label.Where,
                        $"the label at {label.At / drawing.LengthUnit} is not enclosed. Is there a gap in the lines around it?");
            }

            if (face >= 0 && labels[face] is { } rival && rival.Region != label.Region)
            {
                throw new InputException(label.Where, $"the labels at {rival.At / drawing.LengthUnit} and " +
                    $"{label.At / drawing.LengthUnit} are in the same face. Is there a gap in the lines between them?");
            }

            if (face >= 0)
            {
                labels[face] = label;
            }
        }

        return labels;
    }

    private InputException Unlabelled(Face face)
    {
        Edge edge = Along(face.Sides[0]);
        Vec2 point = edge.Middle;
        for (double step = face.Bounds.Extent / 4; step > arrangement.Tolerance; step /= 2)
        {
            point = edge.Middle + step * edge.TangentAt(0.5).Perpendicular;
            if (Holds(face, point))
            {
                break;
            }
        }

        return new(drawing.Where, $"the face around {point / drawing.LengthUnit} has no label to say what it is made of.");
    }
}
