using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Materials;
using FemMag.Meshing;
using FemMag.Tests.Support;

namespace FemMag.Tests.Analysis;

public sealed class ConvergenceTests
{
    // A = cos(πx)·cosh(πy·√(ν_y/ν_x)) solves the anisotropic equation, and is given on the rim of the unit square.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_error_of_B_falls_with_the_order_of_the_elements(int order)
    {
        const double NuX = 400, NuY = 100, K = Math.PI / 2;
        Vec2[] corners = [new(0, 0), new(1, 0), new(1, 1), new(0, 1)];
        var device = new Device
        {
            Depth = 1,
            Frequency = 0,
            Mesh = new(Size: 0.2, order),
            Regions = [new() { Name = "square", Material = new() { Name = "steel", Magnetisation = new LinearLaw(NuX, NuY) } }],
            Boundaries = [new FixedBoundary("rim", at => Math.Cos(Math.PI * at.X) * Math.Cosh(K * at.Y))],
            Drawing = new()
            {
                Shapes = [new(Outline.Polygon(corners), 0)],
                Curves = [.. Outline.Polygon(corners).Edges.Select(edge => new Curve(edge, 0))],
            },
        };
        double exact = NuY * Math.PI * Math.PI / 4 * Math.Sinh(2 * K) / (2 * K);
        Mesh mesh = DeviceMesher.Build(device);
        double[] errors = new double[3];
        for (int i = 0; i < errors.Length; i++, mesh = Halved(mesh))
        {
            errors[i] = Math.Abs(Simulation.Run(device with { Drawing = null, GivenMesh = mesh }).Energy / exact - 1);
        }

        // The energy's error is the square of B's. Three meshes are not quite in the limit.
        Assert.Equal(2 * order, Math.Log2(errors[1] / errors[2]), 0.3);
    }

    [Theory]
    [InlineData("ring-linear", 7.78919)]
    [InlineData("ring-saturated", 1.59398)]
    [InlineData("slab-rotated", 0.208109)]
    [InlineData("three-limb-linear", 23.8155)]
    [InlineData("three-limb-es", 24.6937)]
    public void The_estimate_brackets_the_true_error(string name, double reference)
    {
        foreach ((int order, int size) in new[] { (1, 60), (1, 25), (1, 12), (2, 60), (2, 25) })
        {
            SolveResult result = Solves.Case(name, $"mesh.order={order}", $"mesh.size={size}");
            double error = Math.Abs(result.Core.FieldLoss / reference - 1);

            // The references have six digits, and the E&S table is within 1e-4 of the law behind its reference.
            Assert.InRange(error, 0, 2 * result.LossErrorEstimate + (name == "three-limb-es" ? 1e-4 : 5e-6));
            Assert.InRange(result.LossErrorEstimate, 0, error > 5e-4 ? 10 * error : 5e-3);
        }
    }

    [Theory]
    [InlineData("three-limb-es", 1, 2e-3, 24.6937)]
    [InlineData("slab-rotated", 2, 2e-5, 0.208109)]
    public void Refinement_reaches_its_tolerance(string name, int order, double tolerance, double reference)
    {
        SolveResult result = Solves.Case(name, "mesh.size=100", $"mesh.order={order}", $"mesh.tolerance={tolerance}");
        Assert.InRange(result.LossErrorEstimate, tolerance / 10, tolerance);
        Near.Relative(reference, result.Core.FieldLoss, 2 * tolerance);
    }

    [Fact]
    public void A_coarse_mesh_says_so() => Assert.Contains(
        Solves.Case("slab-rotated", "mesh.order=1", "mesh.size=20").Warnings,
        warning => warning.Contains("mesh.tolerance", StringComparison.Ordinal));

    [Fact]
    public void Steel_that_is_painted_over_says_so() =>
        Assert.StartsWith("Region 'core' has no area", Solves.Case("ring-linear", "regions.bore.circle=[0,0,55]").Warnings[0]);

    [Fact]
    public void Turning_the_drawing_with_its_rolling_directions_changes_nothing()
    {
        Device device = Solves.Device("three-limb-es", "mesh.size=40");
        Vec2 turn = Vec2.FromAngle(0.6);
        Outline Turned(Outline outline) => Outline.Polygon([.. outline.Edges.Select(edge => edge.From.Turned(turn))]);
        SolveResult plain = Simulation.Run(device), turned = Simulation.Run(device with
        {
            Drawing = device.Drawing! with
            {
                Shapes = [.. device.Drawing.Shapes.Select(shape => shape with { Outline = Turned(shape.Outline) })],
            },
            Regions = [.. device.Regions.Select(region => region with
            {
                RollingDirection = at => (region.RollingDirection?.Invoke(at) ?? new(1, 0)).Turned(turn),
            })],
            Probes = [],
        });
        Near.Relative(plain.Core.CoreLoss, turned.Core.CoreLoss, plain.LossErrorEstimate);
        Near.Relative(plain.Windings[0].Current[0].Magnitude, turned.Windings[0].Current[0].Magnitude, 2e-3);
    }

    [Theory]
    [InlineData("three-limb-es", null)]
    [InlineData("three-limb-no20", "NO20-1200H")]
    [InlineData("three-limb-no20", "B30P105")]
    public void Newton_converges_from_nothing_to_deep_saturation_and_power_balances(string name, string? grade)
    {
        foreach (double volts in new[] { 0, 1e-5, 30, 100, 141 })
        {
            string[] steel = grade is null ? [] : [$"materials.steel.grade={grade}"];
            SolveResult result = Solves.Case(name, ["mesh.size=100", $"volts={volts}", .. steel]);
            Assert.InRange(result.Iterations, 0, 25);
            Assert.Equal(0, result.PowerImbalance!.Value, 1e-6);
            Near.Relative(result.Core.CoreLoss, result.Core.FieldLoss, 1e-8);
            Assert.True(volts < 141 || result.Report!.LimbFluxDensity > 2.1);
        }
    }

    [Fact]
    public void A_session_starts_from_its_last_solution_and_ends_at_the_same_answer()
    {
        var session = new SolveSession();
        session.Run(Solves.Device("three-limb-es", "mesh.size=100", "volts=112"));
        SolveResult warm = session.Run(Solves.Device("three-limb-es", "mesh.size=100"));
        SolveResult cold = Solves.Case("three-limb-es", "mesh.size=100");
        Assert.True(2 * warm.Iterations <= cold.Iterations);
        Near.Relative(cold.Core.CoreLoss, warm.Core.CoreLoss, 1e-6);
        Assert.NotEqual(cold.Elements, session.Run(Solves.Device("three-limb-es", "mesh.size=30")).Elements);
    }

    private static Mesh Halved(Mesh mesh) => Mesher.Refine(mesh, [.. Enumerable.Repeat(2.0, mesh.TriangleCount)]);
}
