using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>
/// Moves scattered, noisy loci onto any point of (B_max, θ, α), by kriging among the nearest of them. A clean record that lies
/// on the point is kept as it is; a noisy one is blended with its neighbours, as far as its own noise warrants.
/// </summary>
internal sealed class LocusKriging
{
    private const int Neighbours = 64, TrialPlaces = 30;

    // How far a record may lie from a point that it covers, in grid steps.
    private const double Reach = 0.75;

    private readonly Kriging[][] krigings = new Kriging[4][];
    private readonly MeasuredLocus[] loci;
    private readonly double levelStep, angleStep, ratioStep, omega;

    /// <param name="measured">Of one frequency. Their mirror images are added.</param>
    public LocusKriging(IReadOnlyList<MeasuredLocus> measured, NominalGrid grid)
    {
        static double Step(double[] lines, double otherwise) =>
            lines.Length > 1 ? (lines[^1] - lines[0]) / (lines.Length - 1) : otherwise;
        (levelStep, angleStep, ratioStep) = (Step(grid.Levels!, 0.1), Step(grid.Angles!, 15), Step(grid.Ratios!, 0.2));
        omega = Math.Tau * measured[0].Row.Frequency;
        MeasuredLocus[] both = [.. measured, .. measured.Select(locus => locus with { Row = locus.Row.Mirrored })];
        loci = [.. both.Where(locus => !IsCircle(locus.Row)), .. both.Where(locus => IsCircle(locus.Row))
            .GroupBy(locus => Math.Sign(locus.Row.Alpha) * (1 + Math.Round(3 * locus.Row.BMax / levelStep))).Select(Merged)];

        // How smooth each quantity is along each axis is learnt around some of the records, spread by the golden ratio.
        KrigingSample[][] trials = [.. Enumerable.Range(0, TrialPlaces)
            .Select(k => measured[(int)(k * 0.618034 % 1 * measured.Count)].Row)
            .Select(row => Samples(row.BMax, row.Theta, row.Alpha))];
        Workers.For(krigings.Length,
            part => krigings[part] = Kriging.For(Array.ConvertAll(trials, trial => trial[part]), positive: part == 0));
    }

    /// <summary>The row at a point, and whether a record lies near it.</summary>
    public (EsRow Row, bool Covered) At(double bMax, double theta, double alpha)
    {
        KrigingSample[] samples = Samples(bMax, theta, alpha);
        double Estimate(int part) => Kriging.Estimate(krigings[part], samples[part]);
        var field = Vector256.Create(Estimate(0), Math.Max(Estimate(1), 0), Estimate(2), Estimate(3));
        Phasor2 h = bMax * AxisField.ToPhasor(field, double.DegreesToRadians(theta), alpha);
        return (EsRow.Of(bMax, theta, alpha, h, loci[0].Row.Frequency),
            Array.Exists(samples[0].Places, place => Covers(place, samples[0].Centre)));
    }

    private static bool Covers(GridPlace a, GridPlace b) =>
        Math.Abs(a.Level - b.Level) <= Reach && (a.Angle - b.Angle).Length <= Reach && Math.Abs(a.Ratio - b.Ratio) <= Reach;

    private static bool IsCircle(EsRow row) => Math.Abs(row.Alpha) > NominalGrid.Round;

    // A tester's circles at one level are repeats, whatever θ they were meant to have.
    private static MeasuredLocus Merged(IEnumerable<MeasuredLocus> repeats)
    {
        MeasuredLocus[] all = [.. repeats];
        Vec2 Mean(Func<EsRow, Vec2> of) => new(all.Average(locus => of(locus.Row).X), all.Average(locus => of(locus.Row).Y));
        (double bMax, double alpha) = Mean(row => new(row.BMax, row.Alpha));
        return new(
            all[0].Row with { BMax = bMax, Alpha = alpha, Real = Mean(row => row.Real), Imaginary = Mean(row => row.Imaginary) },
            all.Average(locus => locus.Noise) / Math.Sqrt(all.Length),
            all.Average(locus => locus.FluxNoise) / Math.Sqrt(all.Length), 0);
    }

    // The four parts of the AxisField.
    private KrigingSample[] Samples(double bMax, double theta, double alpha)
    {
        (EsRow[] rows, MeasuredLocus[] near) = Nearest(bMax, theta, alpha);
        GridPlace[] places = Array.ConvertAll(rows, row => PlaceOf(row.BMax, row.Theta, row.Alpha));
        Vector256<double>[] fields = Array.ConvertAll(
            rows, row => AxisField.Of(row.Reluctivities(omega), double.DegreesToRadians(row.Theta), row.Alpha));

        // An error in B's phasor turns part of H into loss, and moves a saturated record along a steep curve.
        double Noise(int i, double steepness) =>
            double.Hypot(near[i].Noise, steepness * fields[i][0] * near[i].FluxNoise) * Math.Sqrt(1 + alpha * alpha);
        KrigingSample Sample(int part) => new(PlaceOf(bMax, theta, alpha), places,
            [.. fields.Select(field => field[part])],
            [.. Enumerable.Range(0, rows.Length).Select(i => Noise(i, part == 0 ? 4 : 1))]);
        return [Sample(0), Sample(1), Sample(2), Sample(3)];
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

    private GridPlace PlaceOf(double bMax, double theta, double alpha) =>
        new(bMax / levelStep, 90 / Math.PI / angleStep * Vec2.FromAngle(double.DegreesToRadians(2 * theta)), alpha / ratioStep);
}
