using System.Runtime.InteropServices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>
/// Synthesises ν_i from a loss formula. Each harmonic gets the ν_i that dissipates its own eddy and excess terms, and
/// the fundamental also carries the hysteresis term.
/// </summary>
/// <param name="density">The steel's, times its building factor.</param>
internal sealed class FormulaDissipation(ILossModel formula, double density, Stacking stacking, Harmonics harmonics) : Dissipation
{
    private const double Nudge = 1e-6;

    // The excess term's ν_i grows without bound as a harmonic vanishes. Below this share of the peak it levels off, and the
    // fundamental carries the little loss that this leaves over. A ripple is solved alone, so it can be followed much further
    // down.
    private const double SmallestHarmonic = 2e-3;
    private const double SmallestRipple = 1e-6;

    // The first Newton step starts from B = 0, where ν_i is undefined, with that of a typical alternating flux.
    private static readonly Phasor2 Typical = new(new Vec2(1, 0), default(Vec2));

    private readonly TimeSampler sampler = new(harmonics, 4 * harmonics.Highest + 16);

    public override int StateSize => harmonics.Count * 13;

    public override void Add(
        ReadOnlySpan<Phasor2> b, ReadOnlySpan<Phasor2> steelB, double permeability, Span<Phasor2> h, Span<double> state)
    {
        Span<Term> terms = MemoryMarshal.Cast<double, Term>(state[..StateSize]);
        var path = FluxPath.Of(harmonics, sampler, steelB);
        FluxLocus locus = path.Locus(permeability);
        int first = harmonics.Fundamental;
        if (locus.Peak < 1e-100)
        {
            terms.Clear();
            for (int n = first; n < b.Length; n++)
            {
                terms[n].Lag = Ripple(new(1, 0, 0, Physics.Mu0), Typical, Frequency(n)).Xx;
            }

            terms[first].Lag += Lag(formula.Hysteresis(new(1, 0, 0, Physics.Mu0), harmonics.Frequency), first, 1);
            return;
        }

        double leftOver = 0;
        for (int n = first; n < b.Length; n++)
        {
            leftOver += SetDynamic(locus, n, b[n], steelB[n], ref terms[n]);
        }

        AddHysteresis(path, locus, steelB, leftOver, terms);
        for (int n = first; n < b.Length; n++)
        {
            h[n] += terms[n].Lag * b[n].TimesJ;
        }
    }

    public override void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh)
    {
        ReadOnlySpan<Term> terms = MemoryMarshal.Cast<double, Term>(state[..StateSize]);
        double byPath = 0;
        for (int n = harmonics.Fundamental; n < terms.Length; n++)
        {
            ref readonly Term term = ref terms[n];
            dh[n] += (term.Lag * db[n] + term.OwnGradient.Dot(db[n]) * term.B).TimesJ;
            byPath += term.PathGradient.Dot(db[n]);
        }

        dh[harmonics.Fundamental] += byPath * terms[harmonics.Fundamental].B.TimesJ;
    }

    public override Tensor2 MeanTangent(ReadOnlySpan<double> state, int harmonic) =>
        Tensor2.Isotropic(MemoryMarshal.Cast<double, Term>(state[..StateSize])[harmonic].Lag);

    public override Tensor2 Ripple(in FluxLocus locus, in Phasor2 b, double frequency)
    {
        Phasor2 steel = stacking.InSteel(b), lifted = Lifted(steel, SmallestRipple * Math.Max(locus.Peak, 1e-9));
        double stackShare = b.NormSquared > 0 ? b.NormSquared / steel.NormSquared : stacking.Fill * stacking.Fill;
        double loss = stacking.Fill * density * Dynamic(locus, lifted, frequency);
        return Tensor2.Isotropic(loss / (Math.PI * frequency * stackShare * lifted.NormSquared));
    }

    // Returns the part of the harmonic's loss [W/kg] that its own lag does not dissipate.
    private double SetDynamic(in FluxLocus locus, int n, in Phasor2 b, in Phasor2 steelB, ref Term term)
    {
        bool isFundamental = n == harmonics.Fundamental;
        double size = b.NormSquared, trust = isFundamental ? 1 : Agreement(b, term.B), frequency = Frequency(n);
        term = new() { B = b };

        // In saturation the steel has harmonics that the stack has not, so the lag goes by the stack's.
        Phasor2 nominal = stacking.InSteel(b);
        if (nominal.NormSquared < 1e-20 * locus.Peak * locus.Peak)
        {
            // A harmonic that is still zero has no field whatever its lag, so Newton starts from that of a likely size.
            double likely = 0.05 * locus.Peak / harmonics.Orders[n];
            term.Lag = Lag(Dynamic(locus, likely * Typical, frequency), n, Math.Pow(stacking.Fill * likely, 2));
            return Dynamic(locus, steelB, frequency);
        }

        Phasor2 lifted = Lifted(nominal, (isFundamental ? SmallestRipple : SmallestHarmonic) * locus.Peak);
        double whole = lifted.NormSquared, share = nominal.NormSquared / whole, loss = Dynamic(locus, lifted, frequency);
        if (loss == 0)
        {
            return 0;
        }

        // The formulas see a harmonic only through its squared sizes along and across the rolling direction.
        double lag = Lag(share * loss, n, size);
        double along = lifted.Re.X * lifted.Re.X + lifted.Im.X * lifted.Im.X, across = Math.Max(0, whole - along);
        double Slope(in FluxLocus at, double x, double y) => 2 * trust * share * lag / size
            * ((Dynamic(at, new(new Vec2(Math.Sqrt(x), Math.Sqrt(y)), default(Vec2)), frequency) / loss - 1) / Nudge - 1);
        var slopes = new Tensor2(Slope(locus, along + Nudge * whole, across), 0, Slope(locus, along, across + Nudge * whole));
        (term.Lag, term.OwnGradient) = (lag, new(slopes * b.Re, slopes * b.Im));
        return share > 1 - 1e-10 && nominal == steelB ? 0 : Dynamic(locus, steelB, frequency) - share * loss;
    }

    // The excess field goes like √B, on which Newton's method overshoots to the far side. So a harmonic's slope counts only as
    // far as the harmonic agrees with that of the last linearisation: 1 near convergence, and 0 gives the safe secant.
    private static double Agreement(in Phasor2 b, in Phasor2 last) =>
        b.Dot(last) / Math.Max(b.NormSquared, last.NormSquared) is > 0 and double agreement ? agreement : 0;

    private void AddHysteresis(
        in FluxPath path, in FluxLocus locus, ReadOnlySpan<Phasor2> steelB, double leftOver, Span<Term> terms)
    {
        int first = harmonics.Fundamental;
        ref Term fundamental = ref terms[first];
        double hysteresis = formula.Hysteresis(locus, harmonics.Frequency) + leftOver, size = fundamental.B.NormSquared;

        // Where the flux is nearly all harmonics, as in a return limb, the fundamental cannot carry the loop: all share it.
        double strength = steelB[first].NormSquared / (0.04 * locus.Peak * locus.Peak);
        double carried = terms.Length - first == 1 ? 1 : 1 - 1 / (1 + strength * strength * (strength * strength));
        if (carried < 1)
        {
            ShareHysteresis((1 - carried) * hysteresis, terms);
        }

        if (carried == 0 || size == 0)
        {
            return;
        }

        double perLoss = Lag(1, first, size);
        fundamental.Lag += perLoss * carried * hysteresis;
        fundamental.OwnGradient -= 2 * perLoss * carried * hysteresis / size * fundamental.B;
        if (strength >= 1)
        {
            FollowPath(path, locus, steelB, perLoss, carried, terms);
        }
    }

    // How the fundamental's lag moves with the size, roundness and direction of the whole path.
    private void FollowPath(
        in FluxPath path, in FluxLocus locus, ReadOnlySpan<Phasor2> steelB, double perLoss, double carried, Span<Term> terms)
    {
        Phasor2 fundamental = steelB[harmonics.Fundamental];
        double Loss(in FluxLocus at) =>
            carried * formula.Hysteresis(at, harmonics.Frequency) + Dynamic(at, fundamental, harmonics.Frequency);
        double loss = Loss(locus), scale = perLoss / Nudge;
        double byPeak = scale * (Loss(locus with { Peak = locus.Peak * (1 + Nudge) }) - loss) / locus.Peak;
        double byNearest = scale * (Loss(locus with { Circularity = locus.Circularity + Nudge }) - loss) / locus.Peak;
        double byAngle = scale * (Loss(locus with { Theta = locus.Theta + Nudge }) - loss);
        Vec2 atFarthest = stacking.InSteel((byPeak - locus.Circularity * byNearest) / locus.Peak * path.Farthest.B);
        Vec2 atNearest = locus.Circularity > 1e-12
            ? stacking.InSteel(byNearest / path.Nearest.B.Length * path.Nearest.B)
            : default;

        // A path with no major axis has no direction, so near one the derivative is held back.
        double stretch = path.Moment.Xx - path.Moment.Yy, shear = 2 * path.Moment.Xy;
        double least = 0.03 * (1.001 - locus.Circularity) * path.Moment.Trace;
        Tensor2 turning = byAngle / (stretch * stretch + shear * shear + least * least) * new Tensor2(-shear, stretch, shear);
        PhaseWalk farthest = new(path.Farthest.Phase), nearest = new(path.Nearest.Phase);
        for (int n = harmonics.Fundamental; n < terms.Length; n++)
        {
            Vec2 far = farthest.To(harmonics.Orders[n]), near = nearest.To(harmonics.Orders[n]);
            terms[n].PathGradient = new Phasor2(far.X * atFarthest + near.X * atNearest, -far.Y * atFarthest - near.Y * atNearest)
                + stacking.InSteel(new Phasor2(turning * steelB[n].Re, turning * steelB[n].Im));
        }
    }

    private void ShareHysteresis(double loss, Span<Term> terms)
    {
        double size = 0;
        for (int n = harmonics.Fundamental; n < terms.Length; n++)
        {
            size += harmonics.Orders[n] * terms[n].B.NormSquared;
        }

        for (int n = harmonics.Fundamental; n < terms.Length && size > 0; n++)
        {
            terms[n].Lag += Lag(loss, harmonics.Fundamental, size);
        }
    }

    private static Phasor2 Lifted(in Phasor2 b, double floor)
    {
        double size = b.NormSquared;
        return size > 1e-20 * floor * floor ? Math.Sqrt(1 + floor * floor / size) * b : floor * Typical;
    }

    private double Dynamic(in FluxLocus locus, in Phasor2 b, double frequency)
    {
        (double eddy, double excess) = formula.Dynamic(locus, b, frequency);
        return eddy + excess;
    }

    private double Frequency(int n) => harmonics.Frequency * harmonics.Orders[n];

    // ω·ν_i that dissipates a loss [W/kg] in a stack whose |B|² is size.
    private double Lag(double loss, int n, double size) => 2 * stacking.Fill * density * loss / (harmonics.Omega(n) * size);

    /// <summary>One harmonic's H = j·Lag·B. Its Lag changes with its own B, and the fundamental's with the whole path.</summary>
    private struct Term
    {
        public double Lag;
        public Phasor2 B;
        public Phasor2 OwnGradient;
        public Phasor2 PathGradient;
    }
}
