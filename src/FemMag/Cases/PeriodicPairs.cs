using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>Pairs the curves of each periodic boundary: the first half of them with the second half, in order, start with start.</summary>
internal static class PeriodicPairs
{
    // Coordinates that were typed to five or six digits must still pair.
    private const double Tolerance = 1e-4;

    public static List<CurvePair> Find(Drawing drawing, IReadOnlyList<Boundary> boundaries)
    {
        List<CurvePair> pairs = [];
        for (int marker = 0; marker < boundaries.Count; marker++)
        {
            if (boundaries[marker] is not PeriodicBoundary boundary)
            {
                continue;
            }

            int[] curves = [.. Enumerable.Range(0, drawing.Curves.Count).Where(i => drawing.Curves[i].Marker == marker)];
            if (curves.Length % 2 != 0)
            {
                throw new InputException(boundary.Where, $"the boundary '{boundary.Name}' must join lines in pairs, but it lies on {curves.Length}.");
            }

            pairs.AddRange(curves.Zip(curves[(curves.Length / 2)..], (first, second) => Pair(drawing, first, second, boundary)));
        }

        return pairs;
    }

    private static CurvePair Pair(Drawing drawing, int first, int second, Boundary boundary)
    {
        Edge a = drawing.Curves[first].Edge, b = drawing.Curves[second].Edge;
        return Math.Abs(a.Length / b.Length - 1) <= Tolerance && Math.Abs(Math.Abs(a.Sweep) - Math.Abs(b.Sweep)) <= Tolerance
            ? new(first, second, Reversed: false)
            : throw new InputException(drawing.Curves[second].Where, $"the boundary '{boundary.Name}' joins lines that are not alike: "
                + $"they are {a.Length / drawing.LengthUnit:G6} and {b.Length / drawing.LengthUnit:G6} long, "
                + $"and turn by {double.RadiansToDegrees(a.Sweep):G6} and {double.RadiansToDegrees(b.Sweep):G6} degrees.");
    }
}
