using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>
/// Places the mesh vertices along every segment. Each is copied to the partner of a paired curve, and across a thin gap, where
/// vertices that stand abreast give right-angled triangles however thin it is.
/// </summary>
internal sealed class SegmentDivider
{
    // Of the local size. A wider gap has no angle over 120° even if its vertices are staggered.
    private const double ThinGap = 0.36;

    private readonly Layout layout;
    private readonly Sizing sizing;
    private readonly CurvePairing pairing;
    private readonly Spacing[] spacings;
    private readonly List<int> near = [];
    private readonly int[] lastVisit;
    private int visit, samples;

    public SegmentDivider(Layout layout, Sizing sizing, CurvePairing pairing)
    {
        (this.layout, this.sizing, this.pairing) = (layout, sizing, pairing);
        int count = layout.Segments.Count;
        Chords = new Chords(layout.Vertices, layout.Segments, layout.Drawing);
        (spacings, lastVisit) = (new Spacing[count], new int[count]);
        Field = SampleSizes();
        for (int s = 0; s < count; s++)
        {
            Spread(s, 0);
            Spread(s, 1);
        }

        // The finer side of a gap goes first, and the other inherits its vertices.
        int[] order = Arrays.Identity(count);
        double[] meanSizes = new double[count];
        for (int s = 0; s < count; s++)
        {
            meanSizes[s] = layout.Segments[s].Length / spacings[s].CountTo(1);
        }

        Array.Sort(meanSizes, order, 0, count);
        foreach (int s in order)
        {
            Fill(s);
        }
    }

    public Chords Chords { get; }

    /// <summary>The sizes that the drawing asks for, before any vertex is placed.</summary>
    public SizeField Field { get; }

    /// <summary>Adds a vertex, with its copies.</summary>
    public void Divide(int segment, double t)
    {
        if (Chords.Add(segment, t, Math.Max(pairing.Clearance(segment), layout.Tolerance / 1000)))
        {
            Spread(segment, t);
        }
    }

    /// <summary>Divides a chord at its middle, unless a copy from another has done so already.</summary>
    public void Halve(Place middle)
    {
        List<double> stops = Chords.Stops(middle.Segment);
        int chord = Spacing.Step(stops, middle.T);
        if ((middle.T - stops[chord]) / (stops[chord + 1] - stops[chord]) is > 0.25 and < 0.75)
        {
            Divide(middle.Segment, middle.T);
        }
    }

    private SizeField SampleSizes()
    {
        double[] sizes = new double[spacings.Length];
        for (int s = 0; s < sizes.Length; s++)
        {
            sizes[s] = sizing.OnSegment(s);
        }

        List<SizeSource> sources = new CornerSizing(layout, sizing).Sources(sizes);
        for (int s = 0; s < sizes.Length; s++)
        {
            spacings[s] = new Spacing(layout.Segments[s].Length, 1, t => Counted(sizing.At(s, t, sizes[s])));
            for (int step = 0; step < spacings[s].Steps; step++)
            {
                sources.Add(new(layout.Segments[s].Edge.PointAt(spacings[s].Middle(step)), spacings[s].Size(step), sizing.Grade));
            }
        }

        var field = new SizeField(sources);
        if (layout.Drawing.Pairs.Count > 0)
        {
            AddImageSizes(field, sources);
            field = new SizeField(sources);
        }

        for (int s = 0; s < sizes.Length; s++)
        {
            spacings[s] = Graded(s, field);
        }

        return field;
    }

    private double Counted(double size)
    {
        sizing.CheckCount(++samples / 4.0);
        return size;
    }

    private Spacing Graded(int segment, SizeField field)
    {
        (Spacing own, Edge edge) = (spacings[segment], layout.Segments[segment].Edge);
        return new(layout.Segments[segment].Length, 0.6, t => field.At(edge.PointAt(t), own.SizeAt(t)));
    }

    private void AddImageSizes(SizeField field, List<SizeSource> sources)
    {
        for (int s = 0; s < spacings.Length; s++)
        {
            Spacing? spacing = pairing.Clearance(s) > 0 ? Graded(s, field) : null;
            for (int step = 0; step < spacing?.Steps; step++)
            {
                foreach (Place image in pairing.Images(s, spacing.Middle(step))!)
                {
                    sources.Add(new(layout.Segments[image.Segment].Edge.PointAt(image.T), spacing.Size(step), sizing.Grade));
                }
            }
        }
    }

    /// <summary>Divides each stretch between the vertices already there into edges of equal share of the wanted size.</summary>
    private void Fill(int segment)
    {
        Spacing spacing = spacings[segment];
        double[] stops = [.. Chords.Stops(segment)];
        for (int i = 1; i < stops.Length; i++)
        {
            double start = spacing.CountTo(stops[i - 1]), count = spacing.CountTo(stops[i]) - start;
            int edges = count < 0.99 / Sizing.ShareOfLimit ? 1 : (int)Math.Ceiling(count / 1.06);
            for (int k = 1; k < edges; k++)
            {
                Divide(segment, spacing.Reach(start + count * k / edges));
            }
        }
    }

    /// <summary>Copies a vertex from segment to segment, for as long as gaps and pairs lead on.</summary>
    private void Spread(int segment, double t)
    {
        lastVisit[segment] = ++visit;
        List<Place> places = [new(segment, t)];
        for (int i = 0; i < places.Count; i++)
        {
            foreach (Place image in pairing.Images(places[i].Segment, places[i].T) ?? [])
            {
                if (Chords.Add(image.Segment, image.T, pairing.Clearance(image.Segment)))
                {
                    lastVisit[image.Segment] = visit;
                    places.Add(image);
                }
            }

            CopyAcrossGaps(places[i], places);
        }
    }

    private void CopyAcrossGaps(Place place, List<Place> places)
    {
        Vec2 point = layout.Segments[place.Segment].Edge.PointAt(place.T);
        double reach = ThinGap * spacings[place.Segment].SizeAt(place.T);
        foreach (int s in layout.Tree.Near(point, reach, near))
        {
            Edge edge = layout.Segments[s].Edge;
            double t = lastVisit[s] == visit ? 0 : edge.Project(point);
            if (t is <= 0 or >= 1)
            {
                continue;
            }

            double left = edge.TangentAt(t).Cross(point - edge.PointAt(t)), gap = Math.Abs(left);

            // A vertex already within about one gap's width will do, as at the end of a mitred joint.
            double clearance = Math.Max(Math.Min(1.05 * gap, 0.6 * reach), Math.Max(layout.Tolerance, pairing.Clearance(s)));
            if (gap < reach && sizing.IsMeshed(left > 0 ? 2 * s : 2 * s + 1) && Chords.Add(s, t, clearance))
            {
                lastVisit[s] = visit;
                places.Add(new(s, t));
            }
        }
    }
}
