namespace FemMag.Sheets;

/// <summary>
/// Makes the symmetric loops at every amplitude from whatever is known of a steel, and so identifies its <see cref="Hysteresis"/>.
/// A rising branch is Reversible(B) + T·φ(B/a), with φ(x) = 1 − 2·((1 − x)/2)^k. The tip field T follows from the loop's area,
/// and the reversible curve from the tips, which lie on the B-H curve. Measured loops replace the even width T by their own.
/// </summary>
internal sealed class LoopFamily
{
    // Closer at low flux density, where the loss changes by a large factor in a small step.
    private static readonly int[] LowNodes = [0, 2, 4, 7, 10, 15, 20, 30, 40, 50, 65, 80, 100, 125, 150, 175, 200, 230, 265];

    private readonly OddCurve curve;
    private readonly MeasuredLoop[] loops;
    private readonly Func<double, double>[] widths;
    private readonly double[] nodes;
    private readonly double leastSlope;
    private readonly bool trustCurve;

    /// <param name="curve">The tips of the symmetric loops.</param>
    /// <param name="loops">By rising amplitude; there may be none.</param>
    public LoopFamily(OddCurve curve, MeasuredLoop[] loops)
    {
        (this.curve, this.loops) = (curve, loops);

        // Tips lie well off the middle line of a larger loop. A curve that does not was drawn from that line, and tells nothing new.
        trustCurve = loops is [.., var major]
            && curve.At(major.Amplitude / 3) - major.Middle(major.Amplitude / 3) > 0.2 * major.Area / (4 * major.Amplitude);
        widths = [.. loops.Select(loop => loop.WidthOver(x => Even(x, loop.Amplitude)))];
        double top = Math.Clamp(loops.Length > 0 ? loops[^1].Amplitude : 0, 2, 2.5);
        nodes = [.. LowNodes.Select(mT => mT / 1000.0), .. Enumerable.Range(6, (int)Math.Ceiling(top * 20) - 5).Select(i => i / 20.0)];

        // A curve and losses from different specimens can ask for a branch that leans backward. This caps its permeability.
        leastSlope = 0.2 * curve.LeastReluctivity;
    }

    /// <param name="area">The area [J/m³] of the symmetric loop of each amplitude.</param>
    public Hysteresis Identify(AmplitudeCurve area)
    {
        OddCurve reversible = loops.Length > 0
            ? new(MeasuredReversible, leastSlope)
            : new(b => curve.At(b) - TipField(Math.Min(b, nodes[^1]), area), 1.25 * leastSlope);
        double[][] rising = [[0], .. Enumerable.Range(1, nodes.Length - 1).Select(m => RisingBranch(m, area.At(nodes[m]), reversible))];
        return new(reversible, nodes, rising, leastSlope);
    }

    // k = 2 is Rayleigh's parabola, right for small loops. Larger loops have all but turned 0.5 T after their tip.
    private static double Squareness(double amplitude) => 2 + 6 * amplitude;

    private static double Shape(double x, double amplitude) => 1 - 2 * Math.Pow((1 - x) / 2, Squareness(amplitude));

    private static double Even(double x, double amplitude) => (Shape(x, amplitude) + Shape(-x, amplitude)) / 2;

    private static double Odd(double x, double amplitude) => (Shape(x, amplitude) - Shape(-x, amplitude)) / 2;

    private static double TipField(double amplitude, AmplitudeCurve area) =>
        area.At(amplitude) / (4 * amplitude) * (Squareness(amplitude) + 1) / (Squareness(amplitude) - 1);

    // From the largest loop, and past its tip in step with the B-H curve.
    private double MeasuredReversible(double b)
    {
        MeasuredLoop major = loops[^1];
        double inside = Math.Min(b, major.Amplitude);
        return major.Middle(inside) - widths[^1](inside) * Odd(inside / major.Amplitude, major.Amplitude) + curve.At(b) - curve.At(inside);
    }

    private double[] RisingBranch(int tip, double area, OddCurve reversible)
    {
        double amplitude = nodes[tip], enclosed = 0;
        double[] branch = new double[2 * tip + 1];
        for (int j = -tip; j <= tip; j++)
        {
            branch[tip + j] = Width(Node(j), amplitude) * Shape(Node(j) / amplitude, amplitude);
            enclosed += j > -tip ? (branch[tip + j] + branch[tip + j - 1]) * (Node(j) - Node(j - 1)) : 0;
        }

        double scale = area / enclosed, tipField = scale * branch[^1];
        for (int j = -tip; j <= tip; j++)
        {
            double lean = loops.Length > 0 ? Lean(nodes[Math.Abs(j)] / amplitude, amplitude, tipField, reversible) : 0;
            branch[tip + j] = scale * branch[tip + j] + Math.Sign(j) * lean;
        }

        return branch;
    }

    private double Node(int j) => Math.CopySign(nodes[Math.Abs(j)], j);

    // The measured loops on either side of an amplitude, and the share of the larger.
    private (int Low, int High, double Share) Neighbours(double amplitude)
    {
        int high = Array.FindIndex(loops, loop => loop.Amplitude >= amplitude);
        return high < 0 ? (loops.Length - 1, loops.Length - 1, 0)
            : high == 0 ? (0, 0, 0)
            : (high - 1, high, (amplitude - loops[high - 1].Amplitude) / (loops[high].Amplitude - loops[high - 1].Amplitude));
    }

    private double Width(double b, double amplitude)
    {
        if (loops.Length == 0)
        {
            return 1;
        }

        (int low, int high, double share) = Neighbours(amplitude);
        return (1 - share) * widths[low](b) + share * widths[high](b);
    }

    // An odd field, which adds no area. It brings a loop's middle line onto those of the measured loops, and well inside the
    // smallest of them its tip toward the B-H curve.
    private double Lean(double x, double amplitude, double tipField, OddCurve reversible)
    {
        double OfLoop(int i) => loops[i].Middle(x * loops[i].Amplitude) - reversible.At(x * loops[i].Amplitude)
            - widths[i](x * loops[i].Amplitude) * Odd(x, loops[i].Amplitude);

        if (amplitude >= loops[0].Amplitude)
        {
            (int low, int high, double share) = Neighbours(amplitude);
            return (1 - share) * OfLoop(low) + share * OfLoop(high);
        }

        double near = Math.Pow(amplitude / loops[0].Amplitude, 4);
        double toCurve = Math.Clamp(curve.At(amplitude) - reversible.At(amplitude) - tipField, -tipField / 3, tipField / 3);
        return near * OfLoop(0) + (trustCurve ? (1 - near) * x * toCurve : 0);
    }
}
