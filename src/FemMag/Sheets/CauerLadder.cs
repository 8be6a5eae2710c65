using MathNet.Numerics.Integration;

namespace FemMag.Sheets;

/// <summary>How the inductors after the first get their current from H_dc.</summary>
internal enum LadderInductors
{
    /// <summary>From H_dc at several depths, which couples the inductors and follows saturation.</summary>
    Layers,

    /// <summary>Inductor L/a carries H_dc(a·Φ).</summary>
    Simple,

    /// <summary>Inductor L/a carries a·[H_dc(Φ₁ + ε·Φ) − H_dc(Φ₁)]/ε.</summary>
    FiniteDifference,
}

/// <summary>Where the excess resistor lies. A to D are the circuits of Suehiro and others.</summary>
internal enum ExcessPlacement
{
    /// <summary>At each depth, driven by the flux density there.</summary>
    Local,

    /// <summary>Nowhere: the conductivity is scaled to match the lowest frequency.</summary>
    A,

    /// <summary>Across the terminals.</summary>
    B,

    /// <summary>Across the first resistor.</summary>
    C,

    /// <summary>Across every resistor.</summary>
    D,
}

/// <summary>
/// The Cauer ladder: shunt L, series 3R, shunt L/5, series 7R and so on, with R = 4/(σd²). Its fluxes are the Legendre moments of
/// the flux density through the thickness: b(x) = Σ (4k + 1)·Φ_k·P_2k(x), with x = ±1 at the surfaces.
/// </summary>
internal static class CauerLadder
{
    public const int MostStages = 40;

    /// <summary>The step of the finite-difference inductor. At 1 it spans the flux that the inductor really carries.</summary>
    public const double Epsilon = 1;

    /// <summary>A ladder of that many inductors and as many resistors. One stage is the classical model.</summary>
    public static SheetNetwork Build(int stages, LadderInductors inductors, ExcessPlacement excess)
    {
        Branch[] Each(Func<int, Branch> branch) => [.. Enumerable.Range(0, stages).Select(branch)];
        double[] Across(int k) => k < stages - 1 ? [1, -1] : [1];

        Branch[] layers = Layers(stages);
        return new(
            Band: stages - 1,
            Uniform: [1, .. new double[stages - 1]],
            Inductors: inductors switch
            {
                LadderInductors.Simple => Each(k => new(k, [Order(k)], 1 / Order(k))),
                LadderInductors.FiniteDifference => Each(k => FiniteDifference(k, stages)),
                _ => layers,
            },
            Resistors: Each(k => new(k, Across(k), 1 / (4.0 * (4 * k + 3)))),
            ExcessResistors: excess switch
            {
                ExcessPlacement.A => [],
                ExcessPlacement.B => [new(0, [1], 1)],
                ExcessPlacement.C => [new(0, Across(0), 1)],
                ExcessPlacement.D => Each(k => new(k, Across(k), 1)),
                _ => layers,
            },
            IsReciprocal: inductors != LadderInductors.FiniteDifference);
    }

    /// <summary>
    /// The stages needed, from the sheet's thickness in skin depths for the main swing of B and for its ripple.
    /// The main swing needs more, since it can drive a steep front of saturation through the sheet.
    /// </summary>
    public static int StagesFor(double swing, double ripple, Resolution resolution) =>
        (int)Math.Clamp(Math.Ceiling(1.2 + resolution.Stages * Math.Max(swing, 0.4 * ripple)), 2, 24);

    private static double Order(int k) => 4 * k + 1;

    // The first inductor also supplies the −a·H_dc(Φ₁)/ε of all the others.
    private static Branch FiniteDifference(int k, int stages) => k == 0
        ? new(0, [1, .. new double[stages - 1]], [1, .. Enumerable.Range(1, stages - 1).Select(j => -Order(j) / Epsilon)], 1)
        : new(0, [1, .. new double[k - 1], Epsilon], [.. new double[k], Order(k) / Epsilon], 0);

    // As many Gauss points in the half sheet as stages integrate a linear steel exactly, and give back L, L/5, L/9...
    private static Branch[] Layers(int stages)
    {
        var rule = new GaussLegendreRule(-1, 1, 2 * stages);
        return [.. Enumerable.Range(0, stages).Select(q => new Branch(0, Modes(rule.GetAbscissa(q), stages), rule.GetWeight(q)))];
    }

    private static double[] Modes(double x, int stages)
    {
        double[] modes = new double[stages];
        double legendre = 1, previous = 0;
        for (int degree = 0; degree <= 2 * (stages - 1); degree++)
        {
            if (degree % 2 == 0)
            {
                modes[degree / 2] = Order(degree / 2) * legendre;
            }

            (legendre, previous) = (((2 * degree + 1) * x * legendre - degree * previous) / (degree + 1), legendre);
        }

        return modes;
    }
}
