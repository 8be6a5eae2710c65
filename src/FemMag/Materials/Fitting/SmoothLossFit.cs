using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// Fits a <see cref="FittedLoss"/>. The logarithm of each coefficient is a cubic B-spline in √B, so none can be negative.
/// Gauss-Newton minimises the relative errors, plus penalties that keep each spline smooth and near a typical value
/// wherever the table does not decide it.
/// </summary>
internal sealed class SmoothLossFit
{
    private const int Intervals = 12, Controls = Intervals + 3, Terms = 4, MostSteps = 60;
    private const int Hysteresis = 0, Eddy = 1, Excess = 2, Skin = 3;

    // Per term, on the logarithm: its distance from the typical value, its slope and its curvature, in squared
    // standard deviations of the data. Chosen by leaving frequencies out of makers' tables and predicting them.
    private static readonly double[][] Penalties = [[0.01, 0.1, 0.003], [3, 1, 0.02], [0.5, 0.3, 0.02], [0.5, 0.5, 0.02]];

    private readonly LossPoint[] points;
    private readonly double[] weights;
    private readonly Lamination sheet;
    private readonly double typicalPermeability, low, spacing;
    private readonly double[] typical;

    // Whether the table stops before the steep rise of a grain-oriented steel's loss, which is then assumed.
    private readonly bool rises;

    // The splines' control values, less the typical value, term by term.
    private readonly double[] controls = new double[Terms * Controls];

    private SmoothLossFit(IReadOnlyList<LossPoint> points, Lamination sheet, bool oriented)
    {
        (this.points, this.sheet, weights) = ([.. points], sheet, LossWeights.Of(points));
        double[] levels = Values.Distinct(Values.Of(points, point => point.BPeak));
        double highest = levels[^1];
        low = 0.97 * Math.Sqrt(levels[0]);
        spacing = (1.015 * Math.Sqrt(Math.Max(highest, oriented ? 1.9 : 0)) - low) / Intervals;
        rises = oriented && highest < 1.9;
        typicalPermeability = (oriented ? 25000 : 7000) * Physics.Mu0;

        // What the classical term leaves is shared as it is in most steels. With one frequency, this is all that sets the shares.
        (double f, double b, double loss, _) = points[Values.IndexOfLargest(
            Values.Of(points, point => -Math.Log(point.Frequency) - Math.Abs(point.BPeak - 1)))];
        double rest = Math.Max(loss - sheet.EddyCoefficientAt(f, typicalPermeability) * b * b * f * f, 0.2 * loss);
        double excessOverHysteresis = (oriented ? 1.8 : 0.45) * Math.Sqrt(f / 50), hysteresis = rest / (1 + excessOverHysteresis);
        typical =
            [hysteresis / (b * b * f * Shape(Hysteresis, b)), 1, (rest - hysteresis) / Math.Pow(b * f, 1.5), typicalPermeability];
    }

    /// <param name="points">At least one, with every figure above zero.</param>
    /// <param name="oriented">Whether the typical values are those of grain-oriented steel along its rolling direction.</param>
    public static FittedLoss Fit(IReadOnlyList<LossPoint> points, Lamination sheet, bool oriented = false)
    {
        var fit = new SmoothLossFit(points, sheet, oriented);
        for (int step = 0; step < MostSteps && fit.Step(damping: step < MostSteps / 2 ? 1 : 0.3) > 2e-3; step++)
        {
        }

        return new(fit.Curve(Hysteresis), fit.Curve(Eddy), fit.Curve(Excess), fit.Curve(Skin), sheet);
    }

    // One Gauss-Newton step. Returns its largest change.
    private double Step(double damping)
    {
        double[][] normal = Cholesky.Zeros(controls.Length);
        double[] gradient = new double[controls.Length];
        for (int i = 0; i < points.Length; i++)
        {
            AddPoint(points[i], weights[i], normal, gradient);
        }

        for (int term = 0; term < Terms; term++)
        {
            AddPenalty(term, [1], Penalties[term][0] / Controls, normal, gradient);
            AddPenalty(term, [1, -1], Penalties[term][1] / spacing, normal, gradient);
            AddPenalty(term, [1, -2, 1], Penalties[term][2] / Math.Pow(spacing, 3), normal, gradient);
        }

        double[] change = new Cholesky(normal).Solve(gradient);
        double largest = Values.Largest(Array.ConvertAll(change, Math.Abs));
        for (int i = 0; i < controls.Length; i++)
        {
            controls[i] -= damping * change[i] / Math.Max(1, largest / 0.7);
        }

        return largest;
    }

    private void AddPoint(LossPoint point, double weight, double[][] normal, double[] gradient)
    {
        (double f, double b, double loss, _) = point;
        Span<double> basis = stackalloc double[4];
        int first = Basis(b, basis);
        double mu = Coefficient(Skin, b), classical = sheet.EddyCoefficientAt(f, mu), rate = b * f;
        double hysteresis = Coefficient(Hysteresis, b) * b * rate, eddy = Coefficient(Eddy, b) * classical * rate * rate;
        double excess = Coefficient(Excess, b) * rate * Math.Sqrt(rate), total = hysteresis + eddy + excess;
        double skin = eddy * (sheet.EddyCoefficientAt(f, 1.0001 * mu) / classical - 1) / 0.0001;
        ReadOnlySpan<double> shares = [hysteresis / total, eddy / total, excess / total, skin / total];

        // Beyond two standard deviations a row pulls no harder, so that one misprint does not bend the fit.
        double error = Math.Log(total / loss), pull = weight * weight / double.Hypot(1, weight * error / 2);
        for (int i = 0; i < 4 * Terms; i++)
        {
            int row = i / 4 * Controls + first + i % 4;
            double slope = pull * shares[i / 4] * basis[i % 4];
            gradient[row] += slope * error;
            for (int j = 0; j <= i; j++)
            {
                normal[row][j / 4 * Controls + first + j % 4] += slope * shares[j / 4] * basis[j % 4];
            }
        }
    }

    private void AddPenalty(int term, ReadOnlySpan<double> stencil, double weight, double[][] normal, double[] gradient)
    {
        for (int first = term * Controls; first + stencil.Length <= (term + 1) * Controls; first++)
        {
            for (int i = 0; i < stencil.Length; i++)
            {
                for (int j = 0; j < stencil.Length; j++)
                {
                    normal[first + i][first + j] += weight * stencil[i] * stencil[j];
                    gradient[first + i] += weight * stencil[i] * stencil[j] * controls[first + j];
                }
            }
        }
    }

    // The four B-splines that are not zero at b, and the index of the first.
    private int Basis(double b, Span<double> basis)
    {
        double position = Math.Clamp((Math.Sqrt(b) - low) / spacing, 0, Intervals);
        int first = Math.Min((int)position, Intervals - 1);
        double t = position - first, s = 1 - t;
        (basis[0], basis[1], basis[2], basis[3]) = (s * s * s / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - s * s * (1 - s / 2),
            t * t * t / 6);
        return first;
    }

    private double Coefficient(int term, double b)
    {
        Span<double> basis = stackalloc double[4];
        int first = term * Controls + Basis(b, basis);
        double logarithm = 0;
        for (int i = 0; i < basis.Length; i++)
        {
            logarithm += basis[i] * controls[first + i];
        }

        return Math.Exp(logarithm) * typical[term] * Shape(term, b);
    }

    // How a coefficient typically varies with B. The permeability has halved at 1.3 T.
    private double Shape(int term, double b) => term switch
    {
        Skin => 1 / (1 + b * b * b * b / 2.86),
        Hysteresis when rises => TypicalSteel.OrientedHysteresisRise(b),
        _ => 1,
    };

    // The spline as a curve in B that needs no exponential, and levels off just outside the data.
    private CubicCurve Curve(int term)
    {
        double[] b = new double[4 * Intervals + 1];
        for (int i = 0; i < b.Length; i++)
        {
            b[i] = Math.Pow(low + i * spacing / 4, 2);
        }

        return CubicCurve.ShapePreserving(b, Array.ConvertAll(b, at => Coefficient(term, at)), flatEnds: true);
    }
}
