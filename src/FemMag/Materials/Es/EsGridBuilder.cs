using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>The <see cref="AxisField"/> and its slope with B_max at one B_max, by α and then by θ.</summary>
internal sealed record EsLevel(double BMax, Vector256<double>[] Values, Vector256<double>[] Slopes);

/// <summary>Lays a table's rows on a full grid, from a plateau below its first B_max to far past its last.</summary>
internal sealed class EsGridBuilder
{
    // Past the table, the slope with B_max forgets its direction over this range [T].
    private const double FadeRange = 1;

    private readonly EsCoverage coverage;
    private readonly List<EsLevel> levels = [];

    public EsGridBuilder(EsCoverage coverage, double omega)
    {
        this.coverage = coverage;
        Angles = Radians(
            Values.Distinct([.. coverage.Rings.SelectMany(ring => ring).Select(line => line[0].Theta).Concat([0, 45, 90, 135])]));
        Ratios = Values.Distinct([-1, 0, 1, .. coverage.Ratios]);
        Vector256<double>[][] values = Measured(omega), slopes = SlopesWithB(values);
        for (int i = 0; i < values.Length; i++)
        {
            levels.Add(new(coverage.Levels[i], values[i], slopes[i]));
        }

        Saturation = Continue(levels[^1]);
        double step = Math.Min(levels[0].BMax, levels[1].BMax - levels[0].BMax) / 4;
        levels.Insert(0, new(levels[0].BMax - step, values[0], new Vector256<double>[values[0].Length]));
        foreach (EsLevel level in levels)
        {
            MakeCirclesAgree(level.Slopes);
        }
    }

    /// <summary>θ [rad].</summary>
    public double[] Angles { get; }

    public double[] Ratios { get; }

    /// <summary>What is added to the grid's values past the table's last B_max.</summary>
    public Steepening Saturation { get; }

    public IReadOnlyList<EsLevel> Levels => levels;

    private static double[] Radians(IEnumerable<double> degrees) => [.. degrees.Select(double.DegreesToRadians)];

    private Span<Vector256<double>> Ring(Vector256<double>[] level, int ratio) =>
        level.AsSpan(ratio * Angles.Length, Angles.Length);

    private Vector256<double>[][] Measured(double omega)
    {
        Vector256<double>[][] values = Array.ConvertAll(
            coverage.Levels, _ => new Vector256<double>[Angles.Length * Ratios.Length]);
        double[] doubled = Array.ConvertAll(Angles, theta => 2 * theta);
        for (int k = 0; k < coverage.Ratios.Length; k++)
        {
            EsRow[][] ring = coverage.Rings[k];
            double alpha = coverage.Ratios[k];
            double[] given = Radians(ring.Select(line => line[0].Theta));
            AngleAxis? axis = Math.Abs(alpha) < 1 ? new(Array.ConvertAll(given, theta => 2 * theta)) : null;
            var fields = new Vector256<double>[given.Length];
            for (int i = 0; i < values.Length; i++)
            {
                for (int j = 0; j < given.Length; j++)
                {
                    fields[j] = AxisField.Of(ring[j][i].Reluctivities(omega), given[j], alpha);
                }

                int ratio = Array.IndexOf(Ratios, alpha);
                if (axis is null)
                {
                    Fill(values[i], ratio, AxisField.NearestLinear(fields, given, alpha));
                }
                else
                {
                    (given.Length == Angles.Length ? fields : axis.Resample(fields, doubled)).CopyTo(Ring(values[i], ratio));
                }
            }
        }

        Array.ForEach(values, FillAbsentRings);
        return values;
    }

    // Circles take the coefficients of the roundest ring given. Alternating flux lies on the spline between the two senses.
    private void FillAbsentRings(Vector256<double>[] level)
    {
        if (coverage.Ratios[^1] < 1)
        {
            Fill(level, 0, AxisField.NearestLinear(Ring(level, 1), Angles, Ratios[1]));
            Fill(level, Ratios.Length - 1, AxisField.NearestLinear(Ring(level, Ratios.Length - 2), Angles, Ratios[^2]));
        }

        if (!coverage.Ratios.Contains(0))
        {
            int middle = Ratios.Length / 2;
            var axis = new CubicAxis([.. Ratios[..middle], .. Ratios[(middle + 1)..]]);
            var line = new Vector256<double>[Ratios.Length - 1];
            for (int j = 0; j < Angles.Length; j++)
            {
                for (int k = 0; k < line.Length; k++)
                {
                    line[k] = Ring(level, k < middle ? k : k + 1)[j];
                }

                Ring(level, middle)[j] = axis.Resample(line, [0])[0];
            }
        }
    }

    private void Fill(Vector256<double>[] level, int ratio, (Complex X, Complex Y) nu)
    {
        for (int j = 0; j < Angles.Length; j++)
        {
            Ring(level, ratio)[j] = AxisField.Of(nu, Angles[j], Ratios[ratio]);
        }
    }

    private void MakeCirclesAgree(Vector256<double>[] level)
    {
        Fill(level, 0, AxisField.NearestLinear(Ring(level, 0), Angles, -1));
        Fill(level, Ratios.Length - 1, AxisField.NearestLinear(Ring(level, Ratios.Length - 1), Angles, 1));
    }

    private Vector256<double>[][] SlopesWithB(Vector256<double>[][] values)
    {
        double[] b = coverage.Levels;
        Vector256<double>[][] slopes = Array.ConvertAll(values, level => new Vector256<double>[level.Length]);
        var axis = new CubicAxis(b);
        var line = new Vector256<double>[b.Length];
        for (int node = 0; node < values[0].Length && b.Length > 1; node++)
        {
            for (int i = 0; i < b.Length; i++)
            {
                line[i] = values[i][node];
            }

            Vector256<double>[] spline = axis.Slopes(line);
            for (int i = 0; i < b.Length; i++)
            {
                slopes[i][node] = Limited(spline[i], line, b, i);
            }
        }

        return slopes;
    }

    // A spline rings at a sharp knee. Its slope is kept between the secants, and small enough not to overshoot.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector256<double> Limited(Vector256<double> slope, Vector256<double>[] line, double[] b, int i)
    {
        Vector256<double> Secant(int from) => (line[from + 1] - line[from]) / (b[from + 1] - b[from]);
        if (i == 0 || i == b.Length - 1)
        {
            Vector256<double> steepest = 2.5 * Secant(Math.Max(i - 1, 0));
            return Vector256.Clamp(slope, Vector256.Min(steepest, default), Vector256.Max(steepest, default));
        }

        Vector256<double> left = Secant(i - 1), right = Secant(i),
        cap = 3 * Vector256.Min(Vector256.Abs(left), Vector256.Abs(right));
        return Vector256.Clamp(Vector256.Clamp(slope, Vector256.Min(left, right), Vector256.Max(left, right)), -cap, cap);
    }

    // Each locus goes on with its own slope, which fades into the mean one. A tail with the mean H and slope adds the saturation.
    private Steepening Continue(EsLevel last)
    {
        double meanNu = 0, meanSlope = 0;
        for (int j = 0; j < Angles.Length; j++)
        {
            meanNu += Ring(last.Values, Ratios.Length / 2)[j][0] / Angles.Length;
            meanSlope += Math.Max(Ring(last.Slopes, Ratios.Length / 2)[j][0], 0) / Angles.Length;
        }

        double h = meanNu * last.BMax, slope = Math.Min(meanNu + last.BMax * meanSlope, Physics.Nu0);
        for (double beyond = FadeRange / 64; beyond < 20 * FadeRange; beyond *= 2)
        {
            double b = last.BMax + beyond, step = 1e-4 * beyond;
            Vector256<double>[] values = Continued(last, slope, b), slopes = Continued(last, slope, b + step);
            for (int node = 0; node < values.Length; node++)
            {
                slopes[node] = (slopes[node] - values[node]) / step;
            }

            levels.Add(new(b, values, slopes));
        }

        return new(last.BMax, h, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<double>[] Continued(EsLevel last, double meanSlope, double b)
    {
        double beyond = b - last.BMax, own = beyond / (1 + beyond / FadeRange);
        var values = new Vector256<double>[last.Values.Length];
        for (int k = 0; k < Ratios.Length; k++)
        {
            Vector256<double> common = AxisField.Isotropic(meanSlope * (beyond - own) / b, Ratios[k]);
            for (int node = k * Angles.Length; node < (k + 1) * Angles.Length; node++)
            {
                Vector256<double> value = last.Values[node], rate = last.Slopes[node];
                Vector256<double> slope = value + last.BMax * rate.WithElement(0, Math.Max(rate[0], 0));

                // ν_i is held, so the loss grows as B².
                values[node] = (common + (last.BMax * value + own * slope) / b).WithElement(1, value[1]);
            }
        }

        return values;
    }
}
