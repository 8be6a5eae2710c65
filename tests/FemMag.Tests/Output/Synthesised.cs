using System.Numerics;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Meshing;

namespace FemMag.Tests.Output;

/// <summary>
/// Results made without the solver, so that every figure in them is known. The core is a bar of 200 by 100 mm between two
/// strips of
/// air. B_x runs from 1 T at its foot to 2 T at its top, B_y lags it by a quarter period at 0.25 T, and the loss is B_x² W/kg.
/// </summary>
internal static class Synthesised
{
    public const double Density = 7650, Depth = 0.05, Mass = 0.2 * 0.1 * Depth * Density;

    /// <summary>The mean of B_x² over the bar is 7/3.</summary>
    public const double CoreLoss = 7.0 / 3 * Mass;

    /// <summary>A name that would be markup, a formula, a path or a script if it were not kept as text.</summary>
    public const string Awkward = "=1+1,\"é\";</script><img src=x onerror=\"window.ran=1\"> --> ../a_{b}\u001b";

    /// <summary>10 V rms at 0°, and 2 A rms at −60°.</summary>
    public static SolveResult Sinusoidal(int cells = 10, string name = "A")
    {
        var terms = new LossTerms(0.5 * CoreLoss, 0.3 * CoreLoss, 0.2 * CoreLoss);
        var core = new CoreSummary(
            "bertotti", CoreLoss, 9, terms, new Dictionary<string, LossTerms> { ["cauer"] = 1.1 * terms }, Mass, 2);
        var air = new CoreSummary("none", 0, 0, default, new Dictionary<string, LossTerms>(), 0, 0);
        var steel = new Material { Name = name, Density = Density, Provenance = [$"Synthesised figures for {name}."] };
        Phasor2[] b = [new(new Complex(1.5, 0), new Complex(0, -0.25))];
        return new()
        {
            Device = new()
            {
                Title = $"Bar {name}",
                Unit = new("mm", 1e-3),
                Depth = Depth,
                Frequency = 50,
                Regions = [new() { Name = name, Material = steel }, new() { Name = "" }],
            },
            Iterations = 7,
            Elements = 2 * cells * (cells + 2),
            Unknowns = 1234,
            Warnings = [$"A warning about {name}."],
            Orders = [1],
            Harmonics = 1,
            Core = core,
            Regions = [new(name, name, 0.02, core), new("", null, 0.004, air)],
            Windings = [new(name, [Rms(2, -60)], [Rms(10, 0)], [Rms(0.03, -90)])],
            Probes = [new(name, new(0.1, 0.05), name, b, [0.9 * b[0]])],
            Energy = 0.04,
            CopperLoss = 1,
            PowerImbalance = 2e-12,
            LossErrorEstimate = 0.0012,
            Report = new(20, 0.5, 1.5, 1.08),
            Map = new(() => Field(cells)),
            PhaseSeconds = [new("mesh", 0.25)],
        };
    }

    /// <summary>The current is 1 + 4·cos ωt + 3·cos 3ωt, and the voltage 2 + 10·cos ωt − 2·cos 3ωt.</summary>
    public static SolveResult Distorted(string name = "A")
    {
        Phasor2[] b = [new(0.1, 0), new(1.5, new Complex(0, -0.25)), new(0.2, 0.1)];
        return Sinusoidal(name: name) with
        {
            Orders = [0, 1, 3],
            Harmonics = 3,
            Windings =
                [new(name, [1, 4, 3], [2, 10, -2], [0, 0.03, 0], [0, 7, 0]), new("open", [0, 0, 0], [0, 5, 0], [0, 0.01, 0])],
            Probes = [new(name, new(0.1, 0.05), name, b, b)],
            HarmonicsRemainder = (1e-4, 2e-3),
            Torque = new([1, 2, 3, 2], 2, 2),
        };
    }

    /// <summary>−3 A through 2 Ω.</summary>
    public static SolveResult Static()
    {
        SolveResult ac = Sinusoidal();
        var core = new CoreSummary("none", 0, 0, default, new Dictionary<string, LossTerms>(), null, 2);
        Phasor2[] b = [new(-0.6, 0.8)];
        return ac with
        {
            Device = ac.Device with { Frequency = 0 },
            Orders = [0],
            Core = core,
            Regions = [new("A", "A", 0.02, core)],
            Windings = [new("A", [-3], [-6], [-0.5])],
            Probes = [new("A", new(0.1, 0.05), "A", b, b)],
            Coenergy = 0.05,
            Report = null,
        };
    }

    private static Complex Rms(double value, double degrees) =>
        Complex.FromPolarCoordinates(value * Math.Sqrt(2), double.DegreesToRadians(degrees));

    private static Mesh Grid(int cells)
    {
        int Vertex(int column, int row) => row * (cells + 1) + column;
        var squares =
            (from row in Enumerable.Range(0, cells + 2) from column in Enumerable.Range(0, cells) select (column, row)).ToList();
        return new(
            [.. from row in Enumerable.Range(-1, cells + 3)
                from column in Enumerable.Range(0, cells + 1)
                select new Vec2(0.2 * column, 0.1 * row) / cells],
            [.. squares.SelectMany(s => new[]
            {
                Vertex(s.column, s.row), Vertex(s.column + 1, s.row), Vertex(s.column + 1, s.row + 1),
                Vertex(s.column, s.row), Vertex(s.column + 1, s.row + 1), Vertex(s.column, s.row + 1),
            })],
            [.. squares.SelectMany(s => Enumerable.Repeat(s.row == 0 || s.row > cells ? 1 : 0, 2))]);
    }

    private static FieldMap Field(int cells)
    {
        Mesh mesh = Grid(cells);
        double Bx(int t) =>
            mesh.Regions[t] == 0 ? 1 + mesh.Triangles[(3 * t)..(3 * t + 3)].Average(v => mesh.Vertices[v].Y) / 0.1 : 0;
        double[] bx = [.. Enumerable.Range(0, mesh.TriangleCount).Select(Bx)], loss = [.. bx.Select(b => b * b * Density)];
        LossTerms[] terms = [.. loss.Select(p => new LossTerms(0.5 * p, 0.3 * p, 0.2 * p))];
        return new()
        {
            Mesh = mesh,
            Potential = [.. mesh.Vertices.Select(at => new Complex(at.Y + 5 * at.Y * at.Y, 0.25 * at.X))],
            B = [.. bx.Select(b => new Phasor2(b, new Complex(0, b > 0 ? -0.25 : 0)))],
            PeakB = bx,
            SteelVolume = [.. bx.Select(b => b > 0 ? 0.01 * Depth / cells / cells : 0)],
            CoreLoss = loss,
            FieldLoss = loss,
            Bertotti = terms,
            SheetModels = new Dictionary<string, LossTerms[]> { ["cauer"] = [.. terms.Select(p => 1.1 * p)] },
        };
    }
}
