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

    // The excess term's ν_i grows without bound as a harmonic vanishes. Below this share of the peak it levels off,
    // which costs about a millionth of the loss.
    private const double SmallestHarmonic = 3e-5;

    // The first Newton step starts from B = 0, where ν_i is undefined, with that of a typical alternating flux.
    private static readonly Phasor2 Typical = new(new Vec2(1, 0), default(Vec2));

    private readonly TimeSampler sampler = new(harmonics, 4 * harmonics.Highest + 16);

    public override int StateSize => harmonics.Count * 13;

    public override void Add(ReadOnlySpan<Phasor2> b, ReadOnlySpan<Phasor2> steelB, double permeability, Span<Phasor2> h, Span<double> state)
    {
        Span<Term> terms = MemoryMarshal.Cast<double, Term>(state[..StateSize]);
        terms.Clear();
        var path = FluxPath.Of(harmonics, sampler, steelB);
        FluxLocus locus = path.Locus(permeability);
        int first = harmonics.Fundamental;
        if (locus.Peak < 1e-100)
        {
            for (int n = first; n < b.Length; n++)
            {
                terms[n].Lag = Ripple(new(1, 0, 0, Physics.Mu0), Typical, Frequency(n)).Xx;
            }

            terms[first].Lag += Lag(formula.Hysteresis(new(1, 0, 0, Physics.Mu0), harmonics.Frequency), first, 1);
            return;
        }

        double dynamic = 0;
        for (int n = b.Length - 1; n >= first; n--)
        {
            dynamic = AddDynamic(locus, n, b[n], steelB[n], ref terms[n]);
        }

        AddHysteresis(path, locus, steelB[first], dynamic, terms);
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
        Phasor2 steel = stacking.InSteel(b), lifted = Lifted(steel, Math.Max(locus.Peak, 1e-9));
        double stackShare = b.NormSquared > 0 ? b.NormSquared / steel.NormSquared : stacking.Fill * stacking.Fill;
        return Tensor2.Isotropic(stacking.Fill * density * Dynamic(locus, lifted, frequency) / (Math.PI * frequency * stackShare * lifted.NormSquared));
    }

    // Returns the loss that the harmonic dissipates [W/kg].
    private double AddDynamic(in FluxLocus locus, int n, in Phasor2 b, in Phasor2 steelB, ref Term term)
    {
        Phasor2 lifted = Lifted(steelB, locus.Peak);
        double size = b.NormSquared, share = steelB.NormSquared / lifted.NormSquared, loss = Dynamic(locus, lifted, Frequency(n));
        term.B = b;
        if (share < 1e-12 || size == 0 || loss == 0)
        {
            term.Lag = Lag(loss, n, stacking.Fill * stacking.Fill * lifted.NormSquared);
            return 0;
        }

        // The formulas see a harmonic only through its squared sizes along and across the rolling direction.
        double whole = lifted.NormSquared, along = lifted.Re.X * lifted.Re.X + lifted.Im.X * lifted.Im.X, across = Math.Max(0, whole - along);
        double lag = Lag(share * loss, n, size);
        double Slope(in FluxLocus at, double x, double y) => 2 * share * lag / size
            * ((Dynamic(at, new(new Vec2(Math.Sqrt(x), Math.Sqrt(y)), default(Vec2)), Frequency(n)) / loss - 1) / Nudge - 1);
        var slopes = new Tensor2(Slope(locus, along + Nudge * whole, across), 0, Slope(locus, along, across + Nudge * whole));
        (term.Lag, term.OwnGradient) = (lag, new(slopes * b.Re, slopes * b.Im));
        return share * loss;
    }

    private void AddHysteresis(in FluxPath path, in FluxLocus locus, in Phasor2 steelB, double dynamic, Span<Term> terms)
    {
        int first = harmonics.Fundamental;
        ref Term fundamental = ref terms[first];
        double hysteresis = formula.Hysteresis(locus, harmonics.Frequency), size = fundamental.B.NormSquared;

        // Where the flux is nearly all harmonics, as in a return limb, the fundamental cannot carry the loop: all share it.
        double strength = steelB.NormSquared / (0.04 * locus.Peak * locus.Peak);
        double carried = terms.Length - first == 1 ? 1 : 1 - 1 / (1 + strength * strength * (strength * strength));
        if (carried < 1)
        {
            ShareHysteresis((1 - carried) * hysteresis, terms);
        }

        if (carried == 0 || size == 0)
        {
            return;
        }

        double perLoss = Lag(1, first, size), total = carried * hysteresis + dynamic;
        fundamental.Lag += perLoss * carried * hysteresis;
        fundamental.OwnGradient -= 2 * perLoss * carried * hysteresis / size * fundamental.B;

        // How the fundamental's loss moves with the direction, size and roundness of the whole path.
        double Slope(in FluxLocus moved, in Phasor2 b) => perLoss / Nudge
            * (carried * formula.Hysteresis(moved, harmonics.Frequency) + Dynamic(moved, b, harmonics.Frequency) - total);
        if (strength < 1)
        {
            return;
        }

        Phasor2 lifted = Lifted(steelB, locus.Peak);
        total = carried * hysteresis + dynamic * lifted.NormSquared / steelB.NormSquared;
        double byAngle = Slope(locus with { Theta = locus.Theta + Nudge }, lifted) / locus.Peak;
        double byPeak = Slope(locus with { Peak = locus.Peak * (1 + Nudge) }, lifted) / locus.Peak;
        double byNearest = Slope(locus with { Circularity = locus.Circularity + Nudge }, lifted) / locus.Peak;
        Vec2 outward = path.Farthest.B / locus.Peak, inward = locus.Circularity > 1e-12 ? path.Nearest.B / path.Nearest.B.Length : default;

        // A change of B also moves the instant of the peak, which turns it further along the path.
        double byInstant = path.Farthest.Bend < 0 ? -byAngle * outward.Cross(path.Farthest.Rate) / path.Farthest.Bend : 0;
        Vec2 atFarthest = stacking.InSteel(
            (byPeak - locus.Circularity * byNearest) * outward + byAngle * outward.Perpendicular + byInstant * path.Farthest.Rate);
        Vec2 rateAtFarthest = stacking.InSteel(byInstant * path.Farthest.B);
        Vec2 atNearest = stacking.InSteel(byNearest * inward);
        PhaseWalk farthest = new(path.Farthest.Phase), nearest = new(path.Nearest.Phase);
        for (int n = first; n < terms.Length; n++)
        {
            Vec2 far = farthest.To(harmonics.Orders[n]), near = nearest.To(harmonics.Orders[n]);
            terms[n].PathGradient = new(
                far.X * atFarthest + near.X * atNearest - harmonics.Orders[n] * far.Y * rateAtFarthest,
                -far.Y * atFarthest - near.Y * atNearest - harmonics.Orders[n] * far.X * rateAtFarthest);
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

    private static Phasor2 Lifted(in Phasor2 b, double peak)
    {
        double floor = SmallestHarmonic * peak, size = b.NormSquared;
        return size > 1e-12 * floor * floor ? Math.Sqrt(1 + floor * floor / size) * b : floor * Typical;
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
