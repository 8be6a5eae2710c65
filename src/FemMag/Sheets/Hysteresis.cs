using System.Runtime.CompilerServices;

namespace FemMag.Sheets;

/// <summary>
/// A steel's quasi-static law with B as input: H = Reversible(B) + an irreversible field, which is held as an Everett table.
/// The play model and the inverse Preisach model both read it. The irreversible field saturates at the last node.
/// </summary>
internal sealed class Hysteresis
{
    private const double Millitesla = 1e-3;

    private readonly double[] everett, inverseWidths, areas;
    private readonly byte[] cellOfMillitesla;

    /// <param name="nodes">Flux densities [T] from 0 upward, each a whole number of millitesla.</param>
    /// <param name="rising">
    /// rising[m][m + j] is the irreversible field at node j on the rising branch of the symmetric loop whose tip is node m.
    /// </param>
    /// <param name="leastSlope">The least dH/dB [m/H] on any path. Loops that would give less are moved.</param>
    public Hysteresis(OddCurve reversible, double[] nodes, double[][] rising, double leastSlope)
    {
        (Reversible, Nodes, Top) = (reversible, nodes, nodes.Length - 1);
        inverseWidths = new double[Top];
        cellOfMillitesla = new byte[(int)Math.Round(nodes[^1] / Millitesla) + 1];
        for (int m = 0; m < Top; m++)
        {
            inverseWidths[m] = 1 / (nodes[m + 1] - nodes[m]);
            cellOfMillitesla.AsSpan((int)Math.Round(nodes[m] / Millitesla)).Fill((byte)m);
        }

        everett = new double[(2 * Top + 1) * (2 * Top + 1)];
        FillEverett(rising, leastSlope);
        areas = [.. Enumerable.Range(0, Top + 1).Select(tip => LoopArea(tip, -tip))];
    }

    public OddCurve Reversible { get; }

    public double[] Nodes { get; }

    /// <summary>Nodes are numbered from −Top to Top. It is 0 for a steel without hysteresis.</summary>
    public int Top { get; }

    public static Hysteresis None(OddCurve curve) => new(curve, [0], [[0]], 0);

    /// <summary>The change of the irreversible field along a branch between two nodes, from a reversal at either.</summary>
    public double Everett(int upper, int lower) => everett[Index(upper, lower)];

    /// <summary>The area [J/m³] of the symmetric loop of an amplitude.</summary>
    public double Area(double amplitude)
    {
        double position = Position(amplitude, out _);
        int node = (int)position;
        return node == Top ? areas[Top] : areas[node] + (position - node) * (areas[node + 1] - areas[node]);
    }

    /// <summary>B as a fractional node number, held at ±<see cref="Top"/>, and its derivative [1/T].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Position(double b, out double derivative)
    {
        double size = Math.Abs(b);
        if (!(size < Nodes[Top]))
        {
            derivative = 0;
            return Math.CopySign(Top, b);
        }

        int cell = cellOfMillitesla[(int)(size * (1 / Millitesla))];
        derivative = inverseWidths[cell];
        return Math.CopySign(cell + (size - Nodes[cell]) * derivative, b);
    }

    // Of the loop between two nodes, by the trapezoidal rule, which is exact for its straight pieces.
    private double LoopArea(int upper, int lower)
    {
        double area = 0;
        for (int k = lower + 1; k < upper; k++)
        {
            area += (Everett(k, lower) + Everett(upper, k) - Everett(upper, lower)) * (Node(k + 1) - Node(k - 1)) / 2;
        }

        return area;
    }

    private double Node(int j) => j < 0 ? -Nodes[-j] : Nodes[j];

    private int Index(int upper, int lower) => (upper + Top) * (2 * Top + 1) + lower + Top;

    // A branch from any reversal is congruent to a piece of the symmetric loop through the node that is further from zero.
    private void FillEverett(double[][] rising, double leastSlope)
    {
        double[] leastRise = new double[2 * Top];
        for (int m = 0; m < Top; m++)
        {
            leastRise[Top + m] = leastRise[Top - 1 - m] =
                leastSlope * (Nodes[m + 1] - Nodes[m]) - (Reversible.At(Nodes[m + 1]) - Reversible.At(Nodes[m]));
        }

        for (int distance = 1; distance <= 2 * Top; distance++)
        {
            for (int lower = -Top, upper = lower + distance; upper <= Top; lower++, upper++)
            {
                (int tip, int end) = -lower >= upper ? (-lower, upper) : (upper, -lower);
                double least = Math.Max(
                    Everett(upper - 1, lower) + leastRise[Top + upper - 1], Everett(upper, lower + 1) + leastRise[Top + lower]);
                ref double rise = ref everett[Index(upper, lower)];

                // A branch's last piece runs along the line of the tips. Otherwise loops would grow in steps between the nodes.
                rise = (end == tip - 1 && tip > 3 ? rising[end][^1] : rising[tip][tip + end]) - rising[tip][0];

                // Loops from noisy or mismatched data can imply a minor loop that gives energy back. Its far tip then moves.
                double area = LoopArea(upper, lower),
                    weight = (Node(upper) + Node(upper - 1) - Node(lower + 1) - Node(lower)) / 2;
                rise = Math.Max(area < 0 ? rise + area / weight : rise, least);
            }
        }
    }
}
