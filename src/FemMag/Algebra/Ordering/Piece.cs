namespace FemMag.Algebra.Ordering;

/// <summary>
/// A part of the dissection tree that one thread handles: a single large separator, or a whole subtree below them.
/// It owns the places [From, To) of the elimination order.
/// </summary>
internal sealed class Piece(int from, int to)
{
    public int From { get; set; } = from;
    public int To { get; } = to;

    public List<Piece> Children { get; } = [];

    /// <summary>The piece's separators and leaves in elimination order: the place at which each ends.</summary>
    public List<int> NodeEnds { get; } = [];

    /// <summary>How many children each of those nodes has within the piece.</summary>
    public List<int> NodeChildren { get; } = [];

    public void AddNode(int end, int children)
    {
        NodeEnds.Add(end);
        NodeChildren.Add(children);
    }
}
