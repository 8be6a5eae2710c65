using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>Ties each node to an unknown, with a sign where a boundary is antiperiodic, or fixes its value.</summary>
internal sealed class Constraints
{
    private readonly Device device;
    private readonly FunctionSpace space;
    private readonly SignedSets ties;
    private readonly Dictionary<int, Complex> given = [];
    private readonly Complex[]? values;

    public Constraints(Device device, FunctionSpace space)
    {
        (this.device, this.space, ties) = (device, space, new SignedSets(space.NodeCount));
        TiePeriodicNodes();
        FixBoundaries();
        foreach (PointCondition point in device.Points)
        {
            if (point.Potential is { } potential)
            {
                given[NearestVertex(space.Mesh, point.At)] = potential;
            }
        }

        FloatingParts = PinFloatingParts();
        (Unknown, Sign) = (new int[space.NodeCount], new sbyte[space.NodeCount]);
        Array.Fill(Sign, (sbyte)1);
        values = given.Values.Any(value => value != 0) ? new Complex[space.NodeCount] : null;
        foreach ((int node, Complex value) in given)
        {
            int root = ties.Root(node, out bool opposite);
            Sign[root] = 0;
            values?[root] = opposite ? -value : value;
        }

        for (int node = 0; node < Unknown.Length; node++)
        {
            int root = ties.Root(node, out bool opposite);
            Unknown[node] = Sign[root] == 0 ? -1 : root == node ? Count++ : Unknown[root];
            Sign[node] = (sbyte)(opposite ? -Sign[root] : Sign[root]);
            values?[node] = opposite ? -values[root] : values[root];
        }
    }

    public int Count { get; }

    /// <summary>By node; −1 where it is fixed.</summary>
    public int[] Unknown { get; }

    /// <summary>By node: its coefficient is this times its unknown. 0 where it is fixed.</summary>
    public sbyte[] Sign { get; }

    /// <summary>The regions of each part of the mesh in which nothing fixes A, so that one vertex was set to zero.</summary>
    public IReadOnlyList<IReadOnlySet<int>> FloatingParts { get; }

    public bool HasValues => values is not null;

    /// <summary>The coefficient of a fixed node at the fundamental, and 0 for any other node.</summary>
    public Complex Value(int node) => values is null ? default : values[node];

    public static int NearestVertex(Mesh mesh, Vec2 at)
    {
        int nearest = 0;
        for (int v = 1; v < mesh.Vertices.Length; v++)
        {
            nearest = (mesh.Vertices[v] - at).LengthSquared < (mesh.Vertices[nearest] - at).LengthSquared ? v : nearest;
        }

        return nearest;
    }

    private void TiePeriodicNodes()
    {
        foreach (EdgePair pair in space.Mesh.EdgePairs)
        {
            if (device.Boundaries.ElementAtOrDefault(pair.Marker) is PeriodicBoundary { Anti: bool anti })
            {
                Tie(pair.A, pair.ImageA, anti);
                Tie(pair.B, pair.ImageB, anti);
                if (space.Order == 2)
                {
                    int middle = space.EdgeNode(space.Edges.Between(pair.A, pair.B));
                    Tie(middle, space.EdgeNode(space.Edges.Between(pair.ImageA, pair.ImageB)), anti);
                }
            }
        }
    }

    private void Tie(int node, int image, bool anti)
    {
        if (!ties.Join(node, image, anti))
        {
            given[node] = 0;
        }
    }

    private void FixBoundaries()
    {
        EdgeTable edges = space.Edges;
        Vec2[] at = space.Mesh.Vertices;
        if (!device.NaturalRim)
        {
            HashSet<int> marked = MarkedEdges();
            for (int v = 0; v < at.Length; v++)
            {
                for (int edge = edges.FirstFrom(v); edge < edges.FirstFrom(v + 1); edge++)
                {
                    if (!edges.IsShared[edge] && !marked.Contains(edge))
                    {
                        FixEdge(v, edges.UpperVertex(edge), default, default, default);
                    }
                }
            }
        }

        foreach (MarkedEdge edge in space.Mesh.MarkedEdges)
        {
            if (device.Boundaries.ElementAtOrDefault(edge.Marker) is FixedBoundary boundary)
            {
                Vec2 middle = (at[edge.A] + at[edge.B]) / 2 + space.Bend(edges.Between(edge.A, edge.B));
                Func<Vec2, Complex> potential = boundary.Potential;
                FixEdge(edge.A, edge.B, potential(at[edge.A]), potential(at[edge.B]), potential(middle));
            }
        }
    }

    private HashSet<int> MarkedEdges()
    {
        HashSet<int> marked = [];
        foreach (MarkedEdge edge in space.Mesh.MarkedEdges)
        {
            if (device.Boundaries.ElementAtOrDefault(edge.Marker) is not null)
            {
                marked.Add(space.Edges.Between(edge.A, edge.B));
            }
        }

        foreach (EdgePair pair in space.Mesh.EdgePairs)
        {
            marked.Add(space.Edges.Between(pair.A, pair.B));
            marked.Add(space.Edges.Between(pair.ImageA, pair.ImageB));
        }

        return marked;
    }

    private void FixEdge(int a, int b, Complex atA, Complex atB, Complex atMiddle)
    {
        Complex Driven(Complex value) => device.Frequency > 0 ? value : value.Real;
        (given[a], given[b]) = (Driven(atA), Driven(atB));
        if (space.Order == 2)
        {
            given[space.EdgeNode(space.Edges.Between(a, b))] = Driven(atMiddle - (atA + atB) / 2);
        }
    }

    // Where nothing fixes A it is free by a constant, which changes no flux density.
    private List<IReadOnlySet<int>> PinFloatingParts()
    {
        if (!device.NaturalRim && device.Boundaries.Count == 0)
        {
            return [];
        }

        Mesh mesh = space.Mesh;
        var parts = new SignedSets(mesh.Vertices.Length);
        List<int> anchors = [.. given.Keys.Where(node => node < mesh.Vertices.Length)];
        bool[] shorted = [.. device.Regions.Select((region, r) => device.Frequency > 0 && region.Conductivity > 0
            && !device.Windings.Any(winding => winding.Sides.Any(side => side.Regions.Contains(r))))];
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            parts.Join(mesh.Triangles[3 * t], mesh.Triangles[3 * t + 1]);
            parts.Join(mesh.Triangles[3 * t], mesh.Triangles[3 * t + 2]);
            if (shorted[mesh.Regions[t]])
            {
                anchors.Add(mesh.Triangles[3 * t]);
            }
        }

        JoinAcrossBoundaries(parts, anchors);
        HashSet<int> anchored = [.. anchors.Select(vertex => parts.Root(vertex, out _))];
        Dictionary<int, HashSet<int>> floating = [];
        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            int root = parts.Root(mesh.Triangles[3 * t], out _);
            if (!anchored.Contains(root))
            {
                given[root] = 0;
                (floating.TryGetValue(root, out HashSet<int>? regions) ? regions : floating[root] = []).Add(mesh.Regions[t]);
            }
        }

        return [.. floating.Values];
    }

    private void JoinAcrossBoundaries(SignedSets parts, List<int> anchors)
    {
        foreach (EdgePair pair in space.Mesh.EdgePairs)
        {
            if (device.Boundaries.ElementAtOrDefault(pair.Marker) is PeriodicBoundary periodic
                && !parts.Join(pair.A, pair.ImageA, periodic.Anti))
            {
                anchors.Add(pair.A);
            }
        }

        Dictionary<int, int> firstOnBand = [];
        foreach (MarkedEdge edge in space.Mesh.MarkedEdges)
        {
            switch (device.Boundaries.ElementAtOrDefault(edge.Marker))
            {
                case MixedBoundary mixed when mixed.C0 != 0:
                case AirGapBand { Anti: true }:
                    anchors.Add(edge.A);
                    break;
                case AirGapBand:
                    firstOnBand.TryAdd(edge.Marker, edge.A);
                    parts.Join(firstOnBand[edge.Marker], edge.A);
                    break;
            }
        }
    }
}
