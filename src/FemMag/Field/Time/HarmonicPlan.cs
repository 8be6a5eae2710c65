using FemMag.Devices;

namespace FemMag.Field;

/// <summary>Which orders a device's sources call for.</summary>
internal static class HarmonicPlan
{
    // A waveform's spectrum is followed until this share of its mean square is left, or to this many orders.
    private const double LeftOut = 2e-3;
    private const int MostRippleOrders = 256;

    /// <summary>
    /// The orders to solve with the nonlinear law: odd ones only, unless a source or magnet breaks the half-wave symmetry.
    /// </summary>
    public static Harmonics Solved(Device device, int highest)
    {
        if (device.Frequency == 0)
        {
            return Harmonics.Static;
        }

        bool even = device.Regions.Any(region => region.Material is { Coercivity: not 0 })
            || Sources(device).Any(source => Enumerable.Range(0, highest / 2 + 1).Any(half => Holds(source, 2 * half)));
        return new(device.Frequency, [.. Enumerable.Range(0, highest + 1).Where(order => even || order % 2 == 1)]);
    }

    /// <summary>The highest order that a source names outright.</summary>
    public static int HighestNamed(Device device) => Sources(device).Where(source => !source.Broadband)
        .SelectMany(source => Enumerable.Range(0, source.Spectrum.Count).Where(order => Holds(source, order)))
        .DefaultIfEmpty(1).Max();

    /// <summary>
    /// The sources' orders above those solved that matter, and the share of their mean square that is still left out.
    /// </summary>
    public static (int[] Orders, double LeftOut) Ripple(Device device, int highest)
    {
        Source[] sources = [.. Sources(device).Where(source => source.Spectrum.Count > highest + 1)];
        if (sources.Length == 0 || device.Frequency == 0)
        {
            return ([], 0);
        }

        double[] shares = new double[sources.Max(source => source.Spectrum.Count)];
        HashSet<int> orders = [];
        foreach (Source source in sources)
        {
            double total = MeanSquare(source);
            for (int order = highest + 1; order < source.Spectrum.Count && total > 0; order++)
            {
                shares[order] += Math.Pow(source[order].Magnitude, 2) / total / sources.Length;
                if (!source.Broadband && source[order] != 0)
                {
                    orders.Add(order);
                }
            }
        }

        double left = shares.Where((_, order) => !orders.Contains(order)).Sum();
        foreach (int order in Enumerable.Range(0, shares.Length).OrderByDescending(order => shares[order]))
        {
            if (left > LeftOut && orders.Count < MostRippleOrders && orders.Add(order))
            {
                left -= shares[order];
            }
        }

        return ([.. orders.Order()], left);
    }

    private static IEnumerable<Source> Sources(Device device) =>
        device.Windings.Select(winding => winding.Source).OfType<Source>();

    private static double MeanSquare(Source source) =>
        source.Spectrum.Sum(phasor => phasor.Real * phasor.Real + phasor.Imaginary * phasor.Imaginary);

    // A sampled waveform that is symmetric but for its last digits has no even orders.
    private static bool Holds(Source source, int order) =>
        Circuit.Driven(source, order).Magnitude > (source.Broadband && order > 0 ? 1e-5 * source[1].Magnitude : 0);
}
