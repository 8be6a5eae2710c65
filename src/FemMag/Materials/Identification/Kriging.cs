using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>A locus in grid steps. θ has a period of 180°, so it is laid on a circle.</summary>
internal readonly record struct GridPlace(double Level, Vec2 Angle, double Ratio);

/// <summary>Noisy values of one quantity at the records around <paramref name="Centre"/>.</summary>
/// <param name="Noises">Standard deviations.</param>
internal sealed record KrigingSample(GridPlace Centre, GridPlace[] Places, double[] Values, double[] Noises);

/// <summary>
/// Kriging with a Matérn 5/2 covariance, plus an unknown trend with B so that an estimate beyond the records keeps rising.
/// </summary>
/// <param name="Scales">The ranges along B_max, θ and α in grid steps, and the field's variance over that of a sample.</param>
/// <param name="Shift">
/// For a positive quantity that grows steeply: what is kriged is the logarithm of the value plus this many times the sample's
/// least value. A small shift suits a sharp anisotropy, and a large one a gentle one.
/// </param>
internal sealed record Kriging(double[] Scales, double? Shift)
{
    /// <summary>The krigings under which some samples are likeliest: one for each shift worth trying.</summary>
    public static Kriging[] For(KrigingSample[] samples, bool positive) =>
        positive ? [Tuned(samples, 0), Tuned(samples, 10)] : [Tuned(samples, null)];

    /// <summary>The value at the sample's centre, by the kriging that suits the sample best.</summary>
    public static double Estimate(Kriging[] choices, KrigingSample sample) =>
        (choices.Length == 1 ? choices[0] : choices.MinBy(kriging => kriging.Surprise(sample))!).Estimate(sample);

    private double Estimate(KrigingSample sample)
    {
        KrigingSample warped = Warp(sample);
        (Cholesky factor, double mean, _) = Factor(warped);
        double[] weights = factor.Solve(Array.ConvertAll(warped.Values, value => value - mean));
        double estimate = mean + sample.Places.Select((place, i) => weights[i] * Covariance(place, sample.Centre, sample.Centre))
            .Sum();
        return Shift is { } shift
            ? Math.Max(Math.Exp(estimate) - shift * sample.Values.Min(), sample.Values.Min() / 2)
            : estimate;
    }

    // Each scale is doubled or halved for as long as that makes the samples likelier.
    private static Kriging Tuned(KrigingSample[] samples, double? shift)
    {
        var best = new Kriging([8, 8, 8, 10], shift);
        double least = samples.Sum(best.Surprise);
        for (int pass = 0, gains = 1; pass < 5 && gains > 0; pass++)
        {
            gains = 0;
            for (int move = 0; move < 2 * best.Scales.Length; move++)
            {
                double[] scales = [.. best.Scales];
                scales[move / 2] *= Math.Pow(move % 2 == 0 ? 2 : 0.5, move / 2 == 3 ? 2 : 1);
                var trial = new Kriging(scales, shift);
                if (scales[move / 2] >= 2 && samples.Sum(trial.Surprise) is var surprise && surprise < least)
                {
                    (best, least, gains, move) = (trial, surprise, gains + 1, move | 1);
                }
            }
        }

        return best;
    }

    private KrigingSample Warp(KrigingSample sample) => Shift * sample.Values.Min() is not { } offset ? sample : sample with
    {
        Values = Array.ConvertAll(sample.Values, value => Math.Log(value + offset)),
        Noises = [.. sample.Noises.Select((noise, i) => noise / (sample.Values[i] + offset))],
    };

    // Twice the negative log-likelihood, but for a constant.
    private double Surprise(KrigingSample sample)
    {
        KrigingSample warped = Warp(sample);
        (Cholesky factor, double mean, double variance) = Factor(warped);
        double[] centred = Array.ConvertAll(warped.Values, value => value - mean);
        double stretch = centred.Length * Math.Log(variance) + (Shift is null ? 0 : 2 * warped.Values.Sum());
        return Cholesky.Dot(factor.Solve(centred), centred, centred.Length) / variance + factor.LogDeterminant() + stretch;
    }

    private (Cholesky Factor, double Mean, double Variance) Factor(KrigingSample sample)
    {
        double mean = sample.Values.Average(), spread = sample.Values.Average(value => (value - mean) * (value - mean));
        double variance = Math.Max(spread - sample.Noises.Average(noise => noise * noise), 0.02 * spread) + 1e-200;
        double[][] matrix = new double[sample.Places.Length][];
        for (int i = 0; i < matrix.Length; i++)
        {
            matrix[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                matrix[i][j] = Covariance(sample.Places[i], sample.Places[j], sample.Centre);
            }

            matrix[i][i] += Math.Min(sample.Noises[i] * sample.Noises[i] / variance, 1e12) + 1e-7;
        }

        return (new(matrix), mean, variance);
    }

    private double Covariance(in GridPlace a, in GridPlace b, in GridPlace centre)
    {
        double level = (a.Level - b.Level) / Scales[0], ratio = (a.Ratio - b.Ratio) / Scales[2];
        double r = Math.Sqrt(5 * (level * level + (a.Angle - b.Angle).LengthSquared / (Scales[1] * Scales[1]) + ratio * ratio));
        return Scales[3] * ((1 + r + r * r / 3) * Math.Exp(-r)
            + 5 * (a.Level - centre.Level) * (b.Level - centre.Level) / (Scales[0] * Scales[0]));
    }
}
