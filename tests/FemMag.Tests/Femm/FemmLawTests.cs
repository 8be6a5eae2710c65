using System.Numerics;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Femm;

public sealed class FemmLawTests
{
    private static readonly double[] B = [0, 0.5, 1, 1.4, 1.7, 2];
    private static readonly Complex[] H = [0, 80, 200, 900, 6000, 60000];

    [Fact]
    public void The_spline_is_the_natural_one_and_goes_on_straight()
    {
        double[] b = [0, 0.4, 1, 1.5, 2], h = [0, 100, 300, 700, 1500];
        var ours = FemmSpline.Through(b, [.. h.Select(value => (Complex)value)], default);
        var library = MathNet.Numerics.Interpolation.CubicSpline.InterpolateNaturalSorted(b, h);

        // Round-off.
        Assert.All(new[] { 0.1, 0.7, 1.9 }, at => Near.Relative(library.Interpolate(at), ours.At(at).H.Real, 1e-13));
        Near.Relative(library.Integrate(0, 1.7), ours.Energy(1.7), 1e-13);
        Near.Relative(1500 + library.Differentiate(2), ours.At(3).H.Real, 1e-13);
    }

    [Fact]
    public void A_curve_whose_spline_would_dip_is_smoothed_until_it_rises()
    {
        FemmSpline curve = new FemmSheet(0, 0, 0, 1, default).Curve(B, H, 0);
        Assert.NotEqual(B, curve.B);
        Assert.All(Enumerable.Range(0, 250), i => Assert.True(curve.At(i / 100.0).Slope.Real > 0));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1.3)]
    [InlineData(2.5)]
    public void Tangents_match_finite_differences(double size)
    {
        // Central differences at this step are good to about 1e-8.
        const double Step = 1e-6, Tolerance = 1e-6;
        var direct = new FemmStaticLaw(new FemmSheet(0, 0, 0, 0.95, default).Curve(B, H, 0));
        var alternating = new FemmPhasorLaw(new FemmSheet(Math.Tau * 400, 2e6, 5e-4, 0.95, default).Curve(B, H, 0.2));
        Phasor2 b = size * new Phasor2(new Vec2(0.6, 0.7), new Vec2(-0.3, 0.2)), d = new(new Vec2(0.3, -1), new Vec2(0.5, 0.8));

        Vec2 change = (direct.Evaluate(b.Re + Step * d.Re).H - direct.Evaluate(b.Re - Step * d.Re).H) / (2 * Step);
        Assert.InRange((direct.Evaluate(b.Re).Tangent * d.Re - change).Length / change.Length, 0, Tolerance);

        alternating.Evaluate(b, out PhasorTangent tangent);
        Phasor2 swing = 0.5 / Step * (alternating.Evaluate(b + Step * d, out _) - alternating.Evaluate(b - Step * d, out _));
        Assert.InRange(Math.Sqrt((tangent.Apply(d) - swing).NormSquared / swing.NormSquared), 0, Tolerance);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(20_000)]
    public void A_straight_curve_in_a_sheet_gives_the_closed_form(double frequency)
    {
        var sheet = new FemmSheet(Math.Tau * frequency, 2e6, 5e-4, 0.9, default);
        FemmSpline curve = sheet.Curve([0, 1], [0, Physics.Nu0 / 3000], 0.1);

        // Sixteen second-order steps per skin depth.
        Assert.InRange((curve.B[1] / curve.H[1] / Physics.Mu0 / sheet.Permeability(3000, 0.1) - 1).Magnitude, 0, 2e-3);
    }

    [Fact]
    public void Sparse_round_wire_has_the_proximity_loss_of_lone_cylinders()
    {
        FemmWire wire = FemmWire.Read(TomlSection.Parse("diameter_mm = 1\nfill = 0.1", "wire"), 100, 1);

        // A cylinder in a slow transverse field: μ″ = fill·ωσμ0·R²/4, to the first order in a small number.
        Near.Relative(-0.1 * Math.Tau * 100 * 58e6 * Physics.Mu0 * 0.25e-6 / 4, wire.Permeability.Imaginary, 1e-4);
        Near.Relative(1 / (58e6 * Math.PI * 0.25e-6), wire.Resistance, 1e-4);
    }
}
