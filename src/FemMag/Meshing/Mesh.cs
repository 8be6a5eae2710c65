using FemMag.Foundation;

namespace FemMag.Meshing;

/// <summary>A conforming mesh of triangles, in metres. Every vertex is used.</summary>
/// <param name="Triangles">Three vertices per triangle, counter-clockwise.</param>
/// <param name="Regions">The region of each triangle.</param>
internal sealed record Mesh(Vec2[] Vertices, int[] Triangles, int[] Regions)
{
    public int TriangleCount => Regions.Length;

    /// <summary>The edges that lie on a marked curve.</summary>
    public IReadOnlyList<MarkedEdge> MarkedEdges { get; init; } = [];

    /// <summary>The edges that are chords of an arc. Quadratic elements bend to follow them.</summary>
    public IReadOnlyList<CurvedEdge> CurvedEdges { get; init; } = [];

    /// <summary>The matching edges of each pair of curves.</summary>
    public IReadOnlyList<EdgePair> EdgePairs { get; init; } = [];
}

internal readonly record struct MarkedEdge(int A, int B, int Marker);

/// <param name="Middle">The point on the arc halfway from A to B.</param>
internal readonly record struct CurvedEdge(int A, int B, Vec2 Middle);

/// <summary>Edge A–B and its image, A to ImageA and B to ImageB. Marker is that of the pair's first curve.</summary>
internal readonly record struct EdgePair(int A, int B, int ImageA, int ImageB, int Marker);
