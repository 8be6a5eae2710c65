using System.Numerics;

namespace FemMag.Field;

internal static class NetCurrent
{
    /// <summary>
    /// Whether the fundamental's currents in some regions fail to sum to zero, as they must where nothing fixes A.
    /// </summary>
    public static bool IsUnbalanced(FieldSolution solution, IReadOnlySet<int> regions)
    {
        FunctionSpace space = solution.Model.Space;
        var density = CurrentDensity.Of(solution, solution.Harmonics.Fundamental);
        Span<double> values = stackalloc double[space.NodesPerElement];
        var coefficients = new Complex[solution.Harmonics.Count * values.Length];
        (Complex net, double gross) = (0, 0);
        foreach (Complex current in solution.Model.Device.Points.Select(point => point.Current))
        {
            (net, gross) = (net + current, gross + current.Magnitude);
        }

        for (int t = 0; t < space.Mesh.TriangleCount; t++)
        {
            int r = space.Mesh.Regions[t];
            for (int q = 0; q < space.Rule.Length && density.Flows(r) && regions.Contains(r); q++)
            {
                solution.Coefficients(t, coefficients);
                Element.Values(space.Rule[q], values);
                Complex current = space.Element(t).Area(space.Rule[q])
                    * density.At(r, values, coefficients.AsSpan(solution.Harmonics.Fundamental * values.Length, values.Length));
                (net, gross) = (net + current, gross + current.Magnitude);
            }
        }

        return net.Magnitude > 1e-3 * gross;
    }
}
