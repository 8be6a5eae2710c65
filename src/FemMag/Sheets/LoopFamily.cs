namespace FemMag.Sheets;

/// <summary>
/// Makes the symmetric loops at every amplitude from whatever is known of a steel, and so identifies its
/// <see cref="Hysteresis"/>. A rising branch is Reversible(B) + T·φ(B/a), with φ(x) = 1 − 2·((1 − x)/2)^k. The tip field T
/// follows from the loop's area, and the reversible curve from the tips, which lie on the B-H curve. The largest measured loop
/// replaces the even T by one that varies with B, and smaller ones are met by interpolating their departures from this form.
/// </summary>
internal sealed class LoopFamily
{
    // Closer at low flux density, where the loss changes by a large factor in a small step.
    private static readonly int[] LowNodes = [0, 2, 4, 7, 10, 15, 20, 30, 40, 50, 65, 80, 100, 125, 150, 175, 200, 230, 265];

    private readonly OddCurve curve;
    private readonly MeasuredLoop[] loops;
    private readonly Func<double, double>[] widths;
    private readonly Func<double, double> evenWidth;
    private readonly double[] nodes;
    private readonly bool trustCurve;

    /// <param name="curve">The tips of the symmetric loops.</param>
    /// <param name="loops">By rising amplitude; there may be none.</param>
    public LoopFamily(OddCurve curve, MeasuredLoop[] loops)
    {
        (this.curve, this.loops) = (curve, loops);

        // Tips lie well off the middle line of a larger loop. A curve that does not was drawn from that line.
        trustCurve = loops is [.., var major]
            && curve.At(major.Amplitude / 3) - major.Middle(major.Amplitude / 3) > 0.2 * major.Area / (4 * major.Amplitude);
        widths = [.. loops.Select(loop => loop.WidthOver(x => Even(x, loop.Amplitude)))];
        evenWidth = widths.LastOrDefault(_ => 1);
        double top = Math.Clamp(loops.Length > 0 ? loops[^1].Amplitude : 0, 2, 2.5);
        nodes = [.. LowNodes.Select(mT => mT / 1000.0),
            .. Enumerable.Range(6, (int)Math.Ceiling(top * 20) - 5).Select(i => i / 20.0)];
    }

    /// <param name="area">The area [J/m³] of the symmetric loop of each amplitude.</param>
    public Hysteresis Identify(AmplitudeCurve area)
    {
        // A curve and losses from different specimens can ask for a branch that leans backward. This caps the permeability on any
        // branch at five times the highest of a loop's tip.
        double leastSlope = 0.2 * nodes.Skip(1).Min(b => Math.Max(curve.At(b), TipField(b, area)) / b);
        OddCurve reversible = loops.Length > 0 ? new(MeasuredReversible, leastSlope) : SynthesisedReversible(area, leastSlope);
        double[] wanted = Array.ConvertAll(nodes, area.At), asked = [.. wanted];
        for (int attempt = 1; ; attempt++)
        {
            double[][] rising =
                [[0], .. Enumerable.Range(1, nodes.Length - 1).Select(m => RisingBranch(m, asked[m], reversible))];
            var hysteresis = new Hysteresis(reversible, nodes, rising, leastSlope);

            // Keeping every path monotone and passive moves some loops. They ask for what that cost them, to keep their areas.
            double[] ratios = [.. nodes.Select((b, m) => m < 2 ? 1 : wanted[m] / Math.Max(hysteresis.Area(b), 0.5 * wanted[m]))];
            if (attempt == 3 || ratios.All(ratio => Math.Abs(ratio - 1) < 0.005))
            {
                return hysteresis;
            }

            asked = [.. asked.Zip(ratios, (was, ratio) => was * Math.Max(ratio, 0.5))];
        }
    }

    /// <summary>The even part of φ: the width of a loop at x = B/a, which closes at its tips.</summary>
    public static double Even(double x, double amplitude) => (Shape(x, amplitude) + Shape(-x, amplitude)) / 2;

    // k = 2 is Rayleigh's parabola, right for small loops. Larger loops have all but turned 0.5 T after their tip.
    private static double Squareness(double amplitude) => 2 + 6 * amplitude;

    private static double Shape(double x, double amplitude) => 1 - 2 * Math.Pow((1 - x) / 2, Squareness(amplitude));

    private static double Odd(double x, double amplitude) => (Shape(x, amplitude) - Shape(-x, amplitude)) / 2;

    private static double TipField(double amplitude, AmplitudeCurve area) =>
        area.At(amplitude) / (4 * amplitude) * (Squareness(amplitude) + 1) / (Squareness(amplitude) - 1);

    // The B-H curve less the tip field. Its low permeability near the origin belongs to small loops alone, and would put a kink
    // into large ones, so the tangent from the origin takes its place there.
    private OddCurve SynthesisedReversible(AmplitudeCurve area, double leastSlope)
    {
        double Untipped(double b) => curve.At(b) - TipField(Math.Min(b, nodes[^1]), area);
        double touches = nodes.Skip(1).MinBy(b => Untipped(b) / b), slope = Untipped(touches) / touches;
        return new(b => b < touches ? slope * b : Untipped(b), 1.25 * leastSlope);
    }

    // From the largest loop, and past its tip in step with the B-H curve.
    private double MeasuredReversible(double b)
    {
        MeasuredLoop major = loops[^1];
        double inside = Math.Min(b, major.Amplitude);
        return major.Middle(inside) - ShapeLean(inside, major.Amplitude) + curve.At(b) - curve.At(inside);
    }

    private double[] RisingBranch(int tip, double area, OddCurve reversible)
    {
        // Inside the smallest loop of a family, its shape is kept and only its size falls.
        double amplitude = nodes[tip], like = loops.Length > 1 ? Math.Max(amplitude, loops[0].Amplitude) : amplitude;
        double enclosed = 0;
        var halves = new (double Width, double Lean)[tip + 1];
        for (int j = 0; j <= tip; j++)
        {
            double x = nodes[j] / amplitude, usual = ShapeWidth(x * like, like);
            (double width, double lean) = Departure(x, like, reversible);
            halves[j] = (Math.Max(usual + width, 0.01 * usual), ShapeLean(x * like, like) + lean);
            enclosed += j > 0 ? 2 * (halves[j].Width + halves[j - 1].Width) * (nodes[j] - nodes[j - 1]) : 0;
        }

        double scale = area / enclosed, lift = Lift(amplitude, scale * halves[tip].Lean, reversible);
        double[] branch = new double[2 * tip + 1];
        for (int j = -tip; j <= tip; j++)
        {
            (double width, double lean) = halves[Math.Abs(j)];
            branch[tip + j] = scale * width + Math.Sign(j) * (scale * lean + lift * nodes[Math.Abs(j)] / amplitude);
        }

        return branch;
    }

    // The even and the odd part of T·φ: half the distance between the branches, and their mean.
    private double ShapeWidth(double b, double amplitude) => evenWidth(b) * Even(b / amplitude, amplitude);

    private double ShapeLean(double b, double amplitude) => evenWidth(b) * Odd(b / amplitude, amplitude);

    // How the measured loops on either side of an amplitude depart from T·φ, at the same B/a. The largest gave T.
    private (double Width, double Lean) Departure(double x, double amplitude, OddCurve reversible)
    {
        (double width, double lean) = (0, 0);
        for (int i = 0; i < loops.Length - 1; i++)
        {
            double own = loops[i].Amplitude, below = i > 0 ? loops[i - 1].Amplitude : 0, above = loops[i + 1].Amplitude;
            double b = x * own;
            double share = amplitude < own ? (amplitude - below) / (own - below) : (above - amplitude) / (above - own);
            if (share > 0)
            {
                width += share * (widths[i](b) * Even(x, own) - ShapeWidth(b, own));
                lean += share * (loops[i].Middle(b) - reversible.At(b) - ShapeLean(b, own));
            }
        }

        return (width, lean);
    }

    // What a loop's tip lacks to reach the B-H curve. It is added in proportion to B, which adds no area.
    // Measured loops outrank the curve, so it fades as the smallest of them is neared.
    private double Lift(double amplitude, double tipField, OddCurve reversible)
    {
        double shortfall = curve.At(amplitude) - reversible.At(amplitude) - tipField;
        if (loops.Length == 0)
        {
            return Math.Max(shortfall, 0);
        }

        double weight = trustCurve ? Math.Max(1 - Math.Pow(amplitude / loops[0].Amplitude, 4), 0) : 0;
        return weight * Math.Clamp(shortfall, -Math.Abs(tipField) / 3, Math.Abs(tipField));
    }
}
