using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>Numbers points, giving a point the number of an earlier one that lies within a set distance.</summary>
internal sealed class PointSet(double distance)
{
    private readonly Dictionary<int, int> lastInCell = [];
    private readonly List<int> previousInCell = [];
    private Vec2[] points = new Vec2[64];

    public int Count => previousInCell.Count;

    public Vec2 this[int index] => points[index];

    public int Add(Vec2 point)
    {
        int found = Find(point);
        if (found >= 0)
        {
            return found;
        }

        if (Count == points.Length)
        {
            points = Arrays.Resized(points, 2 * Count);
        }

        int cell = Key(Cell(point.X), Cell(point.Y));
        points[Count] = point;
        previousInCell.Add(lastInCell.TryGetValue(cell, out int last) ? last : -1);
        return lastInCell[cell] = Count - 1;
    }

    /// <summary>The nearest point within the distance, or −1.</summary>
    public int Find(Vec2 point)
    {
        int best = -1;
        double least = distance * distance;
        for (long x = Cell(point.X - distance); x <= Cell(point.X + distance); x++)
        {
            for (long y = Cell(point.Y - distance); y <= Cell(point.Y + distance); y++)
            {
                for (int i = lastInCell.TryGetValue(Key(x, y), out int last) ? last : -1; i >= 0; i = previousInCell[i])
                {
                    double squared = (points[i] - point).LengthSquared;
                    (best, least) = squared <= least ? (i, squared) : (best, least);
                }
            }
        }

        return best;
    }

    public Vec2[] ToArray() => Arrays.Resized(points, Count);

    private long Cell(double coordinate) => (long)Math.Clamp(Math.Floor(coordinate / (8 * distance) + 0.37), -1e18, 1e18);

    private static int Key(long x, long y) => (int)((x * 0x2545F4914F6CDD1D + y * 0x5851F42D4C957F2D) >> 32);
}
