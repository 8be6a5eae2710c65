using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FemMag.Materials;

/// <summary>
/// A periodic spline in φ = 2θ whose pieces are built of 1, φ, cos φ and sin φ: the circle's counterpart of a cubic.
/// It is exact for a linear material, so circular flux, which has no θ, gets the same H from every side.
/// </summary>
internal sealed class AngleAxis : HermiteAxis
{
    private readonly Arc[] arcs;

    /// <param name="nodes">2θ [rad], rising within [0, 2π), with every gap below π.</param>
    public AngleAxis(double[] nodes) : base(nodes)
    {
        arcs = new Arc[nodes.Length];
        for (int i = 0; i < arcs.Length; i++)
        {
            double half = ((i + 1 < nodes.Length ? nodes[i + 1] : nodes[0] + Math.Tau) - nodes[i]) / 2;
            (double sin, double cos) = Math.SinCos(half);
            arcs[i] = new(half, sin, cos, 1 / (sin - half * cos));
        }
    }

    /// <param name="x">2θ [rad], within a turn of the first node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override HermiteWeights At(double x)
    {
        x += x < Nodes[0] ? Math.Tau : 0;
        int i = Below(x);
        Arc arc = arcs[i];
        double t = x - Nodes[i] - arc.Half;
        (double sin, double cos) = Math.SinCos(t);

        // About the arc's middle, each weight is an even part and an odd part.
        double even = (arc.Cos - cos) / arc.Sin, evenSlope = sin / arc.Sin;
        double rise = (sin - t * arc.Cos) * arc.OddScale, riseSlope = (cos - arc.Cos) * arc.OddScale;
        double odd = t - arc.Half * rise, oddSlope = 1 - arc.Half * riseSlope;
        return new(i, i + 1 < arcs.Length ? i + 1 : 0,
            0.5 * Vector256.Create(1 - rise, odd - even, 1 + rise, odd + even),
            0.5 * Vector256.Create(-riseSlope, oddSlope - evenSlope, riseSlope, oddSlope + evenSlope));
    }

    protected override double[][] SlopeMatrix()
    {
        // Continuous curvature at each node: a cyclic, diagonally dominant system.
        double[][] matrix = Cholesky.Zeros(arcs.Length), loads = Cholesky.Zeros(arcs.Length);
        for (int i = 0; i < arcs.Length; i++)
        {
            int next = (i + 1) % arcs.Length;
            double bend = arcs[i].Sin * arcs[i].OddScale, cotangent = arcs[i].Cos / arcs[i].Sin;
            foreach (int end in (ReadOnlySpan<int>)[i, next])
            {
                matrix[end][end] += arcs[i].Half * bend + cotangent;
                matrix[end][i + next - end] += arcs[i].Half * bend - cotangent;
                loads[next][end] += bend;
                loads[i][end] -= bend;
            }
        }

        var factor = new Cholesky(matrix);
        return Array.ConvertAll(loads, load => factor.Solve(load));
    }

    private readonly record struct Arc(double Half, double Sin, double Cos, double OddScale);
}
