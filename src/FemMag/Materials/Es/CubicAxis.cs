using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FemMag.Materials;

/// <summary>A cubic spline whose end slopes are those of the polynomial through the five nearest nodes.</summary>
internal sealed class CubicAxis(double[] nodes) : HermiteAxis(nodes)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override HermiteWeights At(double x)
    {
        int i = Math.Min(Below(x), Nodes.Length - 2);
        double width = Nodes[i + 1] - Nodes[i], t = (x - Nodes[i]) / width, s = 1 - t, rise = 6 * t * s / width;
        return new(i, i + 1,
            Vector256.Create(s * s * (1 + 2 * t), width * t * s * s, t * t * (1 + 2 * s), -width * t * t * s),
            Vector256.Create(-rise, s * (1 - 3 * t), rise, t * (1 - 3 * s)));
    }

    protected override double[][] SlopeMatrix()
    {
        int n = Nodes.Length, near = Math.Min(n, 5);
        double[][] columns = Cholesky.Zeros(n);
        for (int j = 0; j < n; j++)
        {
            double[] slopes = columns[j], upper = new double[n];
            slopes[0] = LagrangeSlope(0, near, j, 0);
            slopes[^1] = LagrangeSlope(n - near, n, j, n - 1);

            // Continuous curvature at each inner node: a tridiagonal system, eliminated forward and substituted back.
            for (int i = 1; i < n - 1; i++)
            {
                double left = 1 / (Nodes[i] - Nodes[i - 1]), right = 1 / (Nodes[i + 1] - Nodes[i]);
                double load = 3 * (j == i ? left * left - right * right : j == i - 1 ? -left * left : j == i
                    + 1 ? right * right : 0);
                double pivot = 2 * (left + right) - left * upper[i - 1];
                upper[i] = right / pivot;
                slopes[i] = (load - left * slopes[i - 1]) / pivot;
            }

            for (int i = n - 2; i > 0; i--)
            {
                slopes[i] -= upper[i] * slopes[i + 1];
            }
        }

        return columns;
    }

    // The slope at node `at` of the polynomial over nodes [from, to) that is 1 at node `one` and 0 at the others.
    private double LagrangeSlope(int from, int to, int one, int at)
    {
        if (one < from || one >= to)
        {
            return 0;
        }

        double sum = 0, product = 1;
        for (int k = from; k < to; k++)
        {
            if (k != one)
            {
                sum += 1 / (Nodes[one] - Nodes[k]);
                product *= (k == at ? 1 : Nodes[at] - Nodes[k]) / (Nodes[one] - Nodes[k]);
            }
        }

        return one == at ? sum : product;
    }
}
