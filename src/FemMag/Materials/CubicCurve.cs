using System.Runtime.CompilerServices;

namespace FemMag.Materials;

/// <summary>
/// A piecewise cubic with a continuous slope, through knots that rise from zero or above. Look-up takes constant time.
/// </summary>
internal sealed class CubicCurve
{
    private readonly double[] knots;
    private readonly Piece[] pieces;
    private readonly int[] firstPieceOfBucket;
    private readonly double bucketsPerUnit;
    private readonly double lastValue;

    public CubicCurve(double[] x, double[] y, double[] slopes)
    {
        knots = x;
        lastValue = y[^1];
        pieces = new Piece[x.Length - 1];
        double area = 0;
        for (int i = 0; i < pieces.Length; i++)
        {
            double width = x[i + 1] - x[i], secant = (y[i + 1] - y[i]) / width;
            double square = (3 * secant - 2 * slopes[i] - slopes[i + 1]) / width;
            pieces[i] = new(y[i], slopes[i], square, (slopes[i] + slopes[i + 1] - 2 * secant) / (width * width), area);
            area = pieces[i].Integral(width);
        }

        firstPieceOfBucket = new int[8 * x.Length + 1];
        bucketsPerUnit = (firstPieceOfBucket.Length - 1) / x[^1];
        for (int bucket = 0, piece = 0; bucket < firstPieceOfBucket.Length; bucket++)
        {
            while (piece < pieces.Length - 1 && x[piece + 1] * bucketsPerUnit <= bucket)
            {
                piece++;
            }

            firstPieceOfBucket[bucket] = piece;
        }
    }

    public double Start => knots[0];
    public double End => knots[^1];

    /// <summary>The value, held constant outside the knots.</summary>
    public double this[double x] => x >= End ? lastValue : x > Start ? At(x).Value : pieces[0].Value;

    /// <summary>The curve that never overshoots its points (Fritsch and Butland's slopes).</summary>
    /// <param name="flatEnds">
    /// Whether it arrives level at both ends, so that holding it constant beyond them leaves no kink.
    /// </param>
    public static CubicCurve ShapePreserving(double[] x, double[] y, bool flatEnds = false)
    {
        if (x.Length == 1)
        {
            return new([0, 1], [y[0], y[0]], [0, 0]);
        }

        double[] slopes = new double[x.Length];
        for (int i = 1; i < x.Length - 1; i++)
        {
            double before = x[i] - x[i - 1], after = x[i + 1] - x[i];
            double left = (y[i] - y[i - 1]) / before, right = (y[i + 1] - y[i]) / after;
            slopes[i] = left * right > 0
                ? 3 * (before + after) / ((2 * after + before) / left + (after + 2 * before) / right)
                : 0;
        }

        if (!flatEnds)
        {
            slopes[0] = (y[1] - y[0]) / (x[1] - x[0]);
            slopes[^1] = (y[^1] - y[^2]) / (x[^1] - x[^2]);
        }

        return new(x, y, slopes);
    }

    /// <summary>Value and slope at a point between <see cref="Start"/> and <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Value, double Slope) At(double x)
    {
        int i = Find(x);
        ref readonly Piece p = ref pieces[i];
        double t = x - knots[i];
        return (p.Value + t * (p.Slope + t * (p.Square + t * p.Cube)), p.Slope + t * (2 * p.Square + 3 * t * p.Cube));
    }

    /// <summary>The area from <see cref="Start"/> to a point no further than <see cref="End"/>.</summary>
    public double Integral(double x)
    {
        int i = Find(x);
        return pieces[i].Integral(x - knots[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(double x)
    {
        int i = firstPieceOfBucket[(int)(x * bucketsPerUnit)];
        while (x > knots[i + 1])
        {
            i++;
        }

        return i;
    }

    private readonly record struct Piece(double Value, double Slope, double Square, double Cube, double AreaBefore)
    {
        public double Integral(double t) => AreaBefore + t * (Value + t * (Slope / 2 + t * (Square / 3 + t * Cube / 4)));
    }
}
