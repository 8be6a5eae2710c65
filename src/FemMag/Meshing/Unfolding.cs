using FemMag.Foundation;
using static FemMag.Meshing.Triangulation;

namespace FemMag.Meshing;

/// <summary>Keeps quadratic elements from folding over when their edges bend to follow arcs.</summary>
internal static class Unfolding
{
    private const double LeastJacobian = 0.1, Folded = -0.01;

    /// <summary>The middles of the chords whose arcs would fold a triangle, or nearly so.</summary>
    public static List<Place> FoldedChords(Triangulation mesh, Layout layout)
    {
        List<Place> folded = [];
        for (int e = 0; e < 3 * mesh.TriangleCount; e += 3)
        {
            Vec2 ab = Bulge(e), bc = Bulge(e + 1), ca = Bulge(e + 2);
            if (ab.LengthSquared + bc.LengthSquared + ca.LengthSquared == 0 || !layout.Faces[mesh.Face(e / 3)].IsMeshed)
            {
                continue;
            }

            // Between two tangent curves the Jacobian vanishes at the corner, however fine the mesh.
            int cusp = IsBetweenWalls(e) ? 0 : IsBetweenWalls(e + 1) ? 1 : IsBetweenWalls(e + 2) ? 2 : -1;
            Vec2 a = mesh.Corner(e), b = mesh.Corner(e + 1), c = mesh.Corner(e + 2);
            if (BentTriangle.LeastJacobian(a, b, c, ab, bc, ca, cusp) < LeastJacobian
                || BentTriangle.LeastJacobian(a, b, c, ab, bc, ca) < Folded)
            {
                for (int edge = e; edge < e + 3; edge++)
                {
                    if (Bulge(edge).LengthSquared > 0)
                    {
                        int segment = mesh.Wall(edge) / 2;
                        Vec2 middle = 0.5 * (mesh.Corner(edge) + mesh.Corner(Next(edge)));
                        folded.Add(new(segment, layout.Segments[segment].Edge.Nearest(middle)));
                    }
                }
            }
        }

        return folded;

        bool IsBetweenWalls(int edge) => mesh.Wall(edge) != None && mesh.Wall(Previous(edge)) != None
            && (mesh.Corner(Next(edge)) - mesh.Corner(edge)).Dot(mesh.Corner(Previous(edge)) - mesh.Corner(edge)) > 0;

        Vec2 Bulge(int edge)
        {
            if (mesh.Wall(edge) == None)
            {
                return default;
            }

            Vec2 chord = mesh.Corner(Next(edge)) - mesh.Corner(edge);
            return -0.5 * Math.Tan(
                Math.Asin(layout.Along(mesh.Wall(edge)).Curvature * chord.Length / 2) / 2) * chord.Perpendicular;
        }
    }

    /// <summary>The last resort, for slivers that no division mends: flattens the curved edges of triangles that fold.</summary>
    public static Mesh Flatten(Mesh mesh)
    {
        for (int round = 0; mesh.CurvedEdges.Count > 0; round++)
        {
            var edges = new MeshEdges(mesh);
            bool[] folds = new bool[edges.Count];
            bool any = false;
            for (int corner = 0; corner < mesh.Triangles.Length; corner++)
            {
                if (edges.IsCurved(edges.After(corner)) && edges.LeastJacobian(corner / 3) < Folded)
                {
                    any = folds[edges.After(corner)] = true;
                }
            }

            if (!any)
            {
                break;
            }

            List<CurvedEdge> flatter = [];
            foreach (CurvedEdge curved in mesh.CurvedEdges)
            {
                int edge = edges.Find(curved.A, curved.B);
                if (!folds[edge] || round < 3)
                {
                    flatter.Add(curved with { Middle = curved.Middle - (folds[edge] ? 0.5 * edges.Bulge(edge) : default(Vec2)) });
                }
            }

            mesh = mesh with { CurvedEdges = flatter };
        }

        return mesh;
    }
}
