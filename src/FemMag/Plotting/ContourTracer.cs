using FemMag.Foundation;

namespace FemMag.Plotting;

/// <summary>
/// Gathers the lines on which a field is a whole number and a half, one quadratic triangle at a time. Each side is cut into
/// <paramref name="cuts"/> parts, and the field is taken as linear on the small triangles between them.
/// </summary>
internal sealed class ContourTracer(int cuts)
{
    // A line current's potential has no bound, and a small triangle cannot show more lines than this anyway.
    private const int MostLines = 200;

    private readonly Vec2[] corners = new Vec2[3], bulges = new Vec2[3], points = new Vec2[(cuts + 1) * (cuts + 1)];
    private readonly double[] atCorners = new double[3], rises = new double[3], values = new double[(cuts + 1) * (cuts + 1)];
    private readonly List<Vec2> ends = [];

    /// <summary>Two ends per straight piece.</summary>
    public Vec2[] Ends() => ends.ToArray();

    /// <summary>The bulge and the rise are those at the middle of the side that follows corner <paramref name="k"/>.</summary>
    public void SetCorner(int k, Vec2 at, double value, Vec2 bulge, double rise) =>
        (corners[k], atCorners[k], bulges[k], rises[k]) = (at, value, bulge, rise);

    public void Trace()
    {
        for (int j = 0; j <= cuts; j++)
        {
            for (int i = 0; i + j <= cuts; i++)
            {
                double b = (double)i / cuts, c = (double)j / cuts, a = 1 - b - c;
                int node = j * (cuts + 1) + i, below = node - cuts - 1;
                points[node] = a * corners[0] + b * corners[1] + c * corners[2]
                    + 4 * (a * b * bulges[0] + b * c * bulges[1] + c * a * bulges[2]);
                values[node] = a * atCorners[0] + b * atCorners[1] + c * atCorners[2]
                    + 4 * (a * b * rises[0] + b * c * rises[1] + c * a * rises[2]);
                if (j > 0)
                {
                    Cross(below, below + 1, node);
                }

                if (j > 0 && i > 0)
                {
                    Cross(below, node, node - 1);
                }
            }
        }
    }

    private void Cross(int a, int b, int c)
    {
        (a, b) = values[a] <= values[b] ? (a, b) : (b, a);
        (b, c) = values[b] <= values[c] ? (b, c) : (c, b);
        (a, b) = values[a] <= values[b] ? (a, b) : (b, a);
        double level = Math.Floor(values[a] - 0.5) + 1.5;
        for (int count = 0; level <= values[c] && count < MostLines; level++, count++)
        {
            ends.Add(Between(a, c, level));
            ends.Add(level <= values[b] ? Between(a, b, level) : Between(b, c, level));
        }
    }

    private Vec2 Between(int low, int high, double level) => values[high] > values[low]
        ? points[low] + (level - values[low]) / (values[high] - values[low]) * (points[high] - points[low])
        : points[low];
}
