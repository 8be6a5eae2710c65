using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>H along B that a <see cref="RidgeFit"/> aims at, at an angle [°] from the rolling direction.</summary>
/// <param name="Weight">1 for a given curve, and less for an assumed one.</param>
internal sealed record RidgeTarget(double Angle, Func<double, double> H, double MaxB, double Weight = 1);

/// <summary>
/// Fits a <see cref="RidgeLaw"/> to curves in several directions. The unknowns are the logarithms of each term's slope at
/// the knots, so the law is convex whatever the curves ask for. Levenberg-Marquardt minimises the relative errors in H.
/// </summary>
internal sealed class RidgeFit
{
    private const int MostOblique = 4, MostSteps = 120;

    // Against an error of 1 in ln H: a step of 1 in the logarithm of a slope, and a rolling-direction ridge as steep as that
    // curve.
    private const double Smoothness = 0.004, RollingRidgeCost = 0.04;

    private readonly double[] knots;

    // The angle of each term; the first is the isotropic one.
    private readonly double[] angles;

    // Each row times the slopes is a weighted H over its target.
    private readonly List<(double[] Row, double Weight)> rows = [];
    private readonly double[] rollingSlopes;

    private RidgeFit(IReadOnlyList<RidgeTarget> targets)
    {
        double end = targets.Max(target => target.MaxB);
        knots = [.. Enumerable.Range(0, 41).Where(i => i >= 20 || i % 3 == 0 || i == 1).Select(i => end * i / 40)];
        double[] oblique = [.. targets.Select(target => target.Angle).Where(angle => angle is > 0 and < 90)];
        angles = [double.NaN, 0, 90, .. oblique.Append(TypicalSteel.HardAngle).DistinctBy(angle => Math.Round(angle / 5))
            .OrderBy(angle => Math.Abs(angle - 50)).Take(MostOblique)];
        foreach (RidgeTarget target in targets)
        {
            for (double b = target.MaxB; b > 0.04 * end; b -= (b > end / 2 ? 0.0125 : 0.025) * end)
            {
                rows.Add((Array.ConvertAll(Row(target.Angle, b), share => share / target.H(b)), target.Weight));
            }
        }

        rollingSlopes = Array.ConvertAll(knots, b => (targets[0].H(b + 1e-4) - targets[0].H(b)) / 1e-4);
    }

    private int Size => angles.Length * knots.Length;

    /// <param name="targets">The rolling direction first.</param>
    public static RidgeLaw Fit(IReadOnlyList<RidgeTarget> targets)
    {
        var fit = new RidgeFit(targets);
        double[] slopes = Array.ConvertAll(fit.Solve(), Math.Exp);
        double[] Term(int term) => slopes[(term * fit.knots.Length)..((term + 1) * fit.knots.Length)];
        var common = new Ridge(default, fit.knots, Term(0));
        double[] b = [.. fit.knots.Skip(1).SelectMany((knot, i) => (double[])[(fit.knots[i] + knot) / 2, knot])];
        return new(new(Array.ConvertAll(b, at => common.At(at).H), b),
            [.. Enumerable.Range(1, fit.angles.Length - 1)
                .SelectMany(term => Ridge.Pair(fit.angles[term], fit.knots, Term(term)))]);
    }

    // What a unit slope at each knot of each term adds to H along B.
    private double[] Row(double angle, double b)
    {
        double[] row = new double[Size];
        Vec2 along = Vec2.FromAngle(double.DegreesToRadians(angle));
        for (int term = 0; term < angles.Length; term++)
        {
            foreach (Vec2 direction in term == 0 ? [along] : Ridge.Directions(angles[term]))
            {
                double share = Math.Abs(direction.Dot(along));
                for (int i = 0; i + 1 < knots.Length && knots[i] < share * b; i++)
                {
                    double width = knots[i + 1] - knots[i], t = Math.Min((share * b - knots[i]) / width, 1);
                    row[term * knots.Length + i] += share * width * t * (1 - t / 2);
                    row[term * knots.Length + i + 1] += share * width * t * t / 2;
                }
            }
        }

        return row;
    }

    private double[] Solve()
    {
        double[] x =
        [
            .. Enumerable.Range(0, Size)
            .Select(i => Math.Log(rollingSlopes[i % knots.Length] * (i / knots.Length == 1 ? 0.1 : 1))),
        ];
        double damping = 1, cost = Cost(x);
        for (int step = 0, stalled = 0; step < MostSteps && stalled < 3; step++)
        {
            (double[][] normal, double[] gradient) = Linearise(x, damping);
            double[] change = new Cholesky(normal).Solve(gradient);
            double[] trial = [.. x.Select((value, i) => value - Math.Clamp(change[i], -1.5, 1.5))];
            double trialCost = Cost(trial);
            stalled = trialCost < cost && trialCost > 0.998 * cost ? stalled + 1 : 0;
            (x, cost, damping) = trialCost < cost ? (trial, trialCost, damping / 3) : (x, cost, damping * 4);
        }

        return x;
    }

    private double Cost(double[] x)
    {
        double[] slopes = Array.ConvertAll(x, Math.Exp);
        double cost = rows.Sum(row => Math.Pow(row.Weight * Math.Log(Dot(row.Row, slopes)), 2));
        for (int i = 0; i < Size; i++)
        {
            cost += Math.Pow(Unwanted(i, slopes[i]), 2)
                + (i % knots.Length > 0 ? Math.Pow(Smoothness * (x[i] - x[i - 1]), 2) : 0);
        }

        return cost;
    }

    // Three curves leave one term free. Saturation is isotropic, so it is the rolling-direction ridge that is kept small.
    private double Unwanted(int i, double slope) =>
        i / knots.Length == 1 ? RollingRidgeCost * slope / rollingSlopes[i % knots.Length] : 0;

    private (double[][] Normal, double[] Gradient) Linearise(double[] x, double damping)
    {
        double[] slopes = Array.ConvertAll(x, Math.Exp), ratios = [.. rows.Select(row => Dot(row.Row, slopes))];
        double[] errors = [.. rows.Select((row, k) => row.Weight * Math.Log(ratios[k]))], gradient = new double[Size];
        double[][] columns = new double[Size][], normal = Cholesky.Zeros(Size);
        for (int i = 0; i < Size; i++)
        {
            columns[i] = new double[rows.Count];
            for (int k = 0; k < rows.Count; k++)
            {
                columns[i][k] = rows[k].Weight * rows[k].Row[i] * slopes[i] / ratios[k];
            }

            for (int j = 0; j <= i; j++)
            {
                normal[i][j] = Dot(columns[i], columns[j]);
            }

            double unwanted = Math.Pow(Unwanted(i, slopes[i]), 2);
            normal[i][i] += unwanted + damping;
            gradient[i] = Dot(columns[i], errors) + unwanted;
            if (i % knots.Length > 0)
            {
                const double Stiffness = Smoothness * Smoothness;
                (normal[i][i], normal[i - 1][i - 1], normal[i][i - 1]) = (normal[i][i] + Stiffness,
                    normal[i - 1][i - 1] + Stiffness, normal[i][i - 1] - Stiffness);
                (gradient[i], gradient[i - 1]) = (gradient[i] + Stiffness * (x[i] - x[i - 1]),
                    gradient[i - 1] - Stiffness * (x[i] - x[i - 1]));
            }
        }

        return (normal, gradient);
    }

    private static double Dot(double[] a, double[] b) => Cholesky.Dot(a, b, a.Length);
}
