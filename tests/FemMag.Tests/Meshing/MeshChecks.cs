using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.Tests.Meshing;

/// <summary>What must hold of every mesh.</summary>
internal static class MeshChecks
{
    /// <summary>The area of each region, with curved edges taken as arcs.</summary>
    public static double[] Areas(Mesh mesh, int regions)
    {
        var edges = new MeshEdges(mesh);
        double[] areas = MeshQuality.Of(mesh, regions).RegionAreas;
        for (int corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            if (edges.IsCurved(edges.After(corner)))
            {
                areas[mesh.Regions[corner / 3]] += edges.Shape(mesh.Triangles[corner], mesh.Triangles[Triangulation.Next(corner)])
                    .SegmentArea;
            }
        }

        return areas;
    }

    /// <summary>Asserts that the mesh conforms and nothing is turned over or folded. Returns the length of its rim.</summary>
    public static double AssertSound(Mesh mesh)
    {
        var edges = new MeshEdges(mesh);
        int[] forward = new int[edges.Count], backward = new int[edges.Count];
        for (int corner = 0; corner < mesh.Triangles.Length; corner++)
        {
            (mesh.Triangles[corner] == edges.Low(edges.After(corner)) ? forward : backward)[edges.After(corner)]++;
        }

        for (int t = 0; t < mesh.TriangleCount; t++)
        {
            Vec2 a = mesh.Vertices[mesh.Triangles[3 * t]], b = mesh.Vertices[mesh.Triangles[3 * t + 1]];
            if (Predicates.Orientation(a, b, mesh.Vertices[mesh.Triangles[3 * t + 2]]) <= 0 || edges.LeastJacobian(t) < -0.011)
            {
                Assert.Fail($"The triangle at {a} is turned over or folded ({edges.LeastJacobian(t)}).");
            }
        }

        Assert.True(forward.Max() == 1 && backward.Max() == 1, "Triangles overlap.");
        Assert.Equal(mesh.Vertices.Length, mesh.Triangles.Distinct().Count());
        Assert.All(mesh.MarkedEdges, edge => Assert.True(edges.Find(edge.A, edge.B) >= 0));
        return Enumerable.Range(0, edges.Count)
            .Where(edge => forward[edge] != backward[edge]).Sum(edge => edges.Shape(edges.Low(edge), edges.High(edge)).Length);
    }

    public static Vec2 Centroid(Mesh mesh, int t) =>
        (mesh.Vertices[mesh.Triangles[3 * t]] + mesh.Vertices[mesh.Triangles[3 * t + 1]]
            + mesh.Vertices[mesh.Triangles[3 * t + 2]]) / 3;
}
