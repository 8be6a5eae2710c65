using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Materials;

public sealed class BhCurveTests
{
    private static double Exact(double b) => 120 * b + 0.1 * Math.Pow(b, 15);

    private static BhCurve Sampled(double step)
    {
        double[] b = ReferenceSteel.Steps(step, step, 2);
        return new(Array.ConvertAll(b, Exact), b);
    }

    [Fact]
    public void The_error_falls_with_the_cube_of_the_spacing()
    {
        static double Error(BhCurve curve) =>
            ReferenceSteel.Steps(0.001, 0.001, 1.9).Max(b => Math.Abs(curve.H(b) / Exact(b) - 1));
        Assert.InRange(Math.Log2(Error(Sampled(0.05)) / Error(Sampled(0.025))), 2.7, 4.2); // Second-order slopes, in a cubic.
    }

    [Fact]
    public void Past_the_last_point_the_polarisation_approaches_saturation_as_one_over_H()
    {
        BhCurve curve = Sampled(0.1);
        (double lastH, double slope) = curve.At(2);
        double lastJ = 2 - Physics.Mu0 * lastH, s = 1 / slope - Physics.Mu0;
        foreach (double h in (double[])[1.001 * lastH, 3 * lastH, 1e6, 1e9])
        {
            Near.Relative(h, curve.H(lastJ + s * lastH * (1 - lastH / h) + Physics.Mu0 * h), 1e-10);
        }

        Near.Relative(slope, curve.At(2 + 1e-9).Slope, 1e-6);
        Near.Relative(Physics.Nu0, curve.At(100).Slope, 1e-6);
    }

    [Fact]
    public void Any_rising_points_give_a_rising_curve_through_them_with_its_inverse()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] h = new double[random.Next(1, 12)], b = new double[h.Length];
            for (int i = 0; i < h.Length; i++)
            {
                h[i] = (i > 0 ? h[i - 1] : 0) + Math.Pow(10, 4 * random.NextDouble());
                b[i] = (i > 0 ? b[i - 1] : 0) + Math.Pow(10, -3 * random.NextDouble());
            }

            var curve = new BhCurve(h, b);
            Assert.All(h.Zip(b), point => Near.Relative(point.First, curve.H(point.Second), 1e-9));
            for (int i = 0; i < 100; i++)
            {
                double at = 1.3 * b[^1] * random.NextDouble();
                Assert.True(curve.At(at).Slope > 0);
                Near.Relative(-at, curve.B(curve.H(-at)), 1e-8);
            }
        }
    }

    [Fact]
    public void A_curve_that_starts_at_half_a_tesla_has_a_sensible_initial_permeability()
    {
        BhCurve curve = MaterialReader.Resolve("035-190Y390").Curves[0].Curve;
        Assert.InRange(curve.InitialSlope, 57 / 0.5, 2 * 57 / 0.5);
        Near.Relative(1.5 + Physics.Mu0 * 1353, curve.FluxDensityAt(1.5), 1e-12);
        LawChecks.IsTheGradientOfAConvexEnergy(new IsotropicLaw(curve));
    }
}
