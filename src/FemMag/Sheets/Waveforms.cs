using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Sheets;

/// <summary>
/// The waveforms of converters, and their exact spectra: peak cosine phasors by order, with the mean at [0].
/// A phase is in radians, and is that of the fundamental's cosine.
/// </summary>
internal static class Waveforms
{
    private const int HighestCarrierRatio = 20000;

    /// <summary>The spectrum of <see cref="SquareCurve"/> up to the order <paramref name="highest"/>.</summary>
    public static Complex[] Square(double peak, double duty, int levels, double phase, int highest) =>
        Cleaned(SquareCurve(peak, duty, levels, phase).Spectrum(highest), peak);

    /// <summary>The spectrum of <see cref="PwmCurve"/> up to the order <paramref name="highest"/>.</summary>
    public static Complex[] Pwm(double peak, double modulation, int carrierRatio, int levels, double phase, int highest) =>
        Cleaned(PwmCurve(peak, modulation, carrierRatio, levels, phase).Spectrum(highest), peak);

    /// <summary>The spectrum of samples joined by straight lines. The times span one period, whose start is time 0.</summary>
    public static Complex[] Samples(IReadOnlyList<double> times, IReadOnlyList<double> values, int highest) =>
        Cleaned(PeriodicCurve.Through(times, values).Spectrum(highest), values.Max(Math.Abs));

    /// <summary>
    /// +peak for the share <paramref name="duty"/> of the period. With two levels the rest is at −peak·duty/(1 − duty),
    /// which leaves no mean. With three, an equal pulse of −peak follows half a period later, with 0 between them.
    /// Both are the plain square wave at a duty of 0.5.
    /// </summary>
    public static PeriodicCurve SquareCurve(double peak, double duty, int levels, double phase)
    {
        CheckLevels(levels);
        if (!(duty > 0 && (levels == 2 ? duty < 1 : duty <= 0.5)))
        {
            throw new InputException(levels == 2
                ? $"the duty cycle must lie between 0 and 1, but is {duty:G6}."
                : $"the duty cycle of a three-level square wave must be above 0 and at most 0.5, but is {duty:G6}.");
        }

        double centre = -phase / Math.Tau, rest = levels == 2 ? -peak * duty / (1 - duty) : 0;
        double[] edges = [centre - duty / 2, centre + duty / 2, centre + 0.5 - duty / 2, centre + 0.5 + duty / 2];
        return Steps(edges.Take(levels == 2 ? 2 : 4).Select(t => t - Math.Floor(t)), t =>
        {
            double distance = Math.Abs(Math.IEEERemainder(t - centre, 1));
            return distance < duty / 2 ? peak : levels == 3 && distance > 0.5 - duty / 2 ? -peak : rest;
        });
    }

    /// <summary>
    /// Naturally sampled sine-triangle PWM, whose fundamental is modulation·peak up to a modulation of 1. Two levels are one
    /// inverter leg, at ±peak. Three are a full bridge whose legs follow opposite references, at ±peak and 0.
    /// The carrier has a trough at time 0 whatever the phase, so that the phases of one inverter share it.
    /// </summary>
    public static PeriodicCurve PwmCurve(double peak, double modulation, int carrierRatio, int levels, double phase)
    {
        CheckLevels(levels);
        if (carrierRatio is < 3 or > HighestCarrierRatio)
        {
            throw new InputException(
                $"the carrier must be 3 to {HighestCarrierRatio} times the fundamental, not {carrierRatio}.");
        }

        if (!(modulation > 0 && double.IsFinite(modulation)))
        {
            throw new InputException($"the modulation index must be above 0, but is {modulation:G6}.");
        }

        double Carrier(double t) => 4 * Math.Abs(Math.IEEERemainder(t * carrierRatio, 1)) - 1;
        bool High(double t, int leg) => leg * modulation * Math.Cos(Math.Tau * t + phase) > Carrier(t);

        // A flank of the carrier meets the reference once, unless overmodulation makes the reference the steeper.
        int pieces = 2 * carrierRatio * (Math.Tau * modulation < 4 * carrierRatio ? 1 : 64);
        IEnumerable<double> edges = Switchings(t => High(t, 1), pieces);
        return levels == 2
            ? Steps(edges, t => High(t, 1) ? peak : -peak)
            : Steps(edges.Concat(Switchings(t => High(t, -1), pieces)), t => (High(t, 1) ? peak : 0) - (High(t, -1) ? peak : 0));
    }

    private static void CheckLevels(int levels)
    {
        if (levels is not (2 or 3))
        {
            throw new InputException($"a waveform has 2 or 3 levels, not {levels}.");
        }
    }

    private static IEnumerable<double> Switchings(Func<double, bool> high, int pieces)
    {
        for (int i = 0; i < pieces; i++)
        {
            double from = (double)i / pieces, to = (i + 1.0) / pieces;
            bool before = high(from);
            if (before == high(to))
            {
                continue;
            }

            while (to - from > 1e-15)
            {
                double middle = (from + to) / 2;
                (from, to) = high(middle) == before ? (middle, to) : (from, middle);
            }

            yield return to;
        }
    }

    private static PeriodicCurve Steps(IEnumerable<double> edges, Func<double, double> level)
    {
        const double Shortest = 1e-13;
        List<double> times = [], values = [];
        double from = 0;
        foreach (double to in edges.Where(t => t < 1 - 2 * Shortest).Order().Append(1))
        {
            if (to - from > Shortest)
            {
                // Off centre, since the reference may just touch the carrier's tip in the middle of a pulse.
                double value = level(from + 0.382 * (to - from));
                times.AddRange(from, to);
                values.AddRange(value, value);
                from = to;
            }
        }

        return new([.. times], [.. values]);
    }

    // Orders that symmetry forbids must be exactly zero: a solver decides by them whether it needs even orders and DC.
    private static Complex[] Cleaned(Complex[] spectrum, double scale) =>
        [.. spectrum.Select(phasor => phasor.Magnitude < 1e-10 * Math.Abs(scale) ? Complex.Zero : phasor)];
}
