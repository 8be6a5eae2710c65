using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>An edge length wanted at a point.</summary>
internal sealed record SizeSource(Vec2 At, double Size);

/// <summary>The edge length wanted anywhere: the least, over all sources, of the source's size plus the grade times the distance.</summary>
internal sealed class SizeField
{
    private const int LeafSize = 8;

    private readonly double grade;
    private readonly Vec2[] points;
    private readonly double[] sizes, least;
    private readonly Box[] boxes;

    public SizeField(List<SizeSource> sources, double grade)
    {
        this.grade = grade;
        (points, sizes) = (new Vec2[sources.Count], new double[sources.Count]);
        (boxes, least) = (new Box[sources.Count / 2 + 4], new double[sources.Count / 2 + 4]);
        Build(1, 0, sources.Count, sources, Arrays.Identity(sources.Count), new double[sources.Count]);
    }

    /// <param name="cap">The answer when no source asks for less.</param>
    public double At(Vec2 point, double cap) => Search(1, 0, points.Length, point, cap);

    private void Build(int node, int from, int to, List<SizeSource> sources, int[] order, double[] keys)
    {
        (Box box, double smallest) = (Box.Empty, double.MaxValue);
        for (int i = from; i < to; i++)
        {
            (points[i], sizes[i]) = (sources[order[i]].At, sources[order[i]].Size);
            (box, smallest) = (box.With(points[i]), Math.Min(smallest, sizes[i]));
        }

        (boxes[node], least[node]) = (box, smallest);
        if (to - from > LeafSize)
        {
            for (int i = from; i < to; i++)
            {
                keys[i] = box.Size.X > box.Size.Y ? points[i].X : points[i].Y;
            }

            Arrays.SortBy(keys, order, from, to - from);
            Build(2 * node, from, (from + to) / 2, sources, order, keys);
            Build(2 * node + 1, (from + to) / 2, to, sources, order, keys);
        }
    }

    private double Bound(int node, Vec2 point) => least[node] + grade * Math.Sqrt(boxes[node].DistanceSquared(point));

    private double Search(int node, int from, int to, Vec2 point, double best)
    {
        if (to - from <= LeafSize)
        {
            for (int i = from; i < to; i++)
            {
                double size = sizes[i] + grade * (points[i] - point).Length;
                best = size < best ? size : best;
            }

            return best;
        }

        int middle = (from + to) / 2;
        double low = Bound(2 * node, point), high = Bound(2 * node + 1, point);
        if (high < low && high < best)
        {
            best = Search(2 * node + 1, middle, to, point, best);
        }

        if (low < best)
        {
            best = Search(2 * node, from, middle, point, best);
        }

        return high >= low && high < best ? Search(2 * node + 1, middle, to, point, best) : best;
    }
}
