using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FemMag.Materials;

/// <summary>
/// What a saturation tail adds to the straight line on which it starts, as an isotropic law in time. It bends too sharply
/// for a spline over α to stay monotone, so it is sampled along the ellipse each time.
/// </summary>
internal sealed class Steepening(double startB, double startH, double startSlope)
{
    // cos²ωt over a quarter period, from the major axis on.
    private static readonly double[] Along =
        [.. Enumerable.Range(0, 16).Select(i => Math.Pow(Math.Cos(Math.PI * (i + 0.5) / 32), 2))];

    private readonly SaturationTail tail = new(startB, startH, startSlope);

    public double StartB => startB;
    public double StartSlope => startSlope;

    /// <summary>Its <see cref="AxisField"/>, and the derivatives of that with B_max and α.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector256<double> Value, Vector256<double> ByB, Vector256<double> ByRatio) At(double bMax, double alpha)
    {
        Vector256<double> value = default, byB = default, byRatio = default;
        foreach (double along in Along)
        {
            double across = 1 - along, squared = along + alpha * alpha * across, size = bMax * Math.Sqrt(squared);
            if (size <= startB)
            {
                break;
            }

            (double h, double slope) = tail.At(size);
            double nu = (h - startH - startSlope * (size - startB)) / size, growth = slope - startSlope - nu;
            var shape = Vector256.Create(squared, 0, 0, alpha * (along - across));
            value += nu * shape;
            byB += growth / bMax * shape;
            byRatio += growth * alpha * across / squared * shape
                + nu * Vector256.Create(2 * alpha * across, 0, 0, along - across);
        }

        double weight = 2.0 / Along.Length;
        return (weight * value, weight * byB, weight * byRatio);
    }
}
