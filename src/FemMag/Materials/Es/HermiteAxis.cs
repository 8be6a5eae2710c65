using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FemMag.Materials;

/// <summary>
/// The weights of the value and slope at an interval's start and of those at its end, and the weights' derivatives.
/// </summary>
internal readonly record struct HermiteWeights(int Start, int End, Vector256<double> Value, Vector256<double> Slope);

/// <summary>
/// One axis of a spline table: its nodes, the weights between them, and the slopes that make the spline smooth.
/// </summary>
internal abstract class HermiteAxis(double[] nodes)
{
    private double[][]? slopeMatrix;

    public double[] Nodes => nodes;

    public abstract HermiteWeights At(double x);

    /// <summary>The spline's slope at each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector256<double>[] Slopes(ReadOnlySpan<Vector256<double>> values)
    {
        slopeMatrix ??= SlopeMatrix();
        var slopes = new Vector256<double>[values.Length];
        for (int j = 0; j < values.Length; j++)
        {
            double[] column = slopeMatrix[j];
            for (int i = 0; i < slopes.Length; i++)
            {
                slopes[i] += column[i] * values[j];
            }
        }

        return slopes;
    }

    /// <summary>The spline through <paramref name="values"/>, at other points.</summary>
    public Vector256<double>[] Resample(Vector256<double>[] values, double[] points)
    {
        Vector256<double>[] slopes = Slopes(values), resampled = new Vector256<double>[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            (int start, int end, Vector256<double> w, _) = At(points[i]);
            resampled[i] = w[0] * values[start] + w[1] * slopes[start] + w[2] * values[end] + w[3] * slopes[end];
        }

        return resampled;
    }

    /// <summary>For each node, the slopes of the spline that is 1 there and 0 at the others.</summary>
    protected abstract double[][] SlopeMatrix();

    /// <summary>The last node at or below <paramref name="x"/>, or the first node.</summary>
    protected int Below(double x)
    {
        int low = 0;
        for (int count = nodes.Length; count > 1; count -= count / 2)
        {
            low += nodes[low + count / 2] <= x ? count / 2 : 0;
        }

        return low;
    }
}
