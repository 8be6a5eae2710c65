using FemMag.Foundation;

namespace FemMag.Meshing;

/// <summary>How well shaped a mesh's triangles are. Angles are in degrees and lengths in metres.</summary>
internal sealed class MeshQuality
{
    /// <summary>A triangle with a smaller angle counts as thin.</summary>
    public const double ThinAngle = 20;

    /// <summary>A triangle with a larger angle counts as flat. It is flat triangles, not thin ones, that cost accuracy.</summary>
    public const double FlatAngle = 140;

    private const int Chunk = 1 << 15;

    private double leastCosine = 1, greatestCosine = -1, shapeSum;
    private int count;

    private MeshQuality(int regions) =>
        (RegionTriangles, RegionAreas, RegionLongestEdges) = (new int[regions], new double[regions], new double[regions]);

    public double SmallestAngle => double.RadiansToDegrees(Math.Acos(Math.Min(1, greatestCosine)));
    public double LargestAngle => double.RadiansToDegrees(Math.Acos(Math.Max(-1, leastCosine)));

    /// <summary>The mean of 4√3·area over the sum of squared edges, which is 1 for an equilateral triangle.</summary>
    public double MeanShape => shapeSum / count;

    public int ThinTriangles { get; private set; }
    public int FlatTriangles { get; private set; }
    public double ShortestEdge { get; private set; } = double.MaxValue;
    public double LongestEdge => RegionLongestEdges.Max();
    public int[] RegionTriangles { get; }

    /// <summary>With straight edges.</summary>
    public double[] RegionAreas { get; }

    public double[] RegionLongestEdges { get; }

    public static MeshQuality Of(Mesh mesh, int regions)
    {
        var parts = new MeshQuality[(mesh.TriangleCount + Chunk - 1) / Chunk];
        Workers.ForRanges(mesh.TriangleCount, Chunk, (from, to) => (parts[from / Chunk] = new(regions)).Measure(mesh, from, to));
        var whole = new MeshQuality(regions);
        Array.ForEach(parts, whole.Add);
        return whole;
    }

    private void Measure(Mesh mesh, int from, int to)
    {
        double thin = Math.Cos(double.DegreesToRadians(ThinAngle)), flat = Math.Cos(double.DegreesToRadians(FlatAngle));
        for (int t = from; t < to; t++)
        {
            Vec2 a = mesh.Vertices[mesh.Triangles[3 * t]];
            Vec2 u = mesh.Vertices[mesh.Triangles[3 * t + 1]] - a, v = mesh.Vertices[mesh.Triangles[3 * t + 2]] - a;
            double x = u.LengthSquared, y = v.LengthSquared, z = (v - u).LengthSquared;
            (x, y) = x < y ? (x, y) : (y, x);
            (y, z) = y < z ? (y, z) : (z, y);
            (x, y) = x < y ? (x, y) : (y, x);
            double sharpest = (y + z - x) / (2 * Math.Sqrt(y * z)), bluntest = (x + y - z) / (2 * Math.Sqrt(x * y));
            (greatestCosine, leastCosine) = (Math.Max(greatestCosine, sharpest), Math.Min(leastCosine, bluntest));
            ThinTriangles += sharpest > thin ? 1 : 0;
            FlatTriangles += bluntest < flat ? 1 : 0;
            ShortestEdge = Math.Min(ShortestEdge, Math.Sqrt(x));
            shapeSum += 2 * Math.Sqrt(3) * u.Cross(v) / (x + y + z);

            int region = mesh.Regions[t];
            RegionTriangles[region]++;
            RegionAreas[region] += u.Cross(v) / 2;
            RegionLongestEdges[region] = Math.Max(RegionLongestEdges[region], Math.Sqrt(z));
        }

        count = to - from;
    }

    private void Add(MeshQuality part)
    {
        (greatestCosine, leastCosine) = (Math.Max(greatestCosine, part.greatestCosine), Math.Min(leastCosine, part.leastCosine));
        (shapeSum, count, ShortestEdge) =
            (shapeSum + part.shapeSum, count + part.count, Math.Min(ShortestEdge, part.ShortestEdge));
        (ThinTriangles, FlatTriangles) = (ThinTriangles + part.ThinTriangles, FlatTriangles + part.FlatTriangles);
        for (int region = 0; region < RegionTriangles.Length; region++)
        {
            RegionTriangles[region] += part.RegionTriangles[region];
            RegionAreas[region] += part.RegionAreas[region];
            RegionLongestEdges[region] = Math.Max(RegionLongestEdges[region], part.RegionLongestEdges[region]);
        }
    }
}
