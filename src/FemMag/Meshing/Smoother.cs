using FemMag.Foundation;
using static FemMag.Meshing.Triangulation;

namespace FemMag.Meshing;

/// <summary>Moves each free vertex to the mean of its neighbours, where that improves the worst triangle around it.</summary>
internal static class Smoother
{
    // An equilateral triangle has 0.29. No move may leave less than this, so rounding cannot turn a triangle over.
    private const double Acceptable = 0.05;

    /// <param name="firstFree">The vertices before this one belong to the drawing and stay.</param>
    public static void Smooth(Triangulation mesh, int firstFree, Sizing sizing)
    {
        for (int v = firstFree; v < mesh.VertexCount; v++)
        {
            Vec2 sum = default;
            int count = 0, first = mesh.Leaving(v), edge = first;
            do
            {
                sum += mesh[mesh.Target(edge)];
                count++;
            }
            while ((edge = mesh.Around(edge)) != first);

            double limit = sizing.Limit(mesh.Face(first / 3));
            double now = Math.Max(Acceptable, WorstShape(mesh, first, mesh[v], limit));
            Vec2 mean = sum / count, halfway = 0.5 * (mean + mesh[v]);
            mesh[v] = WorstShape(mesh, first, mean, limit) > now
                ? mean
                : WorstShape(mesh, first, halfway, limit) > now ? halfway : mesh[v];
        }
    }

    /// <summary>The least ratio of area to summed squared edges around a vertex; 0 when an edge passes the limit.</summary>
    private static double WorstShape(Triangulation mesh, int first, Vec2 at, double limit)
    {
        double worst = double.MaxValue;
        int edge = first;
        do
        {
            Vec2 a = mesh.Corner(Next(edge)) - at, b = mesh.Corner(Previous(edge)) - at;
            double shape = a.LengthSquared > limit * limit
                ? 0
                : a.Cross(b) / (a.LengthSquared + b.LengthSquared + (b - a).LengthSquared);
            worst = shape < worst ? shape : worst;
        }
        while ((edge = mesh.Around(edge)) != first);
        return worst;
    }
}
