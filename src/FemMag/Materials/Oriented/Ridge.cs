using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// An energy that depends only on B's component along one direction. Its H has a slope that is nowhere negative, so it is
/// convex. The slope is linear between the knots, and constant after the last.
/// </summary>
internal sealed class Ridge
{
    private readonly CubicCurve curve;
    private readonly double lastH, lastSlope;

    /// <param name="knots">Flux densities [T], rising from 0.</param>
    /// <param name="slopes">dH/dB at each [m/H].</param>
    public Ridge(Vec2 direction, double[] knots, double[] slopes)
    {
        double[] h = new double[knots.Length];
        for (int i = 1; i < h.Length; i++)
        {
            h[i] = h[i - 1] + (knots[i] - knots[i - 1]) * (slopes[i - 1] + slopes[i]) / 2;
        }

        (Direction, curve, lastH, lastSlope) = (direction, new(knots, h, slopes), h[^1], slopes[^1]);
    }

    public Vec2 Direction { get; }

    /// <summary>The ridge at an angle [°] from the rolling direction and, unless it is its own, its mirror image.</summary>
    public static Ridge[] Pair(double angle, double[] knots, double[] slopes) =>
        Array.ConvertAll(Directions(angle), direction => new Ridge(direction, knots, slopes));

    public static Vec2[] Directions(double angle) => angle switch
    {
        0 => [new(1, 0)],
        90 => [new(0, 1)],
        _ => [Vec2.FromAngle(double.DegreesToRadians(angle)), Vec2.FromAngle(double.DegreesToRadians(-angle))],
    };

    /// <summary>H [A/m] and its slope, where B's component along the ridge's direction is <paramref name="b"/> ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double H, double Slope) At(double b) =>
        b <= curve.End ? curve.At(b) : (lastH + lastSlope * (b - curve.End), lastSlope);

    public double Energy(double b) =>
        b <= curve.End ? curve.Integral(b) : curve.Integral(curve.End) + (b - curve.End) * (lastH + At(b).H) / 2;
}
