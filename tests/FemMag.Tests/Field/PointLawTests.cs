using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Tests.Support;

namespace FemMag.Tests.Field;

public sealed class PointLawTests
{
    [Theory]
    [InlineData("table", new[] { 1 }, false)]
    [InlineData("table", new[] { 1 }, true)]
    [InlineData("curve", new[] { 0 }, true)]
    [InlineData("curve", new[] { 1 }, false)]
    [InlineData("curve", new[] { 0, 1, 2, 3 }, false)]
    [InlineData("NO20-1200H", new[] { 1 }, false)]
    [InlineData("NO20-1200H", new[] { 1, 3, 5 }, false)]
    [InlineData("B27R090", new[] { 1 }, false)]
    [InlineData("B27R090", new[] { 1, 3, 5 }, false)]
    public void The_tangent_matches_finite_differences(string kind, int[] orders, bool onEdge)
    {
        PointLaw law = Law(Steel(kind, onEdge), orders);
        var random = new Random(7);
        double[] state = new double[law.StateSize];
        foreach (double size in new[] { 0.2, 0.8, 1.3, 1.7 })
        {
            Phasor2[] b = Flux(random, orders, size), db = Flux(random, orders, 1e-6);
            Phasor2[] above = [.. b], below = [.. b], change = [.. b];
            law.Evaluate([.. b.Zip(db, (x, dx) => x + dx)], above, state);
            law.Evaluate([.. b.Zip(db, (x, dx) => x - dx)], below, state);
            law.Evaluate(b, change, state);
            law.Apply(state, db, change);
            double miss = change.Select((dh, n) => (dh - 0.5 * (above[n] - below[n])).NormSquared).Sum();

            // The tangent leaves out how the higher harmonics' loss follows the peak, and the air's share of the lossy field.
            Assert.InRange(Math.Sqrt(miss / change.Sum(dh => dh.NormSquared)), 0, orders.Length > 1 ? 2e-2 : 2e-3);
        }
    }

    [Fact]
    public void A_curve_with_no_loss_data_dissipates_nothing()
    {
        Region steel = Steel("NO20-1200H", onEdge: false);
        int[] orders = [1, 3, 5];
        PointLaw law = Law(steel with { Material = steel.Material! with { Loss = null } }, orders);
        Phasor2[] b = Flux(new(3), orders, 1.6), h = [.. b];
        law.Evaluate(b, h, new double[law.StateSize]);
        Assert.Equal(0, orders.Select((order, n) => order * h[n].Dot(b[n].TimesJ)).Sum() / h[0].Dot(b[0]), 1e-13);
    }

    [Fact]
    public void Sheets_and_air_lie_in_parallel_along_a_wound_strip_and_in_series_across_it()
    {
        var material = new Material { Name = "linear", Magnetisation = new LinearLaw(100, 100), StackingFactor = 0.9 };
        var law = (LinearPointLaw)Law(new() { Name = "strip", Material = material, LayersOnEdge = true }, [1]);
        Near.Relative(1 / (0.9 / 100 + 0.1 * Physics.Mu0), law.Reluctivity(1).X.Real, 1e-12);
        Near.Relative(0.9 * 100 + 0.1 * Physics.Nu0, law.Reluctivity(1).Y.Real, 1e-12);
    }

    [Theory]
    [InlineData(new[] { 1, 3, 5, 7 })]
    [InlineData(new[] { 0, 1, 2, 3 })]
    public void The_extremes_of_a_path_are_those_of_the_continuous_curve(int[] orders)
    {
        var harmonics = new Harmonics(50, orders);
        TimeSampler coarse = new(harmonics, 48), fine = new(harmonics, 40_000, wholePeriod: true);
        var random = new Random(11);
        var samples = new Vec2[fine.Count];
        for (int i = 0; i < 30; i++)
        {
            Phasor2[] b = Flux(random, orders, 1);
            fine.ToSamples(b, samples);
            Vec2 centre = orders[0] == 0 ? b[0].Re : default;
            var path = FluxPath.Of(harmonics, coarse, b);

            // The fine samples lie 1.6e-4 rad apart.
            Assert.Equal(samples.Max(sample => (sample - centre).Length), path.Peak, 1e-7);
            Assert.Equal(samples.Min(sample => (sample - centre).Length), path.Nearest.B.Length, 1e-4);
            Assert.Equal(samples.Max(sample => sample.Length), FluxPath.PeakWithBias(harmonics, coarse, b), 1e-7);
        }
    }

    private static Region Steel(string kind, bool onEdge)
    {
        Device device = kind switch
        {
            "table" => Solves.Device("three-limb-es"),
            "curve" => Solves.Device("three-limb-harmonics"),
            _ => Solves.Device("three-limb-no20", $"materials.steel.grade={kind}"),
        };
        Region region = device.Regions.First(region => region.IsCore);
        return region with
        {
            Material = region.Material! with { StackingFactor = 0.9 },
            LayersOnEdge = onEdge,
            BuildingFactor = 1.3,
        };
    }

    private static Phasor2[] Flux(Random random, int[] orders, double size)
    {
        Vec2 Any() => Vec2.FromAngle(2 * Math.PI * random.NextDouble());
        return [.. orders.Select(order =>
            size * (order == 1 || orders.Length == 1 ? 1 : 0.06) * new Phasor2(Any(), order == 0 ? default : 0.4 * Any()))];
    }

    private static PointLaw Law(Region region, int[] orders)
    {
        var harmonics = new Harmonics(orders[^1] == 0 ? 0 : 50, orders);
        return PointLaw.For(region, 0.05, harmonics, new(harmonics, 64));
    }
}
