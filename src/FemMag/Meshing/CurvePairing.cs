using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>A place on a segment.</summary>
internal sealed record Place(int Segment, double T);

/// <summary>Carries places from each paired curve to its partner, and matches their edges at the end.</summary>
internal sealed class CurvePairing
{
    /// <summary>
    /// Places closer than this share of a curve's length are one, so that partners need agree only to the digits drawn.
    /// </summary>
    private const double Slack = 1e-5;

    private readonly Layout layout;
    private readonly List<int>?[] segmentsOfCurve;
    private readonly List<CurvePair>?[] pairsOfSegment;

    public CurvePairing(Layout layout)
    {
        this.layout = layout;
        segmentsOfCurve = new List<int>?[layout.Drawing.Curves.Count];
        pairsOfSegment = new List<CurvePair>?[layout.Segments.Count];
        for (int s = 0; s < layout.Segments.Count && layout.Drawing.Pairs.Count > 0; s++)
        {
            foreach (int curve in layout.CurvesOn(s))
            {
                (segmentsOfCurve[curve] ??= []).Add(s);
            }
        }

        foreach (CurvePair pair in layout.Drawing.Pairs)
        {
            Edge first = EdgeOf(pair.First), second = EdgeOf(pair.Second);
            if (Math.Abs(first.Length - second.Length) > 1e-3 * first.Length
                || Math.Abs(Math.Abs(first.Sweep) - Math.Abs(second.Sweep)) > 1e-3)
            {
                throw Mismatch(pair, "differ in length or in curvature");
            }

            segmentsOfCurve[pair.First]?.ForEach(s => (pairsOfSegment[s] ??= []).Add(pair));
            segmentsOfCurve[pair.Second]?.ForEach(
                s => (pairsOfSegment[s] ??= []).Add(new(pair.Second, pair.First, pair.Reversed)));
        }
    }

    /// <summary>The least distance [m] between stops on a segment; 0 unless it is paired.</summary>
    public double Clearance(int segment) => pairsOfSegment[segment] is [var pair, ..] ? Slack * EdgeOf(pair.First).Length : 0;

    /// <summary>The matching places on the partners of a segment; null unless it is paired.</summary>
    public List<Place>? Images(int segment, double t)
    {
        if (pairsOfSegment[segment] is not { } pairs)
        {
            return null;
        }

        List<Place> images = [];
        foreach (CurvePair pair in pairs)
        {
            double along = EdgeOf(pair.First).Nearest(layout.Segments[segment].Edge.PointAt(t));
            Vec2 image = EdgeOf(pair.Second).PointAt(pair.Reversed ? 1 - along : along);
            foreach (int s in segmentsOfCurve[pair.Second] ?? [])
            {
                if (layout.Segments[s].Edge.DistanceTo(image) < 10 * layout.Tolerance)
                {
                    images.Add(new(s, layout.Segments[s].Edge.Nearest(image)));
                }
            }
        }

        return images;
    }

    /// <summary>In the vertices of the chords' latest triangulation.</summary>
    public List<EdgePair> Match(Chords chords)
    {
        List<EdgePair> matched = [];
        foreach (CurvePair pair in layout.Drawing.Pairs)
        {
            int[] first = EdgesAlong(pair.First, false, chords), second = EdgesAlong(pair.Second, pair.Reversed, chords);
            if (first.Length != second.Length)
            {
                throw Mismatch(pair, "cannot be meshed alike: both must border the mesh along the same stretches");
            }

            int marker = layout.Drawing.Curves[pair.First].Marker;
            for (int i = 0; i < first.Length; i += 2)
            {
                matched.Add(new(first[i], first[i + 1], second[i], second[i + 1], marker));
            }
        }

        return matched;
    }

    private Edge EdgeOf(int curve) => layout.Drawing.Curves[curve].Edge;

    /// <summary>The ends of the chords along a curve, two by two and in order.</summary>
    private int[] EdgesAlong(int curve, bool reversed, Chords chords)
    {
        Edge edge = reversed ? EdgeOf(curve).Reversed() : EdgeOf(curve);
        List<int> segments = [.. segmentsOfCurve[curve] ?? []], ends = [];
        segments.Sort(
            (a, b) => edge.Nearest(layout.Segments[a].Edge.Middle).CompareTo(edge.Nearest(layout.Segments[b].Edge.Middle)));
        foreach (int s in segments)
        {
            bool forward = edge.Nearest(layout.Segments[s].Edge.From) < edge.Nearest(layout.Segments[s].Edge.To);
            int count = chords.Stops(s).Count - 1;
            for (int i = 0; i < count; i++)
            {
                ends.Add(chords.Vertex(s, forward ? i : count - i));
                ends.Add(chords.Vertex(s, forward ? i + 1 : count - i - 1));
            }
        }

        return [.. ends];
    }

    private InputException Mismatch(CurvePair pair, string cause)
    {
        double unit = layout.Drawing.LengthUnit;
        return new(layout.Drawing.Curves[pair.Second].Where,
            $"the paired curves through {EdgeOf(pair.First).Middle / unit} and {EdgeOf(pair.Second).Middle / unit} {cause}.");
    }
}
