namespace FemMag.Algebra;

/// <summary>
/// A run of fronts that one thread factors or solves by itself: a subtree, or one large front above the subtrees.
/// It numbers its unknowns locally: its own pivots, then its border (the later unknowns that they touch), then one spare
/// slot for the rows that pad a strip. So branches write to no common place, and no sum depends on which ran first.
/// </summary>
internal sealed class Branch(int from, int to, Branch[] children)
{
    /// <summary>Its pivots are the places [From, To) of the elimination order.</summary>
    public int From { get; } = from;

    public int To { get; } = to;
    public int Pivots => To - From;
    public int LocalSize => Pivots + Border.Length + 1;

    /// <summary>Only a branch of a single front has child branches.</summary>
    public Branch[] Children { get; } = children;

    /// <summary>Places in the elimination order, ascending.</summary>
    public int[] Border { get; set; } = [];

    /// <summary>Children come before their parent, so the last is the branch's root.</summary>
    public Front[] Fronts { get; set; } = [];

    /// <summary>Each front's rows, as local numbers, padded to whole strips.</summary>
    public int[] Rows { get; set; } = [];

    /// <summary>For each row of a front's update matrix, its row in the parent front.</summary>
    public int[] ParentRows { get; set; } = [];

    /// <summary>The matrix's entries, front by front: the index of each value, and its offset in the front.</summary>
    public int[] EntrySources { get; set; } = [];

    public int[] EntryTargets { get; set; } = [];

    /// <summary>Entries of stack for the update matrices that wait within the branch.</summary>
    public long StackSize { get; set; }

    public int LargestFront { get; set; }
    public long FactorSize { get; set; }

    /// <summary>Real operations to factor it, were the entries real.</summary>
    public double Flops { get; set; }

    /// <summary>
    /// Where its factor, its root's update matrix and its local unknowns lie in the storage that all branches share.
    /// </summary>
    public long FactorStart { get; set; }

    public long UpdateStart { get; set; }
    public int LocalStart { get; set; }

    /// <summary>For each border unknown, its local number in the parent branch.</summary>
    public Span<int> BorderInParent => ParentRows.AsSpan(Fronts[^1].RowStart + Fronts[^1].Pivots, Border.Length);
}
