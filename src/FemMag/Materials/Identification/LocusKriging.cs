using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// Moves scattered, noisy loci onto any point of (B_max, θ, α), by kriging among the nearest of them. A clean record that lies
/// on the point is kept as it is; a noisy one is blended with its neighbours, as far as its own noise warrants.
/// </summary>
internal sealed class LocusKriging
{
    private const int Neighbours = 40;

    // In grid steps: the range of the Matérn covariance, and how far a record may lie from a point that it covers.
    private const double Range = 8, Reach = 0.75;

    // The variance of the whole field, and of a trend with B per grid step, over the variance among the neighbours.
    private const double FieldVariance = 10, TrendVariance = 1;

    private readonly MeasuredLocus[] loci;
    private readonly double levelStep, angleStep, ratioStep, omega;

    /// <param name="measured">Of one frequency. Their mirror images are added.</param>
    public LocusKriging(IReadOnlyList<MeasuredLocus> measured, NominalGrid grid)
    {
        static double Step(double[] lines, double otherwise) => lines.Length > 1 ? (lines[^1] - lines[0]) / (lines.Length - 1) : otherwise;
        (levelStep, angleStep, ratioStep) = (Step(grid.Levels!, 0.1), Step(grid.Angles!, 15), Step(grid.Ratios!, 0.2));
        omega = Math.Tau * measured[0].Row.Frequency;
        MeasuredLocus[] both = [.. measured, .. measured.Select(locus => locus with { Row = locus.Row.Mirrored })];
        loci = [.. both.Where(locus => !IsCircle(locus.Row)), .. both.Where(locus => IsCircle(locus.Row))
            .GroupBy(locus => Math.Sign(locus.Row.Alpha) * (1 + Math.Round(3 * locus.Row.BMax / levelStep))).Select(Merged)];
    }

    /// <summary>The row at a point, and whether a record lies near it.</summary>
    public (EsRow Row, bool Covered) At(double bMax, double theta, double alpha)
    {
        Place here = PlaceOf(bMax, theta, alpha);
        (EsRow[] rows, MeasuredLocus[] near) = Nearest(bMax, theta, alpha);
        Place[] places = Array.ConvertAll(rows, row => PlaceOf(row.BMax, row.Theta, row.Alpha));
        Vector256<double>[] fields = Array.ConvertAll(rows, row => AxisField.Of(row.Reluctivities(omega), double.DegreesToRadians(row.Theta), row.Alpha));
        double[][] covariance = [.. places.Select((place, i) => Array.ConvertAll(places[..(i + 1)], other => Covariance(place, other, here)))];
        double[] toHere = Array.ConvertAll(places, place => Covariance(place, here, here));

        // An error in B's phasor turns part of H into loss, and moves a saturated record along a steep curve.
        double Noise(int i, double steepness) => double.Hypot(near[i].Noise, steepness * fields[i][0] * near[i].FluxNoise) * Math.Sqrt(1 + alpha * alpha);
        double Estimate(Func<int, double> value, Func<int, double> noise) => Krige(covariance, toHere, value, noise);
        double stored = Math.Exp(Estimate(i => Math.Log(fields[i][0]), i => Noise(i, 4) / fields[i][0]));
        double Relative(int part) => stored * Estimate(i => fields[i][part] / fields[i][0], i => Noise(i, 1) / fields[i][0]);
        var field = Vector256.Create(stored, Math.Max(Estimate(i => fields[i][1], i => Noise(i, 1)), 0), Relative(2), Relative(3));
        Phasor2 h = bMax * AxisField.ToPhasor(field, double.DegreesToRadians(theta), alpha);
        return (EsRow.Of(bMax, theta, alpha, h, omega / Math.Tau) with { Frequency = rows[0].Frequency }, places.Any(place => place.IsWithin(Reach, here)));
    }

    private static bool IsCircle(EsRow row) => Math.Abs(row.Alpha) > NominalGrid.Round;

    // A tester's circles at one level are repeats, whatever θ they were meant to have.
    private static MeasuredLocus Merged(IEnumerable<MeasuredLocus> repeats)
    {
        MeasuredLocus[] all = [.. repeats];
        Vec2 Mean(Func<EsRow, Vec2> of) => new(all.Average(locus => of(locus.Row).X), all.Average(locus => of(locus.Row).Y));
        (double bMax, double alpha) = Mean(row => new(row.BMax, row.Alpha));
        return new(all[0].Row with { BMax = bMax, Alpha = alpha, Real = Mean(row => row.Real), Imaginary = Mean(row => row.Imaginary) },
            all.Average(locus => locus.Noise) / Math.Sqrt(all.Length), all.Average(locus => locus.FluxNoise) / Math.Sqrt(all.Length), 0);
    }

    // Matérn 5/2, plus an unknown trend with B, so that an estimate beyond the records keeps rising.
    private static double Covariance(Place a, Place b, Place origin)
    {
        double r = Math.Sqrt(5 * a.DistanceSquared(b)) / Range;
        return FieldVariance * (1 + r + r * r / 3) * Math.Exp(-r) + TrendVariance * (a.Level - origin.Level) * (b.Level - origin.Level);
    }

    private static double Krige(double[][] covariance, double[] toHere, Func<int, double> value, Func<int, double> noise)
    {
        double[] values = [.. Enumerable.Range(0, toHere.Length).Select(value)], noises = [.. Enumerable.Range(0, toHere.Length).Select(noise)];
        double mean = values.Average(), spread = values.Average(v => (v - mean) * (v - mean));
        double signal = Math.Max(spread - noises.Average(n => n * n), 0.02 * spread) + 1e-300;
        double[][] matrix = Array.ConvertAll(covariance, row => (double[])[.. row]);
        for (int i = 0; i < values.Length; i++)
        {
            matrix[i][i] += Math.Min(noises[i] * noises[i] / signal, 1e12) + 1e-7;
            values[i] -= mean;
        }

        return mean + Cholesky.Dot(new Cholesky(matrix).Solve(values), toHere, values.Length);
    }

    private (EsRow[] Rows, MeasuredLocus[] Loci) Nearest(double bMax, double theta, double alpha)
    {
        var nearest = new PriorityQueue<int, double>();
        for (int i = 0; i < loci.Length; i++)
        {
            EsRow row = loci[i].Row;
            double level = (row.BMax - bMax) / levelStep, ratio = (row.Alpha - alpha) / ratioStep;
            double angle = IsCircle(row) ? 0 : (90 - Math.Abs(90 - Math.Abs(row.Theta - theta) % 180)) / angleStep;
            double distance = level * level + ratio * ratio + angle * angle;
            if (nearest.Count < Neighbours)
            {
                nearest.Enqueue(i, -distance);
            }
            else
            {
                nearest.EnqueueDequeue(i, -distance);
            }
        }

        MeasuredLocus[] near = [.. nearest.UnorderedItems.Select(item => loci[item.Element])];
        return (Array.ConvertAll(near, locus => IsCircle(locus.Row) ? locus.Row with { Theta = theta } : locus.Row), near);
    }

    // θ has a period of 180°, so it is laid on a circle.
    private Place PlaceOf(double bMax, double theta, double alpha) =>
        new(bMax / levelStep, 90 / Math.PI / angleStep * Vec2.FromAngle(double.DegreesToRadians(2 * theta)), alpha / ratioStep);

    private readonly record struct Place(double Level, Vec2 Angle, double Ratio)
    {
        public double DistanceSquared(Place other) =>
            (Level - other.Level) * (Level - other.Level) + (Angle - other.Angle).LengthSquared + (Ratio - other.Ratio) * (Ratio - other.Ratio);

        public bool IsWithin(double reach, Place other) =>
            Math.Abs(Level - other.Level) <= reach && (Angle - other.Angle).Length <= reach && Math.Abs(Ratio - other.Ratio) <= reach;
    }
}
