using FemMag.Foundation;

namespace FemMag.Algebra.Ordering;

/// <summary>
/// A fill-reducing elimination order: cut the mesh in two, order each half likewise, and put the separator last.
/// </summary>
internal sealed class NestedDissection
{
    /// <summary>A part of this many vertices or fewer is one dense front.</summary>
    public const int LeafSize = 10;

    // No mesh vertex has this many neighbours. One that does belongs to a dense coupling, such as an air-gap band.
    private const int DenseDegree = 96;

    // The tree is cut into pieces by size alone, never by the number of threads, so that sums keep their order.
    private const int PiecesWanted = 16, SmallestSharedPiece = 1000;

    private readonly Graph graph;
    private readonly Side[] sides;
    private readonly int[] slots, spare;
    private readonly Projections projections;
    private readonly int pieceSize;

    public NestedDissection(Graph graph, ReadOnlySpan<Vec2> positions)
    {
        this.graph = graph;
        sides = new Side[graph.Size];
        slots = new int[graph.Size];
        spare = new int[graph.Size];
        Order = new int[graph.Size];
        pieceSize = Math.Max(SmallestSharedPiece, graph.Size / PiecesWanted * 3 / 2);

        Root = SetAsideDense(positions.Length);
        projections = new Projections(graph, positions, sides);
        if (Root.From < positions.Length)
        {
            SplitComponents();
        }
        else if (Root.From > 0)
        {
            Root.Children.Add(new Piece(0, Root.From));
        }

        Dissect(Root.Children);
    }

    /// <summary>The vertex at each place of the elimination order.</summary>
    public int[] Order { get; }

    /// <summary>Holds the dense vertices and then those without a position, in their given order.</summary>
    public Piece Root { get; }

    private Piece SetAsideDense(int placed)
    {
        int[] starts = graph.Starts;
        int sparse = 0, last = 0;
        for (int v = 0; v < graph.Size; v++)
        {
            if (v >= placed || starts[v + 1] - starts[v] > DenseDegree + graph.Size - placed)
            {
                sides[v] = Side.Removed;
                spare[last++] = v;
            }
            else
            {
                Order[sparse++] = v;
            }
        }

        Array.Copy(spare, 0, Order, sparse, last);
        var root = new Piece(sparse, graph.Size);
        root.AddNode(graph.Size, 0);
        return root;
    }

    /// <summary>Without its air-gap band a machine falls into rotor and stator, which no straight cut would part.</summary>
    private void SplitComponents()
    {
        int count = 0, pieceStart = 0;
        for (int seed = 0; seed < graph.Size; seed++)
        {
            if (sides[seed] != Side.Left)
            {
                continue;
            }

            int head = count;
            sides[seed] = Side.Right;
            Order[count++] = seed;
            for (; head < count; head++)
            {
                foreach (int other in graph.Around(Order[head]))
                {
                    if (sides[other] == Side.Left)
                    {
                        sides[other] = Side.Right;
                        Order[count++] = other;
                    }
                }
            }

            // Crumbs join the next component.
            if (count - pieceStart >= DenseDegree || count == Root.From)
            {
                Root.Children.Add(new Piece(pieceStart, count));
                pieceStart = count;
            }
        }
    }

    /// <summary>Cuts the large pieces level by level, then the subtrees below them, largest first.</summary>
    private void Dissect(List<Piece> level)
    {
        List<Piece> subtrees = [];
        while (level.Count > 0)
        {
            subtrees.AddRange(level.FindAll(piece => piece.To - piece.From <= pieceSize));
            List<Piece> large = level.FindAll(piece => piece.To - piece.From > pieceSize);
            Workers.For(large.Count, i => SplitOnce(large[i]));
            level = [];
            large.ForEach(piece => level.AddRange(piece.Children));
        }

        subtrees.Sort((a, b) => (b.To - b.From).CompareTo(a.To - a.From));
        Workers.For(subtrees.Count, i => SplitFully(NewBisector(), subtrees[i], subtrees[i].From, subtrees[i].To));
    }

    private Bisector NewBisector() => new(graph, projections, sides, slots);

    private void SplitOnce(Piece piece)
    {
        (int left, int right) = NewBisector().Split(Order.AsSpan(piece.From..piece.To), spare.AsSpan(piece.From..piece.To));
        foreach (int size in (ReadOnlySpan<int>)[left, right])
        {
            if (size > 0)
            {
                piece.Children.Add(new Piece(piece.From, piece.From + size));
                piece.From += size;
            }
        }

        piece.AddNode(piece.To, 0);
    }

    /// <summary>Returns the number of trees that it added: none for an empty range, else one.</summary>
    private int SplitFully(Bisector bisector, Piece piece, int from, int to)
    {
        if (from == to)
        {
            return 0;
        }

        int children = 0;
        if (to - from > LeafSize)
        {
            (int left, int right) = bisector.Split(Order.AsSpan(from, to - from), spare.AsSpan(from, to - from));
            children += SplitFully(bisector, piece, from, from + left);
            children += SplitFully(bisector, piece, from + left, from + left + right);
        }

        piece.AddNode(to, children);
        return 1;
    }
}
