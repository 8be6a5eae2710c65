using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>Reads the flux density at one point, in the drawing's axes.</summary>
internal sealed class PointProbe
{
    private readonly FunctionSpace space;
    private readonly Vec2 at;
    private readonly QuadraturePoint place;
    private readonly int triangle;

    // One element's B is noisy, so the point reads a polynomial of the elements' order through the triangles around it.
    private readonly List<Sample> patch;

    /// <exception cref="InputException">The probe lies outside the mesh.</exception>
    public PointProbe(Device device, FunctionSpace space, Probe probe)
    {
        (this.space, at) = (space, probe.At);
        (triangle, place) = Find(device);
        if (triangle < 0)
        {
            throw new InputException(
                probe.Where, $"probe '{probe.Name}' at {at / device.Unit.Metres} {device.Unit.Name} lies outside the drawing.");
        }

        patch = Patch();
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
        foreach ((int t, QuadraturePoint point, double weight) in patch)
        {
            solution.Coefficients(t, coefficients);
            space.Element(t).Curls(point, axis, curls);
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
            double reach = (mesh.Vertices[mesh.Triangles[3 * t + 1]] - corner).LengthSquared
                + (mesh.Vertices[mesh.Triangles[3 * t + 2]] - corner).LengthSquared;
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

    // Least squares over the quadrature points of the triangles around, where B is most accurate. The fit is linear in those
    // values, so it comes down to a weight for each.
    private List<Sample> Patch()
    {
        Mesh mesh = space.Mesh;
        ReadOnlySpan<int> corners = mesh.Triangles.AsSpan(3 * triangle, 3);
        int terms = space.NodesPerElement;
        double size = Math.Sqrt(2 * space.Element(triangle).Area(Quadrature.Degree1[0]));
        double[][] normal = Cholesky.Zeros(terms);
        List<(Sample Sample, double[] Monomials)> around = [];
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            bool isNear = mesh.Regions[t] == Region
                && mesh.Triangles.AsSpan(3 * t, 3).ContainsAny(corners[0], corners[1], corners[2]);
            foreach (QuadraturePoint point in isNear ? space.Rule : [])
            {
                Vec2 d = (space.Element(t).Position(point) - at) / size;
                double weight = 1 / Math.Pow(1 + d.LengthSquared, 2);
                double[] monomials = [1, d.X, d.Y, d.X * d.X, d.X * d.Y, d.Y * d.Y];
                around.Add((new(t, point, weight), monomials));
                for (int i = 0; i < terms * terms; i++)
                {
                    normal[i / terms][i % terms] += weight * monomials[i / terms] * monomials[i % terms];
                }
            }
        }

        if (around.Count < 2 * terms)
        {
            return [new(triangle, place, 1)];
        }

        double[] first = new Cholesky(normal).Solve([1, .. new double[terms - 1]]);
        List<Sample> samples = around.ConvertAll(near =>
            near.Sample with { Weight = near.Sample.Weight * first.Zip(near.Monomials, (a, b) => a * b).Sum() });

        // A thin or one-sided patch would magnify its noise.
        return samples.Sum(sample => Math.Abs(sample.Weight)) < 4 ? samples : [new(triangle, place, 1)];
    }

    private sealed record Sample(int Triangle, QuadraturePoint Place, double Weight);
}
