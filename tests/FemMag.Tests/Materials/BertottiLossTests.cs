using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Materials;

public sealed class BertottiLossTests
{
    [Fact]
    public void The_skin_factor_keeps_its_digits_at_both_ends()
    {
        foreach (double xi in (double[])[0.5, 1, 2.99, 3.01, 10, 39, 41, 300])
        {
            // Round-off of the textbook form, which cancels at small ξ.
            Near.Relative(3 / xi * (Math.Sinh(xi) - Math.Sin(xi)) / (Math.Cosh(xi) - Math.Cos(xi)), Lamination.SkinFactor(xi),
                1e-13);
        }

        Assert.Equal(1, Lamination.SkinFactor(0));
        Near.Relative(1 - 1e-8 / 630, Lamination.SkinFactor(0.01), 1e-15);
        Near.Relative(3e-6, Lamination.SkinFactor(1e6), 1e-15);
    }

    [Fact]
    public void An_ellipse_has_the_three_terms_of_the_formula()
    {
        var model = new BertottiLoss(0.02, 5e-4, new(0.5e-3, 7700, 4e-7)) { Exponent = 1.8, Rotation = new(1.6) };
        const double Mu = 3000 * Physics.Mu0;
        LossTerms loss = model.Loss(new(1.2, 0.7, -0.5), 2000, Mu);
        double rate = 1.2 * Math.Sqrt(1.25) * 2000, skin = Lamination.SkinFactor(0.5e-3 * Math.Sqrt(Math.PI * 2000 * Mu / 4e-7));
        Near.Relative(0.02 * 1.3 * Math.Pow(1.2, 1.8) * 2000, loss.Hysteresis, 1e-12);
        Near.Relative(Math.PI * Math.PI * 0.25e-6 / (6 * 7700 * 4e-7) * skin * rate * rate, loss.Eddy, 1e-12);
        Near.Relative(5e-4 * Math.Pow(rate, 1.5), loss.Excess, 1e-12);
        Assert.Equal(loss, (model with { SkinPermeability = Mu }).Loss(new(1.2, 0.7, -0.5), 2000, permeability: 0));
        Assert.Equal(0, model.Loss(default, 50, Mu).Total);
    }

    [Fact]
    public void The_default_rotational_factor_falls_to_zero_at_saturation()
    {
        RotationalFactor r = RotationalFactor.Default;
        Assert.All(ReferenceSteel.Steps(0, 0.01, 2.5), b => Assert.InRange(r[b + 0.01], 0, r[b]));
        Assert.Equal((2.375, 0), (r[0], r[2.2]));
    }
}
