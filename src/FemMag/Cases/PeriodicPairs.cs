using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Cases;

/// <summary>Pairs the curves of each periodic boundary: the first half of them with the second half, in order.</summary>
internal static class PeriodicPairs
{
    public static List<CurvePair> Find(Drawing drawing, IReadOnlyList<Boundary> boundaries)
    {
        List<CurvePair> pairs = [];
        bool?[]? meshedOnLeft = null;
        for (int marker = 0; marker < boundaries.Count; marker++)
        {
            if (boundaries[marker] is not PeriodicBoundary boundary)
            {
                continue;
            }

            List<int> curves = CurvesOf(drawing, marker);
            if (curves.Count % 2 != 0)
            {
                throw new InputException(
                    boundary.Where,
                    $"the periodic boundary '{boundary.Name}' must join lines in pairs, but it lies on {curves.Count}.");
            }

            bool OnLeft(int curve) => (meshedOnLeft ??= MeshedOnLeft(drawing))[curve] ?? throw new InputException(
                drawing.Curves[curve].Where,
                $"this line of the periodic boundary '{boundary.Name}' does not lie on the drawing's rim.");

            // The field goes on across the pair, so the mesh lies to the left of one curve and to the right of its partner.
            for (int i = 0, half = curves.Count / 2; i < half; i++)
            {
                pairs.Add(new(curves[i], curves[half + i], Reversed: OnLeft(curves[i]) == OnLeft(curves[half + i])));
            }
        }

        return pairs;
    }

    private static List<int> CurvesOf(Drawing drawing, int marker)
    {
        List<int> curves = [];
        for (int i = 0; i < drawing.Curves.Count; i++)
        {
            if (drawing.Curves[i].Marker == marker)
            {
                curves.Add(i);
            }
        }

        return curves;
    }

    // Null for a curve that nowhere has the mesh on just one side.
    private static bool?[] MeshedOnLeft(Drawing drawing)
    {
        var layout = new Layout(drawing);
        bool?[] onLeft = new bool?[drawing.Curves.Count];
        for (int side = 0; side < 2 * layout.Segments.Count; side++)
        {
            if (layout.RegionOf(side) != Drawing.Hole && layout.RegionOf(side ^ 1) == Drawing.Hole)
            {
                Edge rim = layout.Along(side);
                foreach (int curve in layout.CurvesOn(side / 2))
                {
                    Edge edge = drawing.Curves[curve].Edge;
                    onLeft[curve] = edge.TangentAt(edge.Nearest(rim.Middle)).Dot(rim.Chord) > 0;
                }
            }
        }

        return onLeft;
    }
}
