using FemMag.Foundation;

namespace FemMag.Geometry;

/// <summary>
/// The two questions that a Delaunay mesher asks, answered with the right sign for any input. Each is first tried in floating
/// point against a bound on its rounding error, and only a close call is redone exactly, on sums of non-overlapping doubles
/// (Shewchuk, "Adaptive precision floating-point arithmetic and fast robust geometric predicates").
/// </summary>
internal static class Predicates
{
    private const double UnitRoundoff = 1.0 / (1L << 53);

    /// <summary>1 when a, b, c run counter-clockwise, −1 when clockwise, 0 when they are in line.</summary>
    public static int Orientation(Vec2 a, Vec2 b, Vec2 c)
    {
        double left = (a.X - c.X) * (b.Y - c.Y), right = (a.Y - c.Y) * (b.X - c.X);
        double bound = 4 * UnitRoundoff * (Math.Abs(left) + Math.Abs(right));
        return left - right > bound ? 1 : left - right < -bound ? -1 : bound == 0 ? 0 : ExactOrientation(a, b, c);
    }

    /// <summary>1 when d is inside the circle through the counter-clockwise a, b, c, −1 when outside, 0 when on it.</summary>
    public static int InCircle(Vec2 a, Vec2 b, Vec2 c, Vec2 d)
    {
        double ax = a.X - d.X, ay = a.Y - d.Y, bx = b.X - d.X, by = b.Y - d.Y, cx = c.X - d.X, cy = c.Y - d.Y;
        double aa = ax * ax + ay * ay, bb = bx * bx + by * by, cc = cx * cx + cy * cy;
        double value = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
        double bound = 12 * UnitRoundoff * (aa * (Math.Abs(bx * cy) + Math.Abs(by * cx))
            + bb * (Math.Abs(cx * ay) + Math.Abs(cy * ax)) + cc * (Math.Abs(ax * by) + Math.Abs(ay * bx)));
        return value > bound ? 1 : value < -bound ? -1 : ExactInCircle(a, b, c, d);
    }

    /// <summary>Whether a–b and c–d cross at a point inside both.</summary>
    public static bool Cross(Vec2 a, Vec2 b, Vec2 c, Vec2 d) =>
        Orientation(a, b, c) * Orientation(a, b, d) < 0 && Orientation(c, d, a) * Orientation(c, d, b) < 0;

    private static int ExactOrientation(Vec2 a, Vec2 b, Vec2 c) => Determinant(a, b, c).Sign;

    private static int ExactInCircle(Vec2 a, Vec2 b, Vec2 c, Vec2 d) => new ExactSum()
        .AddProduct(SquaredDistance(a, d), Determinant(b, c, d))
        .AddProduct(SquaredDistance(b, d), Determinant(c, a, d))
        .AddProduct(SquaredDistance(c, d), Determinant(a, b, d)).Sign;

    private static ExactSum Determinant(Vec2 a, Vec2 b, Vec2 origin) => new ExactSum()
        .AddProduct(Difference(a.X, origin.X), Difference(b.Y, origin.Y))
        .AddProduct(Difference(origin.Y, a.Y), Difference(b.X, origin.X));

    private static ExactSum SquaredDistance(Vec2 a, Vec2 b)
    {
        ExactSum x = Difference(a.X, b.X), y = Difference(a.Y, b.Y);
        return new ExactSum().AddProduct(x, x).AddProduct(y, y);
    }

    private static ExactSum Difference(double a, double b) => new ExactSum().Add(a).Add(-b);

    /// <summary>A number held without rounding, as terms of rising size whose bits do not overlap.</summary>
    private sealed class ExactSum
    {
        private double[] terms = new double[4];
        private int count;

        public int Sign => count == 0 ? 0 : terms[count - 1] > 0 ? 1 : -1;

        public ExactSum Add(double value)
        {
            if (value == 0)
            {
                return this;
            }

            if (count == terms.Length)
            {
                double[] longer = new double[4 * count];
                Array.Copy(terms, longer, count);
                terms = longer;
            }

            int kept = 0;
            for (int i = 0; i < count; i++)
            {
                double sum = value + terms[i], taken = sum - value, lost = value - (sum - taken) + (terms[i] - taken);
                terms[kept] = lost;
                kept += lost == 0 ? 0 : 1;
                value = sum;
            }

            terms[kept] = value;
            count = value == 0 ? kept : kept + 1;
            return this;
        }

        public ExactSum AddProduct(ExactSum a, ExactSum b)
        {
            for (int i = 0; i < a.count; i++)
            {
                for (int j = 0; j < b.count; j++)
                {
                    double product = a.terms[i] * b.terms[j];
                    Add(Math.FusedMultiplyAdd(a.terms[i], b.terms[j], -product)).Add(product);
                }
            }

            return this;
        }
    }
}
