using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Meshing;

/// <summary>An edge length wanted at a point.</summary>
/// <param name="Grade">By how much edges may lengthen per unit of distance from it.</param>
internal sealed record SizeSource(Vec2 At, double Size, double Grade);

/// <summary>
/// The edge length wanted anywhere: the least, over all sources, of the source's size plus its grade times the distance.
/// </summary>
internal sealed class SizeField
{
    private const int LeafSize = 8;

    private readonly Vec2[] points;
    private readonly double[] sizes, grades, least, gentlest;
    private readonly Box[] boxes;

    public SizeField(List<SizeSource> sources)
    {
        Sources = sources;
        int count = sources.Count, nodes = count / 2 + 4;
        (points, sizes, grades) = (new Vec2[count], new double[count], new double[count]);
        (boxes, least, gentlest) = (new Box[nodes], new double[nodes], new double[nodes]);
        Build(1, 0, count, sources, Arrays.Identity(count), new double[count]);
    }

    public List<SizeSource> Sources { get; }

    /// <param name="cap">The answer when no source asks for less.</param>
    public double At(Vec2 point, double cap) => Search(1, 0, points.Length, point, cap);

    private void Build(int node, int from, int to, List<SizeSource> sources, int[] order, double[] keys)
    {
        (Box box, double smallest, double grade) = (Box.Empty, double.MaxValue, double.MaxValue);
        for (int i = from; i < to; i++)
        {
            (points[i], sizes[i], grades[i]) = sources[order[i]];
            (box, smallest, grade) = (box.With(points[i]), Math.Min(smallest, sizes[i]), Math.Min(grade, grades[i]));
        }

        (boxes[node], least[node], gentlest[node]) = (box, smallest, grade);
        if (to - from > LeafSize)
        {
            for (int i = from; i < to; i++)
            {
                keys[i] = box.Size.X > box.Size.Y ? points[i].X : points[i].Y;
            }

            Array.Sort(keys, order, from, to - from);
            Build(2 * node, from, (from + to) / 2, sources, order, keys);
            Build(2 * node + 1, (from + to) / 2, to, sources, order, keys);
        }
    }

    private double Bound(int node, Vec2 point) => least[node] + gentlest[node] * Math.Sqrt(boxes[node].DistanceSquared(point));

    private double Search(int node, int from, int to, Vec2 point, double best)
    {
        if (to - from <= LeafSize)
        {
            for (int i = from; i < to; i++)
            {
                double size = sizes[i] + grades[i] * (points[i] - point).Length;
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
