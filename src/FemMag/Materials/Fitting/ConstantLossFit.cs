using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>Constant coefficients that fit a loss table best, in relative terms, with neither below zero.</summary>
/// <param name="Constrained">The coefficient that wanted to be negative and is held at zero, if any.</param>
/// <param name="Misfit">The weighted sum of the squared relative errors.</param>
internal sealed record ConstantLossFit(BertottiLoss Model, string? Constrained, double Misfit)
{
    // Used where the data cannot show it. At 50 Hz it changes the loss by far less than 1%.
    private const double TypicalPermeability = 5000 * Physics.Mu0;

    /// <param name="exponent">
    /// Of B in the hysteresis term, or null to fit it where the table has three flux densities or more.
    /// </param>
    /// <param name="skinPermeability">
    /// [H/m]; 0 for no skin effect; null to fit it where the table has three frequencies or more.
    /// </param>
    public static ConstantLossFit Fit(IReadOnlyList<LossPoint> points, Lamination sheet, double? exponent = null,
        double? skinPermeability = null)
    {
        double[] weights = LossWeights.Of(points);
        exponent ??= points.DistinctBy(point => point.BPeak).Count() < 3 ? 2 : null;
        skinPermeability ??= points.DistinctBy(point => point.Frequency).Count() < 3 ? TypicalPermeability : null;
        ConstantLossFit With(double power, double mu) =>
            Solve(points, weights, new(0, 0, sheet) { Exponent = power, SkinPermeability = mu });
        ConstantLossFit BestFor(double mu) => exponent is { } given ? With(given, mu) : Least(power => With(power, mu), 1.2, 3);
        return skinPermeability is { } known
            ? BestFor(known)
            : Least(decades => BestFor(Physics.Mu0 * Math.Pow(10, decades)), 2, 5);
    }

    private static ConstantLossFit Least(Func<double, ConstantLossFit> fit, double low, double high) =>
        fit(Roots.Least(at => fit(at).Misfit, low, high, steps: 18));

    // Least squares in k_h and k_ex; the eddy term is fixed by the sheet.
    private static ConstantLossFit Solve(IReadOnlyList<LossPoint> points, double[] weights, BertottiLoss form)
    {
        BertottiLoss unit = form with { Kh = 1, Kex = 1 };
        double hh = 0, hx = 0, xx = 0, hr = 0, xr = 0, rr = 0;
        for (int i = 0; i < points.Count; i++)
        {
            (double h, double eddy, double x) = weights[i] / points[i].Loss * unit.Loss(
                new(points[i].BPeak, 0, 0), points[i].Frequency, 0);
            double rest = weights[i] - eddy;
            (hh, hx, xx, hr, xr, rr) = (hh + h * h, hx + h * x, xx + x * x, hr + h * rest, xr + x * rest, rr + rest * rest);
        }

        ConstantLossFit Result(double kh, double kex, string? constrained) =>
            new(form with { Kh = kh, Kex = kex }, constrained, rr + kh * (kh * hh + 2 * kex * hx - 2 * hr)
                + kex * (kex * xx - 2 * xr));
        double determinant = hh * xx - hx * hx, freeKh = (hr * xx - xr * hx) / determinant;
        double freeKex = (xr * hh - hr * hx) / determinant;
        bool determined = determinant > 1e-10 * hh * xx;
        return determined && freeKh >= 0 && freeKex >= 0 ? Result(freeKh, freeKex, null)
            : determined && freeKex >= 0 ? Result(0, Math.Max(xr / xx, 0), "k_h")
            : Result(Math.Max(hr / hh, 0), 0, "k_ex");
    }
}
