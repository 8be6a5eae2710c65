using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>Reads the flux density at one point, in the drawing's axes.</summary>
internal sealed class PointProbe
{
    private readonly FunctionSpace space;
    private readonly Vec2 at;
    private readonly QuadraturePoint place;
    private readonly int triangle;

    // Linear elements have a constant B, so the point reads a plane through the triangles around it: each with its weight.
    private readonly List<(int Triangle, double Weight)> patch;

    /// <exception cref="InputException">The probe lies outside the mesh.</exception>
    public PointProbe(Device device, FunctionSpace space, Probe probe)
    {
        (this.space, at) = (space, probe.At);
        (triangle, place) = Find(device);
        if (triangle < 0)
        {
            throw new InputException(probe.Where, $"probe '{probe.Name}' at {at / device.Unit.Metres} {device.Unit.Name} lies outside the drawing.");
        }

        patch = space.Order == 1 ? PlaneThroughNeighbours() : [(triangle, 1)];
    }

    public int Region => space.Mesh.Regions[triangle];

    /// <summary>The steel's and the stack's B at each harmonic.</summary>
    public (Phasor2[] Steel, Phasor2[] Stack) Read(FieldSolution solution)
    {
        int count = solution.Harmonics.Count;
        Vec2 axis = FieldModel.Axis(solution.Model.Device.Regions[Region], space.Element(triangle), place);
        Phasor2[] b = new Phasor2[count], part = new Phasor2[count], steel = new Phasor2[count];
        var coefficients = new Complex[count * space.NodesPerElement];
        Span<Vec2> curls = stackalloc Vec2[space.NodesPerElement];
        foreach ((int t, double weight) in patch)
        {
            solution.Coefficients(t, coefficients);
            space.Element(t).Curls(place, axis, curls);
            FieldSolution.FluxDensity(coefficients, curls, part);
            for (int n = 0; n < count; n++)
            {
                b[n] += weight * part[n];
            }
        }

        solution.Observe(solution.Model.Laws[Region], b, part, steel);
        for (int n = 0; n < count; n++)
        {
            (steel[n], b[n]) = (steel[n].Turned(axis), b[n].Turned(axis));
        }

        return (steel, b);
    }

    // The triangle that the point is deepest in. On a border, steel wins over air.
    private (int Triangle, QuadraturePoint Place) Find(Device device)
    {
        Mesh mesh = space.Mesh;
        (int best, QuadraturePoint bestPlace, double deepest) = (-1, default, double.NegativeInfinity);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Vec2 corner = mesh.Vertices[mesh.Triangles[3 * t]];
            double reach = (mesh.Vertices[mesh.Triangles[3 * t + 1]] - corner).LengthSquared + (mesh.Vertices[mesh.Triangles[3 * t + 2]] - corner).LengthSquared;
            if ((at - corner).LengthSquared > 1.5 * reach)
            {
                continue;
            }

            Element element = space.Element(t);
            QuadraturePoint p = element.Locate(at);
            double depth = Math.Min(p.L0, Math.Min(p.L1, p.L2));
            if (depth > -0.02 && (element.Position(p) - at).LengthSquared < 1e-6 * reach)
            {
                depth += device.Regions[mesh.Regions[t]].IsMagnetic ? 1e-3 : 0;
                (best, bestPlace, deepest) = depth > deepest ? (t, p, depth) : (best, bestPlace, deepest);
            }
        }

        return (best, bestPlace);
    }

    private List<(int Triangle, double Weight)> PlaneThroughNeighbours()
    {
        Mesh mesh = space.Mesh;
        ReadOnlySpan<int> corners = mesh.Triangles.AsSpan(3 * triangle, 3);
        List<(int Triangle, double Area, Vec2 Centre)> around = [];
        (double total, Vec2 mean) = (0, default);
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            if (mesh.Regions[t] == Region && mesh.Triangles.AsSpan(3 * t, 3).ContainsAny(corners[0], corners[1], corners[2]))
            {
                Element element = space.Element(t);
                around.Add((t, element.Area(Quadrature.Degree1[0]), element.Position(Quadrature.Degree1[0])));
                (total, mean) = (total + around[^1].Area, mean + around[^1].Area * around[^1].Centre);
            }
        }

        mean /= total;
        Tensor2 spread = Tensor2.Isotropic(1e-3 * total * total / around.Count);
        foreach ((_, double area, Vec2 centre) in around)
        {
            Vec2 d = centre - mean;
            spread += area * new Tensor2(d.X * d.X, d.X * d.Y, d.Y * d.Y);
        }

        Vec2 slope = spread.Inverse * (at - mean);
        return around.ConvertAll(near => (near.Triangle, near.Area * (1 / total + slope.Dot(near.Centre - mean))));
    }
}
