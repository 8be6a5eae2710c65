namespace FemMag.Materials;

/// <summary>r(B): the hysteresis loss under circular flux over that under alternating flux of the same peak.</summary>
internal sealed class RotationalFactor
{
    private readonly CubicCurve curve;

    /// <param name="b">Flux densities [T], strictly rising. The factor is held constant outside them.</param>
    public RotationalFactor(double[] b, double[] ratio) => curve = CubicCurve.ShapePreserving(b, ratio);

    public RotationalFactor(double ratio) : this([1], [ratio])
    {
    }

    /// <summary>A generic curve for silicon steel: the figures that the SyR-e project gives after Bottauscio (2004).</summary>
    public static RotationalFactor Default { get; } = new(
        [
            0, 0.093, 0.191, 0.289, 0.387, 0.485, 0.582, 0.680, 0.778, 0.876, 0.974,
            1.072, 1.170, 1.268, 1.366, 1.463, 1.561, 1.659, 1.757, 1.855, 2,
        ],
        [
            2.375, 2.233, 2.090, 1.948, 1.853, 1.758, 1.663, 1.568, 1.520, 1.501, 1.473,
            1.463, 1.425, 1.378, 1.283, 1.207, 1.074, 0.911, 0.714, 0.481, 0,
        ]);

    public double this[double b] => curve[b];

    /// <summary>1 + c·(r − 1): what rotation multiplies the alternating hysteresis loss by.</summary>
    public double Gain(in FluxLocus locus) => 1 + locus.Circularity * (curve[locus.Peak] - 1);
}
