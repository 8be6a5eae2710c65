using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Tests.Materials;

internal static class LawChecks
{
    /// <summary>
    /// H is the gradient of the energy and the tangent is the gradient of H, positive definite, into deep saturation.
    /// </summary>
    public static void IsTheGradientOfAConvexEnergy(IMagnetisationLaw law)
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            Vec2 b = (i % 10 == 0 ? 30 : 2.4) * random.NextDouble() * Vec2.FromAngle(Math.Tau * random.NextDouble());
            Vec2 step = 1e-7 * Vec2.FromAngle(Math.Tau * random.NextDouble());
            (Vec2 h, Tensor2 t) = law.Evaluate(b);
            Assert.True(t.Xx > 0 && t.Xx * t.Yy > t.Xy * t.Xy, $"not convex at {b}");

            // Round-off of the differences.
            Vec2 change = (law.Evaluate(b + step).H - law.Evaluate(b - step).H) / 2;
            Assert.InRange((change - t * step).Length, 0, 1e-5 * (t.Xx + t.Yy) * step.Length);
            Assert.InRange(Math.Abs((law.Energy(b + step) - law.Energy(b - step)) / 2 - h.Dot(step)), 0,
                1e-5 * h.Length * step.Length);
        }

        Assert.Equal(0, law.Evaluate(default).H.Length);
        Assert.True(law.Evaluate(default).Tangent is { Xx: > 0, Yy: > 0 });
    }
}
