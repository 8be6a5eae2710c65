using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>An E&amp;S table at one frequency: a spline of the <see cref="AxisField"/> over B_max, θ and α.</summary>
internal sealed class EsLaw : IPhasorLaw
{
    // Each node holds its value and all mixed first derivatives, at these offsets.
    private const int WithAngle = 1, WithRatio = 2, WithB = 4, PerNode = 8;

    // A circle has no θ, so it is evaluated as an ellipse this much flatter.
    private const double Roundness = 1e-8;

    private readonly CubicAxis levels, ratios;
    private readonly AngleAxis angles;
    private readonly Vector256<double>[][] nodes;
    private readonly Steepening saturation;
    private readonly PhasorTangent atZero;

    public EsLaw(EsCoverage coverage, double frequency)
    {
        var grid = new EsGridBuilder(coverage, 2 * Math.PI * frequency);
        levels = new([.. grid.Levels.Select(level => level.BMax)]);
        angles = new(Array.ConvertAll(grid.Angles, theta => 2 * theta));
        ratios = new(grid.Ratios);
        saturation = grid.Saturation;
        nodes = [.. grid.Levels.Select(WithDerivatives)];
        Phasor2 x = Evaluate(new(1e-9, 0), out _), y = Evaluate(new(0, 1e-9), out _);
        atZero = new(1e9 * x, 1e9 * y, 1e9 * x.TimesJ, 1e9 * y.TimesJ);
    }

    public bool IsLinear => false;

    // Code that uses Vector256 is not precompiled, and would run unoptimised for most of a short solve.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent)
    {
        if (!(b.NormSquared is > 1e-200 and < 1e200))
        {
            tangent = atZero;
            return atZero.Apply(b);
        }

        // The ellipse is two counter-rotating circles, B = P·(1, −j) + N·(1, j), whose radii add on the major axis.
        (double forward, Complex forwardPhase) = Polar((b.Re.X - b.Im.Y) / 2, (b.Im.X + b.Re.Y) / 2);
        (double backward, Complex backwardPhase) = Polar((b.Re.X + b.Im.Y) / 2, (b.Im.X - b.Re.Y) / 2);
        (forward, backward) = (Math.Max(forward, Roundness * backward), Math.Max(backward, Roundness * forward));
        double bMax = forward + backward, alpha = (forward - backward) / bMax;
        Sample field = Interpolate(bMax, (forwardPhase * Complex.Conjugate(backwardPhase)).Phase, alpha);
        if (bMax > saturation.StartB)
        {
            var added = saturation.At(bMax, alpha);
            field = new(field.Value + added.Value, field.ByB + added.ByB, field.ByAngle, field.ByRatio + added.ByRatio);
        }

        // H has a circle for each circle of B: B_max·p in the phase of P, and B_max·n in the phase of N.
        Circles h = Circles.Of(field.Value, alpha), byB = h + bMax * Circles.Of(field.ByB, alpha);
        Circles byAngle = bMax * Circles.Of(field.ByAngle, alpha);
        Circles byRatio = Circles.Of(field.ByRatio, alpha) + Circles.ByRatio(field.Value, alpha, h);
        h = bMax * h;
        Phasor2 Turn(Circles c) => c.ToPhasor(forwardPhase, backwardPhase);

        // The change of H with each circle's radius, and with a step along its rim.
        Phasor2 growP = Turn(byB + (1 - alpha) * byRatio), growN = Turn(byB + -(1 + alpha) * byRatio);
        Phasor2 spinP = 1 / forward * Turn(byAngle + new Circles(Complex.ImaginaryOne * h.P, 0));
        Phasor2 spinN = 1 / backward * Turn(-1 * byAngle + new Circles(0, Complex.ImaginaryOne * h.N));
        Phasor2 reP = forwardPhase.Real * growP - forwardPhase.Imaginary * spinP;
        Phasor2 imP = forwardPhase.Imaginary * growP + forwardPhase.Real * spinP;
        Phasor2 reN = backwardPhase.Real * growN - backwardPhase.Imaginary * spinN;
        Phasor2 imN = backwardPhase.Imaginary * growN + backwardPhase.Real * spinN;
        tangent = new(0.5 * (reP + reN), 0.5 * (imP - imN), 0.5 * (imP + imN), 0.5 * (reN - reP));
        return Turn(h);
    }

    private static (double Radius, Complex Phase) Polar(double re, double im)
    {
        double radius = Math.Sqrt(re * re + im * im);
        return (radius, radius > 1e-150 ? new(re / radius, im / radius) : Complex.One);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sample Interpolate(double bMax, double doubledAngle, double alpha)
    {
        double inside = Math.Clamp(bMax, levels.Nodes[0], levels.Nodes[^1]);
        HermiteWeights b = levels.At(inside), angle = angles.At(doubledAngle + (doubledAngle < 0 ? Math.Tau : 0)),
        ratio = ratios.At(alpha);
        Vector256<double> value = default, byB = default, byAngle = default, byRatio = default;
        for (int i = 0; i < 4; i++)
        {
            Vector256<double>[] level = nodes[i < 2 ? b.Start : b.End];
            Vector256<double> sum = default, sumByAngle = default, sumByRatio = default;
            for (int k = 0; k < 4; k++)
            {
                int ring = (k < 2 ? ratio.Start : ratio.End) * angles.Nodes.Length * PerNode + (i & 1) * WithB
                    + (k & 1) * WithRatio;
                int start = ring + angle.Start * PerNode, end = ring + angle.End * PerNode;
                Vector256<double> along = Blend(angle.Value, level, start, end);
                sum += ratio.Value[k] * along;
                sumByRatio += ratio.Slope[k] * along;
                sumByAngle += ratio.Value[k] * Blend(angle.Slope, level, start, end);
            }

            value += b.Value[i] * sum;
            byB += b.Slope[i] * sum;
            byAngle += b.Value[i] * sumByAngle;
            byRatio += b.Value[i] * sumByRatio;
        }

        if (bMax <= inside)
        {
            return new(value, byB, byAngle, byRatio);
        }

        // Past the last level H rises with the mean slope alone. Only ν_i is still held.
        double share = inside / bMax;
        Vector256<double> kept = Vector256.Create(share, 1, share, share),
        straight = AxisField.Isotropic(saturation.StartSlope, alpha);
        return new(kept * value + (1 - share) * straight, (share / bMax * (straight - value)).WithElement(1, 0), kept * byAngle,
            kept * byRatio + Vector256.Create((1 - share) * saturation.StartSlope * 2 * alpha, 0, 0, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Blend(Vector256<double> weights, Vector256<double>[] level, int start, int end) =>
        weights[0] * level[start] + weights[1] * level[start + WithAngle] + weights[2] * level[end]
            + weights[3] * level[end + WithAngle];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector256<double>[] WithDerivatives(EsLevel level)
    {
        int ring = angles.Nodes.Length * PerNode;
        var filled = new Vector256<double>[level.Values.Length * PerNode];
        for (int node = 0; node < level.Values.Length; node++)
        {
            filled[node * PerNode] = level.Values[node];
            filled[node * PerNode + WithB] = level.Slopes[node];
        }

        for (int first = 0; first < ring; first += WithB)
        {
            Differentiate(ratios, filled, first, ring, WithRatio);
        }

        for (int first = 0; first < filled.Length; first += ring)
        {
            for (int part = 0; part < PerNode; part += WithRatio)
            {
                Differentiate(angles, filled, first + part, PerNode, WithAngle);
            }
        }

        return filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Differentiate(HermiteAxis axis, Vector256<double>[] level, int first, int stride, int offset)
    {
        var line = new Vector256<double>[axis.Nodes.Length];
        for (int i = 0; i < line.Length; i++)
        {
            line[i] = level[first + i * stride];
        }

        Vector256<double>[] slopes = axis.Slopes(line);
        for (int i = 0; i < line.Length; i++)
        {
            level[first + i * stride + offset] = slopes[i];
        }
    }

    /// <summary>An <see cref="AxisField"/> and its derivatives with B_max, 2θ and α.</summary>
    private readonly record struct Sample(Vector256<double> Value, Vector256<double> ByB, Vector256<double> ByAngle,
        Vector256<double> ByRatio);

    /// <summary>A vector's forward and backward circles, each relative to the phase of that circle of B.</summary>
    private readonly record struct Circles(Complex P, Complex N)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Circles Of(Vector256<double> field, double alpha)
        {
            Complex s = new(field[0], field[1]), jt = new(-field[3], field[2]);
            return 0.5 / (1 + alpha * alpha) * new Circles(
                (1 + alpha) * s + (1 - alpha) * jt, (1 - alpha) * s - (1 + alpha) * jt);
        }

        /// <summary>The derivative with α of <paramref name="circles"/> = Of(field, α), for a constant field.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Circles ByRatio(Vector256<double> field, double alpha, Circles circles)
        {
            Complex s = new(field[0], field[1]), jt = new(-field[3], field[2]);
            return 1 / (1 + alpha * alpha) * (0.5 * new Circles(s - jt, -s - jt) + -2 * alpha * circles);
        }

        public Phasor2 ToPhasor(Complex forwardPhase, Complex backwardPhase)
        {
            Complex p = P * forwardPhase, n = N * backwardPhase;
            return new(
                new Vec2(p.Real + n.Real, p.Imaginary - n.Imaginary), new Vec2(p.Imaginary + n.Imaginary, n.Real - p.Real));
        }

        public static Circles operator +(Circles a, Circles b) => new(a.P + b.P, a.N + b.N);
        public static Circles operator *(double s, Circles a) => new(s * a.P, s * a.N);
    }
}
