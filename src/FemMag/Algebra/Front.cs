using FemMag.Algebra.Dense;

namespace FemMag.Algebra;

/// <summary>
/// The shape of one dense frontal matrix. Its first rows are its pivots; eliminating them leaves an update matrix on the
/// other rows, which is added into the parent front. Offsets are into its branch's arrays, and count entries.
/// </summary>
internal struct Front
{
    public int Pivots, Size;

    /// <summary>Where its rows start in <see cref="Branch.Rows"/> and <see cref="Branch.ParentRows"/>.</summary>
    public int RowStart;

    /// <summary>Where its share of the matrix's own entries ends. It starts where the previous front's ends.</summary>
    public int EntryEnd;

    /// <summary>The first child and the next sibling within the branch, or −1.</summary>
    public int Child, Sibling;

    public long FactorStart, UpdateStart;

    public readonly int StripCount => Strips.Count(Size);
    public readonly long FactorSize => Strips.LeadingSize(StripCount, Pivots);
    public readonly long UpdateSize => Strips.TrailingSize(StripCount, Pivots);
}
