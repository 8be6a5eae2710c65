using FemMag.Foundation;

namespace FemMag.Meshing;

/// <summary>The last resort against folded elements, for slivers too thin to mend by dividing their arcs.</summary>
internal static class Unfolding
{
    /// <summary>Flattens the curved edges of triangles that fold, by as little as it takes.</summary>
    public static Mesh Flatten(Mesh mesh)
    {
        for (int round = 0; mesh.CurvedEdges.Count > 0; round++)
        {
            var edges = new MeshEdges(mesh);
            bool[] folds = new bool[edges.Count];
            bool any = false;
            for (int corner = 0; corner < mesh.Triangles.Length; corner++)
            {
                if (edges.IsCurved(edges.After(corner)) && edges.LeastJacobian(corner / 3) < -0.01)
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
