namespace FemMag.Materials;

/// <summary>
/// Small operations on arrays of numbers. LINQ's are not precompiled for them, and every solve loads a material.
/// </summary>
internal static class Values
{
    /// <summary>Each value once, rising.</summary>
    public static double[] Distinct(double[] values)
    {
        double[] sorted = (double[])values.Clone();
        Array.Sort(sorted);
        int count = 0;
        foreach (double value in sorted)
        {
            if (count == 0 || value != sorted[count - 1])
            {
                sorted[count++] = value;
            }
        }

        return sorted[..count];
    }

    public static double[] Of<T>(IReadOnlyList<T> items, Func<T, double> value)
    {
        double[] values = new double[items.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value(items[i]);
        }

        return values;
    }

    /// <summary>The index of the largest value, the first of equals.</summary>
    public static int IndexOfLargest(double[] values)
    {
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        return best;
    }

    public static double Largest(double[] values) => values[IndexOfLargest(values)];
}
