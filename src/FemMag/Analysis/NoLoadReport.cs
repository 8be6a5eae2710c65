using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;
using FemMag.Materials;
using FemMag.Meshing;

namespace FemMag.Analysis;

/// <summary>The figures of a no-load test.</summary>
internal static class NoLoadReport
{
    public static TestReport? Of(ElementLosses losses, CoreSummary core, WindingResult[] windings, Harmonics harmonics)
    {
        Device device = losses.Device;
        int[] driven = [.. Enumerable.Range(0, windings.Length).Where(w => device.Windings[w].Source is not null)];
        if (harmonics.IsStatic || driven.Length == 0)
        {
            return null;
        }

        double exciting = driven.Sum(w =>
            WindingResults.Rms(windings[w].Voltage, harmonics) * WindingResults.Rms(windings[w].Current, harmonics));
        Limb[] limbs = [.. driven.Take(12).Select(w => Enclosed(losses, device.Windings[w])).OfType<Limb>()];
        double? b = limbs.Length > 0 ? limbs.Average(limb => limb.B) : null;
        double? datasheet = b > 0 ? AlternatingLoss(limbs[0].Material, b.Value, device.Frequency) : null;
        double? overDatasheet = datasheet > 0 && core.Mass > 0 ? core.CoreLoss / core.Mass / datasheet : null;
        return new(exciting, 100 * exciting / device.Rating, b, overDatasheet);
    }

    private static double? AlternatingLoss(Material material, double b, double frequency)
    {
        if (material is not { Loss: { } formula, Magnetisation: { } law, HasLossyLaw: false })
        {
            return null;
        }

        var locus = new FluxLocus(b, 0, 0, b / law.Evaluate(new Vec2(b, 0)).H.X);
        (double eddy, double excess) = formula.Dynamic(locus, new(new Vec2(b, 0), default(Vec2)), frequency);
        return formula.Hysteresis(locus, frequency) + eddy + excess;
    }

    // The steel that a line from the winding's go side to its return side crosses,
    // or null where the flux in it is not one limb's.
    private static Limb? Enclosed(ElementLosses losses, Winding winding)
    {
        Mesh mesh = losses.Mesh;
        if (winding.Sides.Count == 0 || winding.Sides[0].Regions.Count == 0)
        {
            return null;
        }

        int[] go = [winding.Sides[0].Regions[0]];
        int[] back = [.. winding.Sides.Where(side => side.Turns * winding.Sides[0].Turns < 0).SelectMany(side => side.Regions)];
        Vec2 from = Nearest(mesh, go, Centroid(losses, go[0]));
        Vec2 to = back.Length > 0
            ? Nearest(mesh, back, from)
            : from + new Vec2(mesh.Vertices.Max(vertex => vertex.X) - from.X, 0);
        (Complex flux, double unsigned, double width, Material? material) = (0, 0, 0, null);
        Vec2 normal = (to - from).Perpendicular / (to - from).Length;
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            ref readonly ElementLoss row = ref losses.Elements[t];
            if (row.Volume > 0 && Crossed(mesh, t, from, to) is > 0 and double share)
            {
                double section = share * row.Volume / row.Area;
                var across = new Complex(row.B.Re.Dot(normal), row.B.Im.Dot(normal));
                (flux, unsigned, width) = (flux + section * across, unsigned + section * row.B.Peak, width + section);
                material ??= losses.Device.Regions[mesh.Regions[t]].Material;
            }
        }

        return material is not null && flux.Magnitude > 0.8 * unsigned ? new(material, unsigned / width) : null;
    }

    // The share of a line that lies in a triangle.
    private static double Crossed(Mesh mesh, int t, Vec2 from, Vec2 to)
    {
        double enter = 0, leave = 1;
        for (int k = 0; k < 3 && enter < leave; k++)
        {
            Vec2 a = mesh.Vertices[mesh.Triangles[3 * t + k]], edge = mesh.Vertices[mesh.Triangles[3 * t + (k + 1) % 3]] - a;
            double start = edge.Cross(from - a), end = edge.Cross(to - a);
            enter = start >= 0 ? enter : end < 0 ? 1 : Math.Max(enter, start / (start - end));
            leave = end >= 0 || start < 0 ? leave : Math.Min(leave, start / (start - end));
        }

        return leave - enter;
    }

    private static Vec2 Centroid(ElementLosses losses, int region)
    {
        (Vec2 moment, double area) = (default, 0);
        for (int t = 0; t < losses.Elements.Length; t++)
        {
            if (losses.Mesh.Regions[t] == region)
            {
                (moment, area) = (moment + losses.Elements[t].Area * Centre(losses.Mesh, t), area + losses.Elements[t].Area);
            }
        }

        return moment / area;
    }

    private static Vec2 Nearest(Mesh mesh, int[] regions, Vec2 to)
    {
        (Vec2 nearest, double distance) = (to, double.MaxValue);
        foreach (int region in regions)
        {
            for (int t = 0; t < mesh.Regions.Length; t++)
            {
                if (mesh.Regions[t] == region && (Centre(mesh, t) - to).LengthSquared < distance)
                {
                    (nearest, distance) = (Centre(mesh, t), (Centre(mesh, t) - to).LengthSquared);
                }
            }
        }

        return nearest;
    }

    private static Vec2 Centre(Mesh mesh, int t)
    {
        Vec2 Corner(int k) => mesh.Vertices[mesh.Triangles[3 * t + k]];
        return (Corner(0) + Corner(1) + Corner(2)) / 3;
    }

    private sealed record Limb(Material Material, double B);
}
