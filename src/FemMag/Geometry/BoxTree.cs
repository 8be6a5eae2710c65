using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>A hierarchy of bounding boxes, to find what lies near a place without looking at everything.</summary>
internal sealed class BoxTree
{
    private const int LeafSize = 4;

    private readonly Box[] items;
    private readonly int[] order;
    private readonly Box[] nodes;

    public BoxTree(Box[] boxes)
    {
        items = boxes;
        order = Arrays.Identity(boxes.Length);
        nodes = new Box[boxes.Length + 2];
        Build(1, 0, boxes.Length, new double[boxes.Length]);
    }

    public static BoxTree Of(IReadOnlyList<Edge> edges)
    {
        var boxes = new Box[edges.Count];
        for (int i = 0; i < boxes.Length; i++)
        {
            boxes[i] = edges[i].Bounds;
        }

        return new(boxes);
    }

    public Box this[int item] => items[item];

    /// <summary>Fills <paramref name="found"/> with the items whose boxes overlap the given one, in ascending order.</summary>
    public List<int> Overlapping(Box box, List<int> found)
    {
        found.Clear();
        Collect(1, 0, order.Length, box, found);
        found.Sort();
        return found;
    }

    /// <summary>The same around a point.</summary>
    public List<int> Near(Vec2 point, double distance, List<int> found) =>
        Overlapping(new Box(point, point).Grown(distance), found);

    private void Build(int node, int from, int to, double[] keys)
    {
        Box box = Box.Empty, centres = Box.Empty;
        for (int i = from; i < to; i++)
        {
            box = box.With(items[order[i]]);
            centres = centres.With(items[order[i]].Centre);
        }

        nodes[node] = box;
        if (to - from <= LeafSize)
        {
            return;
        }

        for (int i = from; i < to; i++)
        {
            keys[i] = centres.Size.X > centres.Size.Y ? items[order[i]].Centre.X : items[order[i]].Centre.Y;
        }

        Array.Sort(keys, order, from, to - from);
        Build(2 * node, from, (from + to) / 2, keys);
        Build(2 * node + 1, (from + to) / 2, to, keys);
    }

    private void Collect(int node, int from, int to, in Box box, List<int> found)
    {
        if (!nodes[node].Overlaps(box))
        {
            return;
        }

        if (to - from > LeafSize)
        {
            Collect(2 * node, from, (from + to) / 2, box, found);
            Collect(2 * node + 1, (from + to) / 2, to, box, found);
            return;
        }

        for (int i = from; i < to; i++)
        {
            if (items[order[i]].Overlaps(box))
            {
                found.Add(order[i]);
            }
        }
    }
}
