using FemMag.Foundation;

namespace FemMag.Geometry;

internal static class LevelLine
{
    /// <summary>The least and greatest x at which a closed polygon crosses a height; From exceeds To where it does not.</summary>
    public static (double From, double To) Across(ReadOnlySpan<Vec2> corners, double y)
    {
        double from = double.PositiveInfinity, to = double.NegativeInfinity;
        for (int i = 0; i < corners.Length; i++)
        {
            Vec2 a = corners[i], b = corners[(i + 1) % corners.Length];
            if (a.Y <= y != b.Y <= y)
            {
                double x = a.X + (b.X - a.X) * (y - a.Y) / (b.Y - a.Y);
                (from, to) = (Math.Min(from, x), Math.Max(to, x));
            }
        }

        return (from, to);
    }
}
