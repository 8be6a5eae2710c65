using FemMag.Meshing;

namespace FemMag.Plotting;

/// <summary>
/// Turns a value per triangle into one per corner, continuous within each region and free to jump between them.
/// </summary>
internal sealed class Smoothing
{
    // Corners that share a vertex and a region share a node, named by the first of them.
    private readonly int[] nodes;

    public Smoothing(Mesh mesh)
    {
        nodes = new int[mesh.Triangles.Length];
        int[] first = new int[mesh.Vertices.Length], next = new int[nodes.Length];
        Array.Fill(first, -1);
        for (int corner = 0; corner < nodes.Length; corner++)
        {
            int vertex = mesh.Triangles[corner], node = first[vertex];
            while (node >= 0 && mesh.Regions[node / 3] != mesh.Regions[corner / 3])
            {
                node = next[node];
            }

            if (node < 0)
            {
                (node, next[corner], first[vertex]) = (corner, first[vertex], corner);
            }

            nodes[corner] = node;
        }
    }

    public double[] AtCorners(double[] values)
    {
        double[] sums = new double[nodes.Length], counts = new double[nodes.Length], means = new double[nodes.Length];
        for (int corner = 0; corner < nodes.Length; corner++)
        {
            sums[nodes[corner]] += values[corner / 3];
            counts[nodes[corner]]++;
        }

        for (int corner = 0; corner < nodes.Length; corner++)
        {
            means[corner] = sums[nodes[corner]] / counts[nodes[corner]];
        }

        return means;
    }
}
