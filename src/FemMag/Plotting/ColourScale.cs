namespace FemMag.Plotting;

/// <summary>The range of a map's colours, from 0 to <paramref name="Top"/>.</summary>
/// <param name="Highest">The greatest value on the map, which may lie above the top.</param>
internal sealed record ColourScale(double Top, double Highest)
{
    /// <summary>
    /// The share of the map that lies within the scale. The field at a sharp corner is singular, and would wash out the rest.
    /// </summary>
    private const double Covered = 0.995;

    public bool IsClipped => Highest > Top;

    /// <param name="weights">The area of each value; 0 for one that is not shown.</param>
    public static ColourScale Of(double[] values, double[] weights)
    {
        double highest = 0, total = 0;
        for (int i = 0; i < values.Length; i++)
        {
            total += weights[i];
            highest = weights[i] > 0 && values[i] > highest && double.IsFinite(values[i]) ? values[i] : highest;
        }

        if (highest < 1e-200)
        {
            return new(1, 0);
        }

        // A histogram in steps of 1/64 octave below the highest value finds the level without sorting.
        const int PerOctave = 64, Bins = 40 * PerOctave;
        double[] histogram = new double[Bins + 1];
        for (int i = 0; i < values.Length; i++)
        {
            if (weights[i] > 0 && values[i] > 0)
            {
                histogram[(int)Math.Clamp(PerOctave * Math.Log2(highest / values[i]), 0, Bins)] += weights[i];
            }
        }

        int bin = 0;
        for (double above = histogram[0]; bin < Bins && above <= (1 - Covered) * total; above += histogram[bin])
        {
            bin++;
        }

        double level = bin < Bins ? highest * Math.Pow(2, -(double)bin / PerOctave) : highest, step = Ticks.Step(level, 25);
        return new(Math.Ceiling(level / step - 1e-9) * step, highest);
    }
}
