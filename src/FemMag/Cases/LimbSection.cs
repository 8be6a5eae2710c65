using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Cases;

/// <summary>
/// The steel that a winding encloses, found by cutting the painted drawing from its go side to its return side.
/// </summary>
internal static class LimbSection
{
    private const int MostCuts = 100;

    // Of the go side's size. The first cut is all but central; the others miss a gap that lies level with the coil.
    private static readonly double[] Offsets = [1e-6, 0.2, -0.2, 0.4, -0.4];

    /// <summary>The winding's flux linkage [Wb] for each tesla in the steel of the source's `limb`.</summary>
    public static double LinkagePerTesla(TomlSection source, List<CoilSide> sides, CaseContext context, RegionReader regions)
    {
        List<int> limb = RegionChoice.Read(source["limb"], regions);
        if (limb.Count == 0 || limb.Exists(region => regions.Regions[region].Material is null))
        {
            throw source["limb"].Error($"'{source["limb"].Name}' must name regions that have a material.");
        }

        double Height(int region) =>
            (regions.Regions[region].Depth ?? context.Depth) * regions.Regions[region].Material!.StackingFactor;
        double? area = source.Find("width") is { } width
            ? context.Size(width) * Height(limb[0])
            : Measure(sides, limb, regions.Shapes, Height);
        double turns = Math.Max(sides.Sum(side => Math.Max(side.Turns, 0)), sides.Sum(side => Math.Max(-side.Turns, 0)));
        return context.Copies * turns * area ?? throw source["limb"].Error(
            "the limb is not a painted shape between the winding's two sides, so give its 'width' too.");
    }

    private static double? Measure(List<CoilSide> sides, List<int> limb, List<PaintedShape> shapes, Func<int, double> height)
    {
        // Of a winding in several parts, such as one on both limbs of a C-core, the nearest two sides enclose one limb.
        bool Carries(int region, int sign) => sides.Exists(side => side.Turns * sign > 0 && side.Regions.Contains(region));
        Box[] Parts(int sign) => [.. shapes.Where(shape => Carries(shape.Region, sign)).Select(shape => shape.Outline.Bounds)];
        Outline[] steel = [.. shapes.Where(shape => limb.Contains(shape.Region)).Select(shape => shape.Outline)];
        (Box[] go, Box[] back) = Parts(1).Length > 0 ? (Parts(1), Parts(-1)) : (Parts(-1), []);
        if (steel.Length == 0)
        {
            return null;
        }

        IEnumerable<(Box From, Vec2 To)> cuts = back.Length > 0
            ? go.SelectMany(from => back.Select(to => (from, to.Centre))).OrderBy(cut => (cut.Centre - cut.from.Centre).Length)
                .Take(MostCuts)
            : go.Select(from => (from, Beyond(from.Centre, steel)));
        return cuts.SelectMany(cut => Offsets.Select(offset =>
        {
            Vec2 along = cut.To - cut.From.Centre, shift = offset * cut.From.Extent / along.Length * along.Perpendicular;
            return along.Length > 0 ? Area(new(cut.From.Centre + shift, cut.To + shift), limb, shapes, height) : 0;
        })).Select(area => (double?)area).FirstOrDefault(area => area > 0);
    }

    // With no return side the current returns outside everything, so the cut runs out through the nearest edge of the limb.
    private static Vec2 Beyond(Vec2 from, Outline[] steel)
    {
        Vec2 toward = steel.Select(outline => outline.Nearest(from).Point - from).MinBy(offset => offset.Length);
        return from + (1 + 2 * steel.Sum(outline => outline.Bounds.Extent) / toward.Length) * toward;
    }

    private static double Area(Edge cut, List<int> limb, List<PaintedShape> shapes, Func<int, double> height)
    {
        PaintedShape? SteelAt(Vec2 point) =>
            shapes.FindLast(shape => shape.Outline.Contains(point)) is { } top && limb.Contains(top.Region) ? top : null;

        // A curved coil side's middle may lie in the steel, and such a cut would miss a part of it.
        if (SteelAt(cut.From) is not null || SteelAt(cut.To) is not null)
        {
            return 0;
        }

        Edge[] edges = [.. shapes.SelectMany(shape => shape.Outline.Edges)];
        double[] stops = [0, .. edges.SelectMany(edge => Stops(cut, edge)).Order(), 1];
        double area = 0, squareness = 0;
        for (int i = 1; i < stops.Length; i++)
        {
            Vec2 middle = cut.PointAt((stops[i - 1] + stops[i]) / 2), entry = cut.PointAt(stops[i - 1]);
            if (stops[i] - stops[i - 1] > 1e-9 && SteelAt(middle) is { } top)
            {
                // Coil sides that are not level make the cut oblique; the limb's width is square to its side.
                Edge side = edges.MinBy(edge => edge.DistanceTo(entry));
                squareness = area > 0 ? squareness : Math.Abs(side.TangentAt(side.Nearest(entry)).Cross(cut.TangentAt(0)));
                area += (stops[i] - stops[i - 1]) * cut.Length * height(top.Region);
            }
        }

        return area * squareness;
    }

    private static IEnumerable<double> Stops(Edge cut, Edge edge)
    {
        var points = new Vec2[2];
        return points.Take(Crossings.Find(cut, edge, 1e-12 * cut.Length, points)).Select(cut.Nearest);
    }
}
