namespace FemMag.Sheets;

/// <summary>
/// A sheet as a circuit. Its state is a few fluxes [T], of which the first is the sheet's mean flux density. The currents
/// of the branches sum to zero at every other flux, and to the surface field at the first.
/// </summary>
/// <param name="Band">No branch joins fluxes whose numbers differ by more than this.</param>
/// <param name="Uniform">The state in which 1 T is spread evenly through the thickness.</param>
/// <param name="Inductors">Each carries H_dc of its flux, with a memory of its own.</param>
/// <param name="Resistors">Each carries σd² times its voltage.</param>
/// <param name="ExcessResistors">Each carries C·sign(v)·|v|^½.</param>
/// <param name="IsReciprocal">Whether the power into the terminals is the sum of the branches' powers.</param>
internal sealed record SheetNetwork(
    int Band, double[] Uniform, Branch[] Inductors, Branch[] Resistors, Branch[] ExcessResistors, bool IsReciprocal = true)
{
    public int Size => Uniform.Length;
}

/// <summary>
/// An element of a <see cref="SheetNetwork"/>. Its flux is Σ Input[k]·flux[First + k], and its current adds to the sum at
/// First + k with the factor Output[k].
/// </summary>
/// <param name="Share">The share of the sheet's volume that it stands for, by which its losses count.</param>
internal sealed record Branch(int First, double[] Input, double[] Output, double Share)
{
    public Branch(int first, double[] input, double share) : this(first, input, [.. input.Select(c => c * share)], share)
    {
    }
}
