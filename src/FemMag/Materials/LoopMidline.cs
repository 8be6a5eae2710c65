using FemMag.Foundation;
using FemMag.Geometry;

namespace FemMag.Materials;

/// <summary>The magnetisation curve that runs midway between the two branches of a symmetric loop.</summary>
internal static class LoopMidline
{
    private const int Levels = 40;

    /// <summary>The curve, or null for a loop that does not rise with H.</summary>
    public static BhCurve? Of(IReadOnlyList<LoopPoint> loop)
    {
        double peak = Math.Min(loop.Max(point => point.B), -loop.Min(point => point.B));
        Vec2[] path = [.. loop.Select(point => new Vec2(point.H, point.B))];
        List<double> hs = [0], bs = [0];
        for (int i = 1; i <= Levels; i++)
        {
            double b = 0.9999 * peak * Math.Sin(Math.PI / 2 * i / Levels), h = (Middle(path, b) - Middle(path, -b)) / 2;
            if (h > 1.001 * hs[^1])
            {
                hs.Add(h);
                bs.Add(b);
            }
        }

        return hs.Count > 1 ? new([.. hs], [.. bs]) : null;
    }

    private static double Middle(Vec2[] path, double b)
    {
        (double least, double most) = LevelLine.Across(path, b);
        return (least + most) / 2;
    }
}
