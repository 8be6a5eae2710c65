using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Tests.Support;
using Xunit.Abstractions;

namespace FemMag.Tests.Materials;

public sealed class OrientedSteelTests(ITestOutputHelper output)
{
    // Synthesised, with the shape of a Goss-textured steel's curves but not from the model under test.
    private static readonly DirectionalCurve[] Goss =
    [
        new(0, new([5, 12, 20, 35, 70, 170, 800, 3000], [0.2, 0.7, 1.2, 1.55, 1.7, 1.8, 1.88, 1.94])),
        new(30, new([28, 54, 78, 110, 400, 2500, 7000], [0.2, 0.6, 1, 1.2, 1.35, 1.5, 1.65])),
        new(55, new([55, 97, 140, 210, 800, 3000, 10000], [0.2, 0.6, 1, 1.15, 1.25, 1.37, 1.58])),
        new(90, new([70, 120, 170, 250, 800, 3000, 10000], [0.2, 0.6, 1, 1.2, 1.4, 1.53, 1.75])),
    ];

    private static double HAlong(IMagnetisationLaw law, double angle, double b)
    {
        Vec2 along = Vec2.FromAngle(double.DegreesToRadians(angle));
        return law.Evaluate(b * along).H.Dot(along);
    }

    private static double Hardest(IMagnetisationLaw law, double b) =>
        Enumerable.Range(0, 91).MaxBy(angle => HAlong(law, angle, b));

    private static DirectionalCurve Reference(double angle)
    {
        Vec2 along = Vec2.FromAngle(double.DegreesToRadians(angle));
        double[] b = ReferenceSteel.Steps(0.1, 0.1, 2.2);
        return new(angle, new(Array.ConvertAll(b, at => ReferenceSteel.H(at * along, default).Dot(along)), b));
    }

    [Fact]
    public void Three_directions_give_a_moderately_anisotropic_law_in_all_others()
    {
        IMagnetisationLaw law = DirectionalLaw.Of([Reference(0), Reference(55), Reference(90)], oriented: true).Law;
        LawChecks.IsTheGradientOfAConvexEnergy(law);
        var random = new Random(1);
        for (int i = 0; i < 500; i++)
        {
            // Interpolation between the curves' points, 0.1 T apart.
            Vec2 b = (0.1 + 2 * random.NextDouble()) * Vec2.FromAngle(Math.Tau * random.NextDouble());
            Vec2 exact = ReferenceSteel.H(b, default);
            Assert.InRange((law.Evaluate(b).H - exact).Length / exact.Length, 0, 0.02);
        }
    }

    [Theory]
    [InlineData(0, 55, 90)]
    [InlineData(0, 30, 55, 90)]
    [InlineData(0, 90)]
    [InlineData(0, 55)]
    public void A_strongly_anisotropic_steel_is_reproduced_and_is_hardest_near_55_degrees(params int[] angles)
    {
        DirectionalCurve[] given = Array.FindAll(Goss, curve => angles.Contains((int)curve.Angle));
        Assert.True(DirectionalLaw.LooksOriented(given));
        var law = DirectionalLaw.Of(given, oriented: true);
        output.WriteLine(string.Join(", ", given.Select(curve => $"{curve.Angle}°: {law.Miss(curve):P2}")));
        LawChecks.IsTheGradientOfAConvexEnergy(law.Law);
        Assert.All(given, curve => Assert.InRange(law.Miss(curve), 0, 0.05)); // Beyond this the user is warned.
        Assert.InRange(Hardest(law.Law, 1.4), 50, 62);
        Assert.Equal(angles.Length < 3, law.Assumption is not null);
    }

    [Fact]
    public void Curves_that_no_stable_steel_has_still_give_a_convex_law()
    {
        DirectionalCurve Scaled(double angle, double factor) =>
            new(angle, new([.. Goss[0].Curve.PointsH.Select(h => factor * h)], [.. Goss[0].Curve.PointsB]));
        var law = DirectionalLaw.Of([Goss[0], Scaled(55, 30), Scaled(90, 2)], oriented: true);
        LawChecks.IsTheGradientOfAConvexEnergy(law.Law);
        Assert.True(law.Miss(Scaled(55, 30)) > 0.05);
    }

    [Fact]
    public void The_assumed_anisotropy_keeps_the_rolling_direction_and_is_stated()
    {
        Material steel = MaterialReader.Resolve("B30P105");
        LawChecks.IsTheGradientOfAConvexEnergy(steel.Magnetisation!);
        Assert.All(ReferenceSteel.Steps(0.1, 0.1, 1.9),
            b => Near.Relative(steel.Curves[0].Curve.H(b), HAlong(steel.Magnetisation!, 0, b), 1e-12));
        Assert.InRange(Hardest(steel.Magnetisation!, 1.5), 52, 60);
        Assert.Equal(2, steel.Provenance.Count(line => line.Contains("55°", StringComparison.Ordinal)
            && line.Contains("not a maker's", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_loss_is_positive_on_every_locus_and_the_same_for_a_circle_from_every_side()
    {
        Material steel = MaterialReader.Resolve("B27R090");
        var random = new Random(2);
        for (int i = 0; i < 500; i++)
        {
            var ellipse = FluxEllipse.Of(ReferenceSteel.RandomFlux(random, 0.01, 2.5));
            Assert.True(steel.FormulaLoss(ellipse, 50) is { Hysteresis: >= 0, Eddy: > 0, Excess: > 0 });
            Near.Relative(steel.FormulaLoss(new(ellipse.BMax, 0, 1), 50).Total,
                steel.FormulaLoss(ellipse with { Alpha = -1 }, 50).Total, 1e-12);
        }
    }
}
