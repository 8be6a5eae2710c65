using System.Numerics;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Femm;

/// <summary>
/// A region's `wire`: many turns as a continuum, whose complex permeability carries the proximity effect and whose complex
/// resistivity carries the skin effect. The formulae are Meeker's equivalent foil, with the fitted constants that FEMM uses.
/// </summary>
/// <param name="Permeability">Relative.</param>
/// <param name="Resistance">Of one turn, per metre of depth [Ω/m].</param>
/// <param name="Inductance">Of the flux within and between the wires, likewise [H/m].</param>
internal sealed record FemmWire(Complex Permeability, double Resistance, double Inductance)
{
    public static readonly string[] Keys = ["diameter_mm", "side_mm", "strands", "conductivity", "fill"];

    private const double CopperConductivity = 58e6;

    /// <param name="heating">The resistivity over that at 20 °C.</param>
    public static FemmWire Read(TomlSection wire, double frequency, double heating)
    {
        bool square = wire.Allow(Keys).OneOf("diameter_mm", "side_mm") == "side_mm";
        double size = 1e-3 * wire[square ? "side_mm" : "diameter_mm"].Between(1e-6, 1e6), fill = wire["fill"].Between(1e-12, 1e3);
        double given = wire.Find("conductivity")?.Between(0, 1e15) ?? CopperConductivity;

        // FEMM takes a wire with no conductivity as lossless. It keeps its static inductance, which no conductivity changes.
        double sigma = (given > 0 ? given : CopperConductivity) / heating, omega = given > 0 ? Math.Tau * frequency : 0;
        double slow = Math.Max(omega, 1e-5 / (sigma * Physics.Mu0 * size * size));
        (Complex mu, Complex resistivity) = square ? Square(size, fill, sigma, slow) : Round(size / 2, fill, sigma, slow);
        double areaPerTurn =
            (square ? 1 : Math.PI / 4) * size * size * (wire.Find("strands")?.Integer(1, 10_000_000) ?? 1) / fill;
        return new(
            omega == 0 ? 1 : new Complex(mu.Real, mu.Imaginary * omega / slow),
            given > 0 ? resistivity.Real / areaPerTurn : 0, resistivity.Imaginary / slow / areaPerTurn);
    }

    /// <summary>Null where the wire is no different from air.</summary>
    public Material? Material(double frequency, SourceLocation where) => Permeability == 1
        ? null
        : FemmMaterial.WithPermeability(new() { Name = "wire", Where = where }, Permeability, Permeability, Math.Tau * frequency);

    private static (Complex Permeability, Complex Resistivity) Round(double radius, double fill, double sigma, double omega)
    {
        Complex reduced = new(0, omega * sigma * Physics.Mu0 * radius * radius / 2);
        double proximity = 0.77560674 + fill * (0.68738543 + fill * (0.06841584 - 0.07143733 * fill));
        double skin = 0.88246429 + fill * (-0.00860551 + fill * (0.72232087 - 0.21571839 * fill));
        Complex mu = 1 + 1.5 * fill / proximity * (FemmSheet.Screening(Complex.Sqrt(proximity * reduced)) - 1);
        Complex inWire =
            1 / FemmSheet.Screening(Complex.Sqrt(skin * reduced)) + (Math.Log(1.52992402 / Math.Sqrt(fill)) - skin / 3) * reduced;
        return (mu, inWire / (sigma * fill) - CountedByMesh(mu, 1.64945417 * radius / Math.Sqrt(fill), omega));
    }

    private static (Complex Permeability, Complex Resistivity) Square(double side, double fill, double sigma, double omega)
    {
        double share = Math.Sqrt(fill), pitch = side / share;
        Complex screening = FemmSheet.Screening(side / 2 * Complex.Sqrt(new(0, omega * sigma * share * Physics.Mu0)));
        Complex mu = 1 + share * (screening - 1), between = new(0, omega * Physics.Mu0 * pitch * pitch * (1 - share) / 4);
        return (mu, 1 / (sigma * fill * screening) + between - CountedByMesh(mu, pitch, omega));
    }

    // The even current of the field solve already stores this much within each layer.
    private static Complex CountedByMesh(Complex mu, double pitch, double omega) =>
        new Complex(0, omega * Physics.Mu0 * pitch * pitch / 12) * mu;
}
