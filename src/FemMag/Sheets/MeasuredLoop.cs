using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>One measured loop, freed of its offsets, its asymmetry and most of its noise.</summary>
internal sealed class MeasuredLoop
{
    private const int Cells = 100;

    // At the centres of equal cells from B = 0 to the tip.
    private readonly double[] middle = new double[Cells], halfWidth = new double[Cells];

    /// <param name="path">Points once round the loop, from any start and in either sense.</param>
    public MeasuredLoop(IReadOnlyList<LoopPoint> path, SourceLocation where = default)
    {
        int top = 0, bottom = 0;
        for (int i = 0; i < path.Count; i++)
        {
            top = path[i].B > path[top].B ? i : top;
            bottom = path[i].B < path[bottom].B ? i : bottom;
        }

        if (path.Count < 6 || !(path[top].B > 0 && path[bottom].B < 0 && Math.Abs(path[top].B / path[bottom].B + 1) < 0.25))
        {
            throw new InputException(
                where, "a loop of dc_loops needs at least 6 points, and must swing equally to both signs of B.");
        }

        Amplitude = (path[top].B - path[bottom].B) / 2;
        double[] rising = CellMeans(path, bottom, top), falling = CellMeans(path, top, bottom);
        for (int k = 0; k < Cells; k++)
        {
            int above = Cells + k, below = Cells - 1 - k;
            middle[k] = (rising[above] + falling[above] - rising[below] - falling[below]) / 4;
            halfWidth[k] = (rising[above] - falling[above] + rising[below] - falling[below]) / 4;
        }

        double sum = halfWidth.Sum();
        Area = 4 * Math.Abs(sum) * Amplitude / Cells;
        if (!(Area > 0) || Math.Abs(sum) < 0.5 * halfWidth.Sum(Math.Abs) || Math.Abs(sum) > 2 * middle[^1] * Cells)
        {
            throw new InputException(where,
                $"the loop of dc_loops that reaches {Amplitude:G3} T has no clear area. List it in order round the loop.");
        }

        for (int k = 0; k < Cells; k++)
        {
            halfWidth[k] *= Math.Sign(sum);
        }
    }

    /// <summary>The tip's flux density [T].</summary>
    public double Amplitude { get; }

    /// <summary>[J/m³]</summary>
    public double Area { get; }

    /// <summary>The mean of the two branches [A/m], for 0 ≤ b ≤ <see cref="Amplitude"/>.</summary>
    public double Middle(double b)
    {
        double position = b / Amplitude * Cells - 0.5;
        int k = Math.Min((int)position, Cells - 2);
        return position < 0 ? middle[0] * (2 * position + 1) : middle[k] + (position - k) * (middle[k + 1] - middle[k]);
    }

    /// <summary>
    /// Half the distance between the branches, over <paramref name="shape"/> of B/Amplitude. Both are averaged over a few cells,
    /// since in saturation a little noise in B is much noise in H.
    /// </summary>
    public Func<double, double> WidthOver(Func<double, double> shape)
    {
        const int Reach = 4;
        double[] shapes = [.. Enumerable.Range(0, Cells).Select(k => shape((k + 0.5) / Cells))], ratios = new double[Cells + 1];
        for (int k = 0; k <= Cells; k++)
        {
            double width = 0, reference = 0;
            for (int i = k - Reach; i < Math.Min(k + Reach, Cells); i++)
            {
                width += halfWidth[i < 0 ? -1 - i : i];
                reference += shapes[i < 0 ? -1 - i : i];
            }

            ratios[k] = Math.Max(width / reference, 0.02 * Area / (4 * Amplitude));
        }

        return b =>
        {
            double position = Math.Min(Math.Abs(b) / Amplitude, 1) * Cells;
            int k = Math.Min((int)position, Cells - 1);
            return ratios[k] + (position - k) * (ratios[k + 1] - ratios[k]);
        };
    }

    /// <summary>
    /// The area [J/m³] expected of a smaller symmetric loop: this loop's between ±b, narrowed as b^0.6. That makes Steinmetz's
    /// b^1.6 of a loop of even width. The narrowing starts where the loop has all but closed, however far its tips go on.
    /// </summary>
    public double InnerArea(double b)
    {
        double cell = Amplitude / Cells, inside = 0, rounded = 0, enclosed = 0, closes = cell;
        for (int k = 0; k < Cells; k++)
        {
            double strip = 4 * Math.Max(halfWidth[k], 0.02 * Area / (4 * Amplitude)) * cell;
            inside += strip * Math.Clamp(b / cell - k, 0, 1);
            rounded += (k + 0.5) * cell < b
                ? strip * LoopFamily.Even((k + 0.5) * cell / b, b) / LoopFamily.Even((k + 0.5) / Cells, Amplitude)
                : 0;
            closes = enclosed < 0.95 * Area ? (k + 1) * cell : closes;
            enclosed += strip;
        }

        // The smaller loop's own tips round off some of that strip, and it must still lie inside this one.
        return Area / enclosed * Math.Min(inside * Math.Pow(b / closes, 0.6), rounded);
    }

    // ∫H dB over each cell, divided by ∫dB. A step backward cancels itself, so noise needs no sorting and the area is kept.
    private double[] CellMeans(IReadOnlyList<LoopPoint> path, int from, int to)
    {
        double[] means = new double[2 * Cells];
        double lowest = Math.Min(path[from].B, path[to].B), sense = Math.Sign(path[to].B - path[from].B);
        for (int i = from; i != to; i = (i + 1) % path.Count)
        {
            LoopPoint p = path[i], q = path[(i + 1) % path.Count];
            double start = (p.B - lowest) / Amplitude * Cells, end = (q.B - lowest) / Amplitude * Cells;
            for (int k = (int)Math.Min(start, end); k < Math.Min(Math.Max(start, end), 2 * Cells) && start != end; k++)
            {
                double enters = Math.Clamp(start, k, k + 1), leaves = Math.Clamp(end, k, k + 1);
                means[k] += sense * (leaves - enters) * (p.H + (q.H - p.H) * ((enters + leaves) / 2 - start) / (end - start));
            }
        }

        return means;
    }
}
