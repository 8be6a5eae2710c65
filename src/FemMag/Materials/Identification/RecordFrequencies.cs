using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>Finds the frequency of records that do not state it. Records within a few percent of each other share one.</summary>
internal static class RecordFrequencies
{
    private const double SameFrequency = 1.06;
    private const int Refined = 15;

    public static TesterRecord[] Complete(IReadOnlyList<TesterRecord> records)
    {
        TesterRecord[] completed = [.. records];
        double[] rough = new double[records.Count];
        Workers.For(rough.Length, i => rough[i] = records[i].Frequency > 0 ? 0 : Rough(records[i]));
        int[] order = [.. Enumerable.Range(0, rough.Length).Where(i => rough[i] > 0).OrderBy(i => rough[i])];
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            while (end < order.Length && rough[order[end]] < SameFrequency * rough[order[end - 1]])
            {
                end++;
            }

            int[] group = order[first..end];
            double frequency = Shared([.. group.Select(i => records[i])], rough[group[group.Length / 2]]);
            Array.ForEach(group, i => completed[i] = records[i] with { Frequency = frequency });
        }

        return completed;
    }

    // From the swings of B's larger component, and then from the sinusoid that fits it best.
    private static double Rough(TesterRecord record)
    {
        double[] b = LargerComponent(record);
        double middle = (b.Max() + b.Min()) / 2, threshold = (b.Max() - b.Min()) / 4;
        int swings = 0;
        for (int i = 0, side = 0; i < b.Length; i++)
        {
            int now = Math.Abs(b[i] - middle) > threshold ? Math.Sign(b[i] - middle) : side;
            (swings, side) = (swings + (now * side < 0 ? 1 : 0), now);
        }

        int stride = Math.Max(1, b.Length / (16 * (swings + 2)));
        double Misfit(double cycles) => Residual(record.Time, b, cycles / record.Span, harmonics: 1, stride);
        double best = Enumerable.Range(-4, 11).Select(k => Math.Max(swings / 2.0 + 0.2 * k, 0.6)).MinBy(Misfit);
        return Roots.Least(Misfit, best - 0.2, best + 0.2, steps: 10) / record.Span;
    }

    // Testers mostly record whole periods, with or without the closing sample, which gives the frequency exactly.
    private static double Shared(TesterRecord[] group, double rough)
    {
        TesterRecord[] sample = [.. group.Where((_, i) => i % Math.Max(group.Length / Refined, 1) == 0)];
        double Refine(TesterRecord record)
        {
            double[] b = LargerComponent(record);
            double reach = 0.06 * Math.Min(rough, 2 / record.Span);
            return Roots.Least(f => Residual(record.Time, b, f, harmonics: 3, stride: 1), rough - reach, rough + reach,
                steps: 20);
        }

        double fitted = sample.Select(Refine).Order().ElementAt(sample.Length / 2);
        double periods = Math.Round(fitted * group[0].Span), open = periods / (group[0].Span + group[0].Step);
        double closed = periods / group[0].Span;
        double whole = Math.Abs(open - fitted) < Math.Abs(closed - fitted) ? open : closed;
        double found = Math.Abs(whole / fitted - 1) < 0.004 / Math.Max(periods, 1) ? whole : fitted;

        // A tester is set to a round figure, which the time column gives only to its printed digits.
        double scale = Math.Pow(10, 2 - Math.Floor(Math.Log10(found))), round = Math.Round(found * scale) / scale;
        return Math.Abs(round / found - 1) < 5e-4 ? round : found;
    }

    private static double[] LargerComponent(TesterRecord record)
    {
        double[] x = Array.ConvertAll(record.B, b => b.X), y = Array.ConvertAll(record.B, b => b.Y);
        return x.Max() - x.Min() >= y.Max() - y.Min() ? x : y;
    }

    // What is left of the signal's square after the least-squares fit of an offset and the first odd harmonics.
    private static double Residual(double[] time, double[] signal, double frequency, int harmonics, int stride)
    {
        double[][] normal = Cholesky.Zeros(1 + 2 * harmonics);
        double[] basis = new double[normal.Length], right = new double[normal.Length];
        double square = 0;
        basis[0] = 1;
        for (int i = 0; i < time.Length; i += stride)
        {
            for (int k = 0; k < harmonics; k++)
            {
                (basis[1 + 2 * k], basis[2 + 2 * k]) = Math.SinCos((2 * k + 1) * Math.Tau * frequency * (time[i] - time[0]));
            }

            square += signal[i] * signal[i];
            for (int row = 0; row < basis.Length; row++)
            {
                right[row] += basis[row] * signal[i];
                for (int column = 0; column <= row; column++)
                {
                    normal[row][column] += basis[row] * basis[column];
                }
            }
        }

        return square - Cholesky.Dot(new Cholesky(normal).Solve(right), right, right.Length);
    }
}
