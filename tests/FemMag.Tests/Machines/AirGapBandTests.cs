using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Machines;

public sealed class AirGapBandTests
{
    private const double Inner = 0.020;

    // A = cos nθ inside and cos(nθ + 1)/2 outside. Quadratic edges of 2 mm carry these orders to about 1e-4.
    [Theory]
    [InlineData(360, "band", 2, 20.2)]
    [InlineData(360, "band", 1, 29)]
    [InlineData(120, "band", 3, 21)]
    [InlineData(60, "antiperiodic_band", 3, 20.5)]
    public void Energy_torque_and_flux_density_are_those_of_the_ring(int span, string type, int order, double outerMm)
    {
        Device device = Rings(span, type, outerMm);
        var space = new FunctionSpace(DeviceMesher.Build(device), 2);
        var band = new AirGapElement(device, space, 0);
        double[] a = Interpolate(space, at => band.Shape.IsInside(at)
            ? Math.Cos(order * at.Angle)
            : Math.Cos(order * at.Angle + 1) / 2);
        double outer = outerMm / 1000, width = order * Math.Log(outer / Inner);
        double scale = Physics.Nu0 * double.DegreesToRadians(span) / 4 * order;
        foreach (double turn in (double[])[0, 0.37, -2.9, 8])
        {
            double lag = order * turn + 1, energy = band.AlongCircles().Concat(band.Across(turn))
                .Sum(block => block.Stiffness.Select((k, i) => k * a[block.Nodes[i / 6]] * a[block.Nodes[i % 6]]).Sum() / 2);
            Near.Relative(scale * (1.25 * Math.Cosh(width) - Math.Cos(lag)) / Math.Sinh(width), energy, 3e-4);
            Near.Relative(-scale * order * Math.Sin(lag) / Math.Sinh(width), band.Torque(turn, node => a[node]), 1e-3);

            double Exact(Vec2 at) => (Math.Sinh(order * Math.Log(outer / at.Length)) * Math.Cos(order * (at.Angle - turn))
                + Math.Sinh(order * Math.Log(at.Length / Inner)) * Math.Cos(order * at.Angle + 1) / 2) / Math.Sinh(width);
            Vec2 point = (Inner + outer) / 2 * Vec2.FromAngle(0.3), dx = new(1e-7, 0), dy = new(0, 1e-7);
            Vec2 b = new Vec2(Exact(point + dy) - Exact(point - dy), Exact(point - dx) - Exact(point + dx)) / 2e-7;
            Assert.True((band.FluxDensity(point, turn, node => a[node]) - b).Length < 3e-3 * b.Length);
        }
    }

    [Fact]
    public void A_band_in_painted_air_changes_nothing_and_its_angle_turns_the_magnet()
    {
        string text = File.ReadAllText(Repository.File("cases/magnet-in-ring.toml")).Replace("frequency = 400", "frequency = 0");
        text = text[..text.IndexOf("[rotor]", StringComparison.Ordinal)] + "[probes]\np = [10, 28]\n";
        const string Band =
            "[[boundaries]]\ntype = \"band\"\ninner_angle = 50\nouter_angle = 10\n"
            + "on = [{ circle = [0, 0, 20.5] }, { circle = [0, 0, 21.5] }]";
        Vec2 plain = Simulation.Run(SmallMachine.Load(text, "regions.magnet.magnetisation_direction=40",
            "mesh.size=1.5")).Probes[0].B[0].Re;
        Vec2 banded = Simulation.Run(SmallMachine.Load(text + Band, "mesh.size=1.5")).Probes[0].B[0].Re;

        // The pointwise error of the two meshes.
        Assert.True((plain - banded).Length < 2e-3 * plain.Length, $"{plain} against {banded}");
    }

    [Theory]
    [InlineData(100, "band", "whole number")]
    [InlineData(120, "antiperiodic_band", "even number")]
    public void A_band_that_does_not_go_round_is_refused(int span, string type, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Simulation.Run(Rings(span, type, 21))).Message,
            StringComparison.Ordinal);

    private static Device Rings(int span, string type, double outer)
    {
        string Arc(double r) => FormattableString.Invariant(span == 360
            ? (FormattableString)$"{{ circle = [0, 0, {r}], mesh_size = 2 }}"
            : (FormattableString)$"{{ from = [{r}, 0], to = {{ r = {r}, theta = {span} }}, arc = {span}, mesh_size = 2 }}");
        return SmallMachine.Load($"""
            format = 1
            units = "mm"
            depth = 1
            frequency = 0
            [[regions]]
            name = "air"
            sector = [0, 0, 15, 35, 0, {span}]
            [[boundaries]]
            type = "{type}"
            on = [{Arc(20)}, {Arc(outer)}]
            """);
    }

    private static double[] Interpolate(FunctionSpace space, Func<Vec2, double> field)
    {
        Vec2[] at = space.Mesh.Vertices;
        double[] a = [.. at.Select(field), .. new double[space.Edges.Count]];
        foreach ((int from, int to, Vec2 middle) in space.Mesh.CurvedEdges)
        {
            a[space.EdgeNode(space.Edges.Between(from, to))] = field(middle) - (a[from] + a[to]) / 2;
        }

        return a;
    }
}
