using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Machines;
using FemMag.Meshing;

namespace FemMag.Analysis;

/// <summary>Tells the mesher what the physics asks of each region.</summary>
internal static class DeviceMesher
{
    public static Mesh Build(Device device) =>
        BandClearing.Clear(device, device.GivenMesh ?? Mesher.Build(device.Drawing!, Options(device)));

    public static MeshOptions Options(Device device) =>
        new([.. device.Regions.Select(region =>
            new RegionSizing(region.IsMagnetic, region.MeshSize, SkinDepth(device, region), region.Where))])
        {
            Size = device.Mesh.Size,
            Order = device.Mesh.Order,
            Where = device.Mesh.Where.File is null ? device.Where : device.Mesh.Where,
        };

    /// <summary>Whether two devices would get the same mesh and elements.</summary>
    public static bool MeshAlike(Device a, Device b)
    {
        if (a.Drawing is not { } first || b.Drawing is not { } second)
        {
            return a.GivenMesh is { } given && b.GivenMesh is { } other && a.Mesh.Order == b.Mesh.Order && Alike(given, other);
        }

        MeshOptions mine = Options(a), theirs = Options(b);
        return mine.Regions.SequenceEqual(theirs.Regions) && mine with { Regions = theirs.Regions } == theirs
            && Alike(first, second);
    }

    private static bool Alike(Mesh a, Mesh b) => ReferenceEquals(a, b)
        || (a.Vertices.SequenceEqual(b.Vertices) && a.Triangles.SequenceEqual(b.Triangles) && a.Regions.SequenceEqual(b.Regions)
            && a.MarkedEdges.SequenceEqual(b.MarkedEdges) && a.CurvedEdges.SequenceEqual(b.CurvedEdges)
            && a.EdgePairs.SequenceEqual(b.EdgePairs));

    private static bool Alike(Drawing a, Drawing b) =>
        a with { Shapes = b.Shapes, Curves = b.Curves, Labels = b.Labels, Points = b.Points, Pairs = b.Pairs } == b
        && a.Curves.SequenceEqual(b.Curves) && a.Labels.SequenceEqual(b.Labels) && a.Points.SequenceEqual(b.Points)
        && a.Pairs.SequenceEqual(b.Pairs)
        && a.Shapes.Count == b.Shapes.Count
        && a.Shapes.Zip(b.Shapes, (x, y) => x.Region == y.Region && x.Outline.Edges.SequenceEqual(y.Outline.Edges))
            .All(same => same);

    // At the steel's most permeable, and at the highest order that a source names.
    private static double? SkinDepth(Device device, Region region)
    {
        if (region.Conductivity == 0 || device.Frequency == 0 || device.Rotor is not null)
        {
            return null;
        }

        double reluctivity = Physics.Nu0;
        foreach (double b in (ReadOnlySpan<double>)[0.01, 0.5, 1])
        {
            double h = region.Material?.Magnetisation?.Evaluate(new Vec2(b, 0)).H.X
                ?? region.Material?.PhasorLaw?.Invoke(device.Frequency)
                    .Evaluate(new(new Vec2(b, 0), default(Vec2)), out _).X.Magnitude
                ?? b * Physics.Nu0;
            reluctivity = Math.Min(reluctivity, h / b);
        }

        return Math.Sqrt(reluctivity / (Math.PI * device.Frequency * HarmonicPlan.HighestNamed(device) * region.Conductivity));
    }
}
