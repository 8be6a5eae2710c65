using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.MeshFiles;

/// <summary>Writes the .node, .ele and .poly files of Triangle. The formats have no names, so comments carry them.</summary>
internal static class TriangleWriter
{
    public static void WriteNodes(MeshListing listing, TextWriter output)
    {
        output.Write($"{listing.NodeCount} 2 0 0\n");
        for (int node = 0; node < listing.NodeCount; node++)
        {
            output.Write($"{node + 1} {listing.Text(listing.Node(node))}\n");
        }
    }

    public static void WriteElements(MeshListing listing, TextWriter output)
    {
        int[] corners = listing.Mesh.Triangles;
        WriteNames(TriangleReader.RegionComment, listing.Surfaces, output);
        output.Write($"{listing.Mesh.TriangleCount} {(listing.Edges is null ? 3 : 6)} 1\n");
        for (int at = 0; at < corners.Length; at += 3)
        {
            output.Write($"{at / 3 + 1} {corners[at] + 1} {corners[at + 1] + 1} {corners[at + 2] + 1} ");
            if (listing.Edges is not null)
            {
                // Each of these lies opposite the corner of the same rank.
                output.Write($"{listing.MiddleNode(at + 1)} {listing.MiddleNode(at + 2)} {listing.MiddleNode(at)} ");
            }

            output.Write($"{listing.SurfaceOf(at / 3)}\n");
        }
    }

    /// <summary>
    /// The edges around each region, on the nodes of the .node file, with a point in each hole and in each part of a region.
    /// </summary>
    public static void WritePoly(MeshListing listing, TextWriter output)
    {
        Mesh mesh = listing.Mesh;
        (List<MarkedEdge> segments, int[] seeds) = Partition(listing);
        WriteNames(TriangleReader.RegionComment, listing.Surfaces, output);
        WriteNames(TriangleReader.MarkerComment, listing.Curves, output);
        output.Write($"0 2 0 0\n{segments.Count} 1\n");
        for (int i = 0; i < segments.Count; i++)
        {
            output.Write($"{i + 1} {segments[i].A + 1} {segments[i].B + 1} {segments[i].Marker}\n");
        }

        List<List<int>> holes = listing.Rim.Holes();
        output.Write($"{holes.Count}\n");
        for (int i = 0; i < holes.Count; i++)
        {
            Vec2 a = Corner(holes[i][0]), b = Corner(Triangulation.Next(holes[i][0]));
            output.Write($"{i + 1} {listing.Text(0.5 * (a + b) - 1e-3 * (b - a).Perpendicular)}\n");
        }

        output.Write($"{seeds.Length}\n");
        for (int i = 0; i < seeds.Length; i++)
        {
            Vec2 centroid = (Corner(3 * seeds[i]) + Corner(3 * seeds[i] + 1) + Corner(3 * seeds[i] + 2)) / 3;
            output.Write($"{i + 1} {listing.Text(centroid)} {listing.SurfaceOf(seeds[i])} -1\n");
        }

        Vec2 Corner(int corner) => mesh.Vertices[mesh.Triangles[corner]];
    }

    private static (List<MarkedEdge> Segments, int[] Seeds) Partition(MeshListing listing)
    {
        MeshEdges edges = listing.Edges ?? new(listing.Mesh);
        List<MarkedEdge> segments = [.. listing.Lines];
        HashSet<int> listed = [.. segments.Select(segment => edges.Find(segment.A, segment.B))];
        var parts = new DisjointSets(listing.Mesh.TriangleCount);
        int[] firstSide = Arrays.Filled(edges.Count, -1);
        for (int corner = 0; corner < listing.Mesh.Triangles.Length; corner++)
        {
            int edge = edges.After(corner), other = firstSide[edge], t = firstSide[edge] = corner / 3;
            if (other < 0 || listed.Contains(edge))
            {
                continue;
            }

            if (listing.SurfaceOf(other) == listing.SurfaceOf(t))
            {
                parts.Join(other, t);
            }
            else
            {
                segments.Add(new(edges.Low(edge), edges.High(edge), 0));
            }
        }

        return (segments, [.. Enumerable.Range(0, listing.Mesh.TriangleCount).Where(t => parts.Find(t) == t)]);
    }

    private static void WriteNames(string comment, List<string> names, TextWriter output)
    {
        for (int i = 0; i < names.Count; i++)
        {
            output.Write($"{comment}{i + 1} = {names[i]}\n");
        }
    }
}
