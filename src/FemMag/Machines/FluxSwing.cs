using System.Numerics;

namespace FemMag.Machines;

/// <summary>
/// How the variance of B in a part's steel is spread over the orders, from the flux across the edges of some of its triangles.
/// </summary>
internal sealed class FluxSwing
{
    private const int MostTriangles = 500;

    private readonly Sampling sampling;
    private readonly double[] byOrder;
    private readonly double whole;

    public FluxSwing(Machine machine, Revolution revolution, Sampling sampling, int[] triangles)
    {
        this.sampling = sampling;
        int[] corners = machine.Mesh.Triangles;
        int[] chosen = [.. triangles.Where((_, i) => i % (triangles.Length / MostTriangles + 1) == 0)];
        double[] Fluxes(Func<int, double> potential) => [.. Enumerable.Range(0, 2 * chosen.Length)
            .Select(i => potential(corners[3 * chosen[i / 2] + 1 + i % 2]) - potential(corners[3 * chosen[i / 2]]))];
        double[][] fluxes = [.. Enumerable.Range(0, sampling.First + sampling.Count).Select(revolution.Potential).Select(Fluxes)];
        Complex[] spectra = sampling.Spectra(fluxes);
        int size = 2 * chosen.Length;
        byOrder = [.. sampling.Orders.Select((order, n) => spectra.Skip(n * size).Take(size)
            .Sum(flux => (order == 0 ? 1 : 0.5) * Math.Pow(flux.Magnitude, 2)))];
        whole = fluxes.Skip(sampling.First).Average(row => row.Sum(flux => flux * flux));
    }

    /// <summary>The share that no whole order holds, by Parseval's theorem.</summary>
    public double BetweenOrders() => whole > 0 ? 1 - byOrder.Sum() / whole : 0;

    /// <summary>
    /// The sampling with the shortest period that holds nearly all of the ripple. A notch in the stator makes the exact period
    /// a whole revolution, but the loops still close as often as without it, and hysteresis counts them.
    /// </summary>
    public Sampling ShortestPeriod()
    {
        double Weighted(int power, Predicate<int> counts) =>
            byOrder.Select((variance, order) => counts(order) ? variance * Math.Pow(order, power) : 0).Sum();
        double Share(int step, int power) => Weighted(power, order => order % step != 0) / Weighted(power, order => order > 0);
        int step = Enumerable.Range(2, Math.Max(0, byOrder.Length - 2))
            .LastOrDefault(step => sampling.PerPeriod % step == 0 && Share(step, 0) < 0.02 && Share(step, 2) < 0.005, 1);
        return sampling with { PerPeriod = sampling.PerPeriod / step, Rate = sampling.Rate * step };
    }
}
