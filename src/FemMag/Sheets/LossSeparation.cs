using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>What a model gives for one row [W/kg], and its derivatives by the logarithms of W, the conductivity and C.</summary>
internal readonly record struct RowResponse(double Loss, LossTerms Slopes);

/// <summary>
/// The unknowns that loss data decide, as logarithms: the loop area W, the excess coefficient C and the effective conductivity at
/// each flux density of the data. They are fitted by least squares in relative error, with all three curves kept smooth.
/// </summary>
internal sealed class LossSeparation
{
    // Standard deviations of logarithms. Bending is the change of a curve's power of B over a factor e in B; the excess loss,
    // which is the smaller and less certain part, is held the smoother.
    private const double RowScatter = 0.01, AreaBending = 2, ExcessBending = 0.5;

    // W goes about as B^1.8, and C hardly changes with B.
    private const double UsualAreaPower = 1.8, PowerScatter = 0.4;

    // A given resistivity fixes σd² only as well as the nominal thickness fixes d². Wide domains make the eddy loss of some
    // steels larger at low flux density than at high, so the effective conductivity may drift with B.
    private const double GivenConductivityScatter = 0.04, AssumedConductivityScatter = 0.12, ConductivityPowerScatter = 0.07;

    private readonly SheetData data;
    private readonly LossPoint[] rows;
    private readonly double[] knots, unknowns, scatters;
    private readonly List<(double[] Slopes, double Target, double Scatter)> holds = [];

    public LossSeparation(SheetData data, LossPoint[] rows)
    {
        (this.data, this.rows) = (data, rows);
        knots = Knots([.. rows.Select(row => row.BPeak), .. data.Loops.Select(loop => loop.Amplitude)]);

        // A datasheet's 0.02 W/kg is known only to its last digit.
        double rounding = ((double[])[0.1, 0.01, 0.001]).FirstOrDefault(unit =>
            rows.Length > 8 && rows.All(row => Math.Abs(Math.IEEERemainder(row.Loss, unit)) < 1e-9));
        scatters = [.. rows.Select(row => double.Hypot(RowScatter, rounding / Math.Sqrt(12) / row.Loss))];
        unknowns = FirstGuess();
        AddHolds();
    }

    /// <summary>[J/m³]. Beyond the data it keeps its last power of B, within what steels show.</summary>
    public AmplitudeCurve Area => new(
        knots, unknowns[..knots.Length], Math.Clamp(Power(0), knots[0] > 0.35 ? 1.7 : 2, 2.5),
        Math.Clamp(Power(knots.Length - 2), 1, 2.5));

    public AmplitudeCurve Excess => new(knots, unknowns[knots.Length..(2 * knots.Length)]);

    public AmplitudeCurve Conductivity => new(knots, unknowns[(2 * knots.Length)..]);

    /// <summary>The sum of squares that is minimised, given the model's losses with the present unknowns.</summary>
    public double Objective(RowResponse[] responses) =>
        rows.Select((row, i) => Math.Pow(Math.Log(row.Loss / responses[i].Loss) / scatters[i], 2)).Sum()
        + holds.Sum(hold => Math.Pow((hold.Target - Dot(hold.Slopes, unknowns)) / hold.Scatter, 2));

    public double[] Save() => [.. unknowns];

    public void Restore(double[] saved) => saved.CopyTo(unknowns, 0);

    /// <summary>
    /// Refits, taking each row's loss to be linear in W, the conductivity and C about their present values.
    /// Returns the rms relative change that this makes to the rows.
    /// </summary>
    /// <param name="excessAt">The flux densities whose C a sinusoid of a given amplitude feels, and their shares.</param>
    /// <param name="reach">The standard deviation of a pull toward the present unknowns, which keeps the step short.</param>
    public double Improve(RowResponse[] responses, Func<double, IEnumerable<(double B, double Share)>> excessAt, double reach)
    {
        double[] start = Save();
        double[][] areas = [.. rows.Select(row => Weights(0, [(row.BPeak, 1)]))];
        double[][] eddies = [.. rows.Select(row => Weights(2 * knots.Length, [(row.BPeak, 1)]))];
        double[][] excesses = [.. rows.Select(row => Weights(knots.Length, excessAt(row.BPeak)))];
        RowResponse Predicted(int i)
        {
            (double loss, LossTerms was) = responses[i];
            var slopes = new LossTerms(
                was.Hysteresis * Math.Exp(Dot(areas[i], unknowns) - Dot(areas[i], start)),
                was.Eddy * Math.Exp(Dot(eddies[i], unknowns) - Dot(eddies[i], start)),
                was.Excess * Math.Exp(Dot(excesses[i], unknowns) - Dot(excesses[i], start)));
            return new(Math.Max(loss + slopes.Total - was.Total, 0.01 * loss), slopes);
        }

        double[] gradient = new double[unknowns.Length], limits = [.. unknowns.Select(_ => 0.7)];
        for (double change = 1, iteration = 0; change > 2e-3 && iteration < 30; iteration++)
        {
            var equations = new NormalEquations(unknowns.Length);
            for (int i = 0; i < rows.Length; i++)
            {
                (double loss, LossTerms slopes) = Predicted(i);
                for (int k = 0; k < gradient.Length; k++)
                {
                    gradient[k] =
                        (slopes.Hysteresis * areas[i][k] + slopes.Eddy * eddies[i][k] + slopes.Excess * excesses[i][k]) / loss;
                }

                equations.Add(gradient, Math.Log(rows[i].Loss / loss), scatters[i]);
            }

            holds.ForEach(hold => equations.Add(hold.Slopes, hold.Target - Dot(hold.Slopes, unknowns), hold.Scatter));
            for (int k = 0; k < unknowns.Length; k++)
            {
                equations.Add(Combination(k, 1), start[k] - unknowns[k], reach);
            }

            change = Step(equations.Solve(), limits);
        }

        return Math.Sqrt(Enumerable.Range(0, rows.Length).Average(i => Math.Pow(Predicted(i).Loss / responses[i].Loss - 1, 2)));
    }

    // Half of the slowest nearby row goes into hysteresis, and a fifth into excess.
    private double[] FirstGuess()
    {
        double[] guess = new double[3 * knots.Length];
        guess.AsSpan(2 * knots.Length).Fill(-Math.Log(data.Resistivity));
        for (int k = 0; k < knots.Length; k++)
        {
            double b = knots[k];
            LossPoint row = rows.MinBy(row => Math.Abs(Math.Log(row.BPeak / b)) + 0.2 * Math.Log(row.Frequency));
            double energy = row.Loss * data.Density / row.Frequency * Math.Pow(b / row.BPeak, UsualAreaPower);
            guess[k] = Math.Log(0.5 * energy);
            guess[knots.Length + k] = Math.Log(0.2 * energy / (Sheet.SinusoidExcess * b * Math.Sqrt(b * row.Frequency)));
        }

        return guess;
    }

    // The equations that do not come from the rows: measured loops, smoothness and what steels are usually like.
    private void AddHolds()
    {
        holds.AddRange(data.Loops.Select(loop => (Weights(0, [(loop.Amplitude, 1)]), Math.Log(loop.Area), RowScatter)));
        int n = knots.Length;
        for (int k = 0; k < n - 1; k++)
        {
            double step = Math.Log(knots[k + 1] / knots[k]), last = k > 0 ? Math.Log(knots[k] / knots[k - 1]) : 0;
            holds.Add((Combination(k, -1 / step, 1 / step), UsualAreaPower, PowerScatter / Math.Sqrt(step)));
            holds.Add((Combination(n + k, -1 / step, 1 / step), 0, PowerScatter / Math.Sqrt(step)));
            holds.Add((Combination(2 * n + k, -1 / step, 1 / step), 0, ConductivityPowerScatter / Math.Sqrt(step)));
            if (k > 0)
            {
                double[] bend = [1 / last, -1 / last - 1 / step, 1 / step];
                holds.Add((Combination(k - 1, bend), 0, AreaBending * Math.Sqrt((step + last) / 2)));
                holds.Add((Combination(n + k - 1, bend), 0, ExcessBending * Math.Sqrt((step + last) / 2)));
            }
        }

        // A term that the data do not want would otherwise fall without end.
        holds.AddRange(Enumerable.Range(0, 2 * n).Select(k => (Combination(k, 1), unknowns[k], 10.0)));
        double scatter = data.Material.ResistivityAssumed ? AssumedConductivityScatter : GivenConductivityScatter;
        holds.Add((Combination(2 * n, [.. knots.Select(_ => 1.0 / n)]), unknowns[^1], scatter));
    }

    // An unknown whose step turns back has overshot, and its limit halves.
    private double Step(double[] step, double[] limits)
    {
        double longest = 0;
        for (int k = 0; k < step.Length; k++)
        {
            double limit = Math.Abs(limits[k]) * (step[k] * limits[k] < 0 ? 0.5 : 1), taken = Math.Clamp(step[k], -limit, limit);
            (unknowns[k], limits[k], longest) =
                (unknowns[k] + taken, Math.CopySign(limit, taken), Math.Max(longest, Math.Abs(taken)));
        }

        return longest;
    }

    private double Power(int k) =>
        knots.Length < 2 ? UsualAreaPower : (unknowns[k + 1] - unknowns[k]) / Math.Log(knots[k + 1] / knots[k]);

    private double[] Combination(int first, params double[] factors)
    {
        double[] slopes = new double[unknowns.Length];
        factors.CopyTo(slopes, first);
        return slopes;
    }

    private double[] Weights(int first, IEnumerable<(double B, double Share)> points)
    {
        double[] weights = new double[unknowns.Length];
        foreach ((double b, double share) in points)
        {
            (int low, int high, double upper) = AmplitudeCurve.Locate(knots, b);
            weights[first + low] += share * (1 - upper);
            weights[first + high] += share * upper;
        }

        return weights;
    }

    // Measured flux densities scatter round their nominal values, so neighbours share a knot.
    private static double[] Knots(double[] amplitudes)
    {
        List<List<double>> groups = [];
        foreach (double b in amplitudes.Order())
        {
            if (groups.Count == 0 || b > groups[^1][0] + Math.Min(0.06, 0.3 * b))
            {
                groups.Add([]);
            }

            groups[^1].Add(b);
        }

        return [.. groups.Select(group => group.Average())];
    }

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++)
        {
            sum += a[k] * b[k];
        }

        return sum;
    }

    private sealed class NormalEquations(int size)
    {
        private readonly BandMatrix normal = new(size, size - 1);
        private readonly double[] right = new double[size];

        public void Add(double[] slopes, double residual, double scatter)
        {
            for (int i = 0; i < size; i++)
            {
                double weighted = slopes[i] / (scatter * scatter);
                right[i] += weighted * residual;
                for (int j = 0; weighted != 0 && j <= i; j++)
                {
                    normal[i, j] += weighted * slopes[j];
                }
            }
        }

        public double[] Solve()
        {
            normal.Solve(right, from: 0);
            return right;
        }
    }
}
