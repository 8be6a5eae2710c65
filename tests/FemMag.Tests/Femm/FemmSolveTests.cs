using System.Numerics;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Tests.Support;

namespace FemMag.Tests.Femm;

/// <summary>
/// Small models against closed forms. Unless a comment says otherwise, a tolerance is the default mesh's error with some room.
/// </summary>
public sealed class FemmSolveTests
{
    private const double Copper = 58e6, Mu0 = Physics.Mu0;

    [Theory]
    [InlineData(50)]
    [InlineData(5e3)]
    [InlineData(1e5)]
    public void A_round_conductor_has_the_bessel_resistance(double frequency)
    {
        FemmModel model = InAir(frequency, "BdryType=0");
        model.Circle(0, 0, 3).Label(0, 0, model.Material("Copper", "Sigma=58"), model.Circuit("I", 1));
        Complex k = Complex.Sqrt(new(0, Math.Tau * frequency * Mu0 * Copper));
        Complex impedance = k / (Math.Tau * 0.003 * Copper) * MathNet.Numerics.SpecialFunctions.BesselI(0, k * 0.003)
            / MathNet.Numerics.SpecialFunctions.BesselI(1, k * 0.003);
        Near.Relative(impedance.Real, Solve(model).Windings[0].Voltage[0].Real, 2e-3);
    }

    [Fact]
    public void A_small_skin_depth_boundary_has_the_resistance_of_its_skin()
    {
        FemmModel model = InAir(1e5, "BdryType=1;Mu_ssd=4;Sigma_ssd=10");
        model.Circle(0, 0, 3).Label(0, 0, model.Material("Coil"), model.Circuit("I", 1));
        double skinDepth = Math.Sqrt(2 / (Math.Tau * 1e5 * 4 * Mu0 * 10e6));
        Near.Relative(1 / (10e6 * skinDepth * Math.Tau * 0.02), Solve(model).Windings[0].Voltage[0].Real, 1e-3);
    }

    [Fact]
    public void A_mixed_boundary_sets_the_potential_that_its_coefficients_ask_for()
    {
        FemmModel model = InAir(0, "BdryType=2;c0=1e7;c1=5").Point(0, 0, "I_re=2");
        model.Circle(0, 0, 10).Label(1, 1, 1, model.Circuit("Search", 0));

        // On the rim c0·A = I/(2πR) − c1, and the mean of ln(R/r) over the search coil is ln 2 + 1/2.
        double rim = (2 / (Math.Tau * 0.02) - 5) / 1e7;
        Near.Relative(rim + 2 * Mu0 / Math.Tau * (Math.Log(2) + 0.5), Solve(model).Windings[0].FluxLinkage[0].Real, 1e-3);
    }

    [Theory]
    [InlineData("LamType=0", 0.9 * 50 + 0.1)]
    [InlineData("LamType=1", 0.9 * 50 + 0.1)]
    [InlineData("LamType=2", 50 / (0.9 + 50 * 0.1))]
    public void Laminations_in_an_even_field_along_x_have_their_mean_permeability(string type, double mu)
    {
        var model = new FemmModel();
        model.Circle(0, 0, 20, model.Boundary("A_2=1e-3"))
            .Label(0, 0, model.Material("Steel", $"Mu_x=50;Mu_y=50;LamFill=0.9;{type}"));
        SolveResult result = Simulation.Run(model.Load() with { Probes = [new("p", new(0.005, 0.005))] });
        Near.Relative(1, result.Probes[0].StackB[0].Re.X, 1e-6);
        Near.Relative(Math.PI * 0.02 * 0.02 / (2 * mu * Mu0), result.Energy, 1e-4);
    }

    [Fact]
    public void Conductors_in_parallel_share_a_direct_current_by_conductance()
    {
        FemmModel model = InAir(0, "BdryType=0");
        int circuit = model.Circuit("I", 2, series: false);
        model.Box(-9, -2, -5, 2).Label(-7, 0, model.Material("Copper", "Sigma=58"), circuit)
            .Box(5, -1, 7, 1).Label(6, 0, model.Material("Brass", "Sigma=15"), circuit);
        Near.Relative(2 / (58 * 16.0 + 15 * 4), Solve(model).Windings[0].Voltage[0].Real, 1e-9);
    }

    [Theory]
    [InlineData("Sigma=58", 16e-6 / 20)]
    [InlineData("Sigma=58;LamType=3;NStrands=1;WireD=0.5", Math.PI / 4 * 0.25e-6)]
    [InlineData("Sigma=58;LamType=4;NStrands=7;WireD=0.2", 7 * Math.PI / 4 * 0.04e-6)]
    [InlineData("Sigma=58;LamType=5;NStrands=7;WireD=0.2", 7 * Math.PI / 4 * 0.04e-6)]
    [InlineData("Sigma=58;LamType=6;WireD=0.5", 0.25e-6)]
    public void A_wound_block_has_the_resistance_of_its_turns(string wire, double section)
    {
        FemmModel model = InAir(0, "BdryType=0");
        model.Box(-2, -2, 2, 2).Label(0, 0, model.Material("Wire", wire), model.Circuit("I", 1), turns: -20);

        // The import rounds a fill or a resistance to nine digits.
        Near.Relative(20 / (Copper * section), Solve(model).Windings[0].Voltage[0].Real, 1e-8);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    public void An_imported_case_gives_the_very_result_of_its_model(double frequency)
    {
        using var scratch = new Scratch();
        string model = scratch["mon modèle.FEM"];
        File.WriteAllText(model, FemmModel.Everything(frequency).ReplaceLineEndings("\r\n"), System.Text.Encoding.Latin1);
        string imported = Command.Femmag("import", model).Output.Trim();
        System.Text.Json.Nodes.JsonNode direct = Command.Femmag("solve", model, "--json").Json(),
        again = Command.Femmag("solve", imported, "--json").Json();

        Assert.Equal(["Bobine d'été", "Unused"], direct["windings"]!.AsObject().Select(winding => winding.Key));
        Assert.All(new[] { "energy_j", "loss", "windings", "mesh" },
            key => Assert.Equal(direct[key]!.ToJsonString(), again[key]!.ToJsonString()));

        File.AppendAllText(imported, "# edited\n");
        Assert.Equal(2, Command.Femmag("import", model).ExitCode);
    }

    [Theory]
    [InlineData("= planar", "= axisymmetric", ":5: the problem is axisymmetric")]
    [InlineData("[PrevSoln] = \"\"", "[PrevSoln] = \"dc.ans\"", ":7: the problem builds on a previous solution")]
    [InlineData("<BdryType> = 2", "<BdryType> = 3", "strategic dual image")]
    [InlineData("<LamType> = 3", "<LamType> = 7", "copper-clad")]
    [InlineData("<LamFill> = 0.95", "<LamFill> = 0.95\n<LamType> = 1", "sheets on edge")]
    [InlineData("<LamFill> = 0.95", "<LamFill> = 0,95", "decimal point")]
    [InlineData("1.4 900", "0.9 900", "must rise")]
    [InlineData("[NumHoles] = 1", "[NumHoles] = 2", "promises 2 entries")]
    [InlineData("= millimeters", "= furlongs", "length unit")]
    [InlineData("theta+180", "string.len(1)", "no parameter 'string'")]
    public void What_cannot_be_solved_is_refused_by_name(string good, string bad, string message) =>
        Assert.Contains(
            message, Assert.Throws<InputException>(() => FemmModel.Load(FemmModel.Everything(50).Replace(good, bad))).Message);

    [Theory]
    [InlineData(5, 2)]
    [InlineData(30, 12)]
    public void Coarse_chords_are_kept_and_fine_ones_become_arcs(double chord, int curves)
    {
        var model = new FemmModel();
        Device device = model.Circle(0, 0, 5, chord: chord).Label(0, 0, model.Material("Air")).Load();
        Assert.Equal(curves, device.Drawing!.Curves.Count);
    }

    private static FemmModel InAir(double frequency, string boundary)
    {
        var model = new FemmModel(frequency);
        return model.Circle(0, 0, 20, model.Boundary(boundary)).Label(0, 15, model.Material("Air"));
    }

    private static SolveResult Solve(FemmModel model) => Simulation.Run(model.Load());
}
