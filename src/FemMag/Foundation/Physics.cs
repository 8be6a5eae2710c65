namespace FemMag.Foundation;

internal static class Physics
{
    /// <summary>Permeability of free space [H/m].</summary>
    public const double Mu0 = 4e-7 * Math.PI;

    /// <summary>Reluctivity of free space [m/H].</summary>
    public const double Nu0 = 1 / Mu0;
}
