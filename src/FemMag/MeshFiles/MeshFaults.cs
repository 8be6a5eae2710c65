using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;

namespace FemMag.MeshFiles;

/// <summary>
/// The faults of an imported mesh that would still solve, to a wrong answer. Each shows on the rim, where A is held at zero:
/// a crack between surfaces that share no nodes, one surface laid over another, or a surface left out.
/// </summary>
internal static class MeshFaults
{
    /// <summary>The first fault, in words; null when there is none.</summary>
    public static string? Find(Mesh mesh, double unit, bool holesNeedMarks)
    {
        var rim = new MeshRim(mesh);
        if (rim.Overlap is { } overlap)
        {
            return $"triangles overlap at {overlap / unit}. Is a surface listed twice, or in two physical groups?";
        }

        if (FoldedAt(mesh) is { } fold)
        {
            return $"the curved triangle at {fold / unit} is folded over. Use a finer mesh there, or linear elements.";
        }

        var locator = new MeshLocator(mesh);
        foreach (int corner in rim.Corners)
        {
            Edge side = locator.Side(corner);
            if (locator.Holds(side.Middle - 1e-6 * side.Chord.Perpendicular))
            {
                return $"surfaces touch or overlap at {side.Middle / unit} without sharing nodes. In Gmsh, join them with " +
                    "BooleanFragments or Coherence.";
            }
        }

        HashSet<long> marked = [];
        for (int i = 0; i < mesh.MarkedEdges.Count; i++)
        {
            marked.Add(MeshEdges.Key(mesh.MarkedEdges[i].A, mesh.MarkedEdges[i].B));
        }

        List<int>? hole = !holesNeedMarks ? null : rim.Holes().Find(corners =>
            !corners.TrueForAll(
                corner => marked.Contains(MeshEdges.Key(mesh.Triangles[corner], mesh.Triangles[Triangulation.Next(corner)]))));
        return hole is null ? null
            : $"the mesh has a hole beside {locator.Side(hole[0]).Middle / unit}. Gmsh leaves out a surface that is in no " +
                "physical group: give it one. If the hole is meant, put its rim in a physical curve.";
    }

    private static Vec2? FoldedAt(Mesh mesh)
    {
        MeshEdges? edges = mesh.CurvedEdges.Count == 0 ? null : new(mesh);
        for (int t = 0; edges is not null && t < mesh.TriangleCount; t++)
        {
            if (!(edges.LeastJacobian(t) > -0.02))
            {
                return mesh.Vertices[mesh.Triangles[3 * t]];
            }
        }

        return null;
    }
}
