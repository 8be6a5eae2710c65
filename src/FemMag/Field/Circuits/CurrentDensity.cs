using System.Numerics;

namespace FemMag.Field;

/// <summary>J along +z at one harmonic: uniform in each region, less jωσA in solid conductors.</summary>
internal sealed class CurrentDensity
{
    private readonly Complex[] uniform, admittance;

    /// <param name="unknowns">The harmonic's.</param>
    /// <param name="currents">By winding.</param>
    /// <param name="impressed">Whether the regions' own current densities act.</param>
    public CurrentDensity(
        Discretisation discretisation, double omega, ReadOnlySpan<Complex> unknowns, Complex[] currents, bool impressed)
    {
        int count = discretisation.Device.Regions.Count;
        (uniform, admittance) = (new Complex[count], new Complex[count]);
        for (int r = 0; r < count; r++)
        {
            Complex own = impressed ? discretisation.Device.Regions[r].CurrentDensity : 0;
            uniform[r] = omega == 0 ? own.Real : own;
            admittance[r] = new(0, omega * discretisation.Device.Regions[r].Conductivity);
        }

        foreach (Spread spread in discretisation.Coils.Spreads)
        {
            uniform[spread.Region] += spread.Density * currents[spread.Winding];
        }

        for (int s = 0; s < discretisation.Coils.Solids.Count; s++)
        {
            foreach (int r in discretisation.Coils.Solids[s].Side.Regions.Distinct())
            {
                uniform[r] += admittance[r] * unknowns[discretisation.FirstSolid + s];
            }
        }
    }

    public static CurrentDensity Of(FieldSolution solution, int harmonic) => new(
        solution.Discretisation, solution.Harmonics.Omega(harmonic), solution.Of(harmonic), solution.Currents(harmonic),
        solution.Model.Drives(solution.Harmonics.Orders[harmonic]));

    public bool Flows(int region) => uniform[region] != 0 || admittance[region] != 0;

    /// <summary>[A/m²], from the values of an element's basis functions and their coefficients.</summary>
    public Complex At(int region, ReadOnlySpan<double> values, ReadOnlySpan<Complex> coefficients)
    {
        Complex potential = 0;
        for (int i = 0; i < coefficients.Length; i++)
        {
            potential += values[i] * coefficients[i];
        }

        return uniform[region] - admittance[region] * potential;
    }
}
