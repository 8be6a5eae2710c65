using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>The two radii [m] of an air-gap band, read off the mesh edges that carry its marker.</summary>
internal sealed record BandShape(Vec2 Centre, double Inner, double Outer)
{
    // Thinner than this share of its radius, a band would need millions of quadrature points.
    private const double Thinnest = 5e-5;

    /// <summary>How far a vertex may lie from the circle that it is on.</summary>
    public double Tolerance => 0.02 * (Outer - Inner);

    public static BandShape Of(AirGapBand band, int marker, Mesh mesh)
    {
        List<int> vertices = [];
        for (int i = 0; i < mesh.MarkedEdges.Count; i++)
        {
            if (mesh.MarkedEdges[i] is var edge && edge.Marker == marker)
            {
                vertices.Add(edge.A);
                vertices.Add(edge.B);
            }
        }

        double Radius(int vertex) => (mesh.Vertices[vertex] - band.Centre).Length;
        double inner = double.MaxValue, outer = 0;
        foreach (int vertex in vertices)
        {
            (inner, outer) = (Math.Min(inner, Radius(vertex)), Math.Max(outer, Radius(vertex)));
        }

        var shape = new BandShape(band.Centre, inner, outer);
        return outer - inner > Thinnest * outer && inner > 0
            && vertices.TrueForAll(vertex => Math.Min(Radius(vertex) - inner, outer - Radius(vertex)) <= shape.Tolerance)
            ? shape
            : throw new InputException(band.Where, $"air-gap band '{band.Name}' must lie on arcs of two radii about its centre, "
                + $"which differ by {100 * Thinnest}% or more, and each must border the mesh.");
    }

    public bool IsInside(Vec2 point) => (point - Centre).Length < (Inner + Outer) / 2;

    public bool Holds(Vec2 point, double margin) =>
        (point - Centre).Length is var radius && radius > Inner - margin && radius < Outer + margin;
}
