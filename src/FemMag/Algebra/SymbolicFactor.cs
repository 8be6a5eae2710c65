using FemMag.Algebra.Ordering;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>
/// The elimination order and the shape of the factor for one sparsity pattern. It never changes, so any number of
/// <see cref="SparseLdlt"/> factors on any threads can share it.
/// </summary>
internal sealed class SymbolicFactor
{
    private SymbolicFactor(SymmetricPattern pattern, ReadOnlySpan<Vec2> positions)
    {
        Pattern = pattern;
        Trailing = pattern.Size - positions.Length;
        var graph = new Graph(pattern);
        var dissection = new NestedDissection(graph, positions);
        int[] order = Order = dissection.Order, places = Places = new int[Size];
        for (int place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        List<List<Piece>> pieces = [];
        Dictionary<Piece, Branch> branches = [];
        SortIntoStages(dissection.Root, pieces, branches);
        Stages = new Branch[pieces.Count][];
        for (int s = 0; s < Stages.Length; s++)
        {
            List<Piece> stage = pieces[s];
            stage.Sort((a, b) => (b.To - b.From).CompareTo(a.To - a.From));
            Workers.For(stage.Count, i => BranchBuilder.Build(branches[stage[i]], stage[i], graph, order, places));
            Stages[s] = [.. stage.ConvertAll(piece => branches[piece])];
            Array.Sort(Stages[s], (a, b) => b.Flops.CompareTo(a.Flops));
        }

        UpdateEntries = PlanStorage(branches[dissection.Root], 0);
    }

    public SymmetricPattern Pattern { get; }
    public int Size => Pattern.Size;
    public int Trailing { get; }

    /// <summary>The entries that the factor stores, explicit zeros included: 16 bytes each, or 8 if the matrix is real.</summary>
    public long FactorEntries { get; private set; }

    /// <summary>Real additions and multiplications in one complex factorisation. A real one takes a quarter as many.</summary>
    public double Flops { get; private set; }

    /// <summary>The unknown at each place of the elimination order.</summary>
    public int[] Order { get; }

    /// <summary>The place of each unknown.</summary>
    public int[] Places { get; }

    /// <summary>Branches that can run side by side, costliest first. A branch's children are in earlier stages.</summary>
    public Branch[][] Stages { get; }

    /// <summary>Room for the update matrices that pass between branches.</summary>
    public long UpdateEntries { get; }

    /// <summary>Room for every branch's local unknowns.</summary>
    public int LocalEntries { get; private set; }

    /// <summary>The rows of the largest front.</summary>
    public int LargestFront { get; private set; }

    /// <summary>Orders the unknowns by geometric nested dissection and lays out the factor.</summary>
    /// <param name="pattern">Kept, not copied.</param>
    /// <param name="positions">Where each unknown is, apart from the trailing ones. They affect speed only.</param>
    /// <param name="trailing">How many of the last unknowns have no position. They are eliminated last, in order.</param>
    public static SymbolicFactor Analyse(SymmetricPattern pattern, ReadOnlySpan<Vec2> positions, int trailing)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trailing);
        ArgumentOutOfRangeException.ThrowIfNotEqual(positions.Length, pattern.Size - trailing);
        return new SymbolicFactor(pattern, positions);
    }

    /// <summary>Makes a branch for each piece, and returns this piece's stage: its height in the tree.</summary>
    private static int SortIntoStages(Piece piece, List<List<Piece>> stages, Dictionary<Piece, Branch> branches)
    {
        int height = 0;
        foreach (Piece child in piece.Children)
        {
            height = Math.Max(height, SortIntoStages(child, stages, branches) + 1);
        }

        if (height == stages.Count)
        {
            stages.Add([]);
        }

        stages[height].Add(piece);
        branches[piece] = new Branch(piece.From, piece.To, [.. piece.Children.ConvertAll(child => branches[child])]);
        return height;
    }

    /// <summary>
    /// A branch's update overwrites its children's, which it has used by then. Returns where the subtree's room ends.
    /// </summary>
    private long PlanStorage(Branch branch, long updateStart)
    {
        long end = updateStart;
        foreach (Branch child in branch.Children)
        {
            end = PlanStorage(child, end);
        }

        (branch.FactorStart, branch.UpdateStart, branch.LocalStart) = (FactorEntries, updateStart, LocalEntries);
        FactorEntries += branch.FactorSize;
        LocalEntries += branch.LocalSize;
        Flops += 4 * branch.Flops;
        LargestFront = Math.Max(LargestFront, branch.LargestFront);
        return Math.Max(end, updateStart + branch.Fronts[^1].UpdateSize);
    }
}
