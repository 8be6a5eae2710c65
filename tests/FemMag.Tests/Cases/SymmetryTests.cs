using FemMag.Analysis;
using FemMag.Tests.Support;

namespace FemMag.Tests.Cases;

/// <summary>
/// A part of a device with the right boundaries gives the whole one's figures, up to the error of two different meshes.
/// </summary>
public sealed class SymmetryTests
{
    private const double MeshError = 1e-3;

    private const string Shell = Sample.Top + """
        parameters = { left = 1, top = 1 }
        copies = "(2 - left) * (2 - top)"
        materials.steel = { bh_curve = [[100, 0.8], [300, 1.3], [2000, 1.6], [30000, 2]], nu_xi = 0.1, nu_yi = 0.1 }
        boundaries = [{ type = "natural", on = "top", when = "top == 0" }]
        regions = [
          { name = "air", rectangle = ["-80 * left", -70, 80, "70 * top"] },
          { name = "core", rectangle = ["-60 * left", -50, 60, "50 * top"], material = "steel" },
          { name = "window", rectangle = [20, -30, 40, "30 * top"] },
          { name = "window", rectangle = [-40, -30, -20, "30 * top"], when = "left" },
          { name = "back", rectangle = [-30, -25, -22, "25 * top"], when = "left" },
          { name = "go", rectangle = [22, -25, 30, "25 * top"] },
        ]
        [[windings]]
        name = "A"
        turns = "50 * (1 + top)"
        resistance = 1
        go = "go"
        voltage = { rms = 55 }

        """;

    [Fact]
    public void A_half_and_a_quarter_of_a_shell_core_match_the_whole()
    {
        SolveResult whole = Simulation.Run(Sample.Load(Shell + "return = 'back'"));
        Assert.All(new[] { Sample.Load(Shell + "return = 'back'", "top=0"), Sample.Load(Shell, "left=0", "top=0") }, device =>
        {
            SolveResult part = Simulation.Run(device);
            Near.Relative(whole.Core.CoreLoss, part.Core.CoreLoss, MeshError);
            Near.Relative(whole.Energy, part.Energy, MeshError);
            Near.Relative(whole.Windings[0].Current[0].Magnitude, part.Windings[0].Current[0].Magnitude, MeshError);
        });
    }

    [Fact]
    public void One_pole_matches_four()
    {
        const string Poles = Sample.Top + """
            parameters = { drawn = 4 }
            copies = "4 / drawn"
            materials = { steel = { relative_permeability = 500 }, magnet = { relative_permeability = 1.05, remanence = 1.2 } }
            [[boundaries]]
            type = "antiperiodic"
            on = [{ from = [0, 0], to = [40, 0] }, { from = [0, 40], to = [0, 0] }]
            when = "drawn == 1"
            [[regions]]
            name = "steel"
            sector = [0, 0, 0, 40, 0, "90 * drawn"]
            material = "steel"
            [[regions]]
            name = "gap"
            sector = [0, 0, 20, 28, 0, "90 * drawn"]
            [[regions]]
            name = "pole"
            sector = [0, 0, 20, 25, 10, 60]
            material = "magnet"
            magnetisation_direction = "radial"
            repeat = { count = "drawn", pitch = 90, alternate = true }
            """;
        Near.Relative(Simulation.Run(Sample.Load(Poles, "frequency=0")).Energy,
            Simulation.Run(Sample.Load(Poles, "frequency=0", "drawn=1")).Energy, MeshError);
    }
}
