using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>The two radii [m] of an air-gap band, read off the mesh edges that carry its marker.</summary>
internal readonly record struct BandShape(Vec2 Centre, double Inner, double Outer)
{
    // Thinner than this share of its radius, a band would need millions of quadrature points.
    private const double Thinnest = 5e-5;

    /// <summary>How far a vertex may lie from the circle that it is on.</summary>
    public double Tolerance => 0.02 * (Outer - Inner);

    public static BandShape Of(AirGapBand band, int marker, Mesh mesh)
    {
        double[] radii = [.. mesh.MarkedEdges.Where(edge => edge.Marker == marker).SelectMany(edge => (int[])[edge.A, edge.B])
            .Select(vertex => (mesh.Vertices[vertex] - band.Centre).Length).DefaultIfEmpty()];
        var shape = new BandShape(band.Centre, radii.Min(), radii.Max());
        if (shape.Outer - shape.Inner <= Thinnest * shape.Outer || shape.Inner == 0
            || Array.Exists(radii, radius => Math.Min(radius - shape.Inner, shape.Outer - radius) > shape.Tolerance))
        {
            throw new InputException(band.Where, $"air-gap band '{band.Name}' must lie on arcs of two radii about its centre, "
                + $"which differ by {100 * Thinnest}% or more, and each must border the mesh.");
        }

        return shape;
    }

    public bool IsInside(Vec2 point) => (point - Centre).Length < (Inner + Outer) / 2;

    public bool Holds(Vec2 point, double margin = 0) => (point - Centre).Length is var radius && radius > Inner - margin && radius < Outer + margin;
}
