using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>A nonlinear law at one frequency. Its whole linearisation is one real 4×4 matrix.</summary>
internal abstract class SinusoidLaw(Stacking stacking) : PointLaw(stacking)
{
    protected static readonly PhasorTangent Identity = new(
        new(new Vec2(1, 0), default(Vec2)), new(new Vec2(0, 1), default(Vec2)),
        new(default, new Vec2(1, 0)), new(default, new Vec2(0, 1)));

    public sealed override int StateSize => 16;

    public sealed override void Evaluate(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<double> state) =>
        h[0] = Evaluate(b[0], out MemoryMarshal.Cast<double, PhasorTangent>(state)[0]);

    public sealed override void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh) =>
        dh[0] = MemoryMarshal.Cast<double, PhasorTangent>(state)[0].Apply(db[0]);

    /// <summary>The tangent's holomorphic part, which for a law in time is its time-averaged differential reluctivity.</summary>
    public sealed override ComplexTensor MeanTangent(ReadOnlySpan<double> state, int harmonic)
    {
        ref readonly PhasorTangent t = ref MemoryMarshal.Cast<double, PhasorTangent>(state)[0];
        Phasor2 x = 0.5 * (t.ReX - t.ImX.TimesJ), y = 0.5 * (t.ReY - t.ImY.TimesJ);
        var re = new Tensor2(x.Re.X, (x.Re.Y + y.Re.X) / 2, y.Re.Y);

        // Factorising without pivots needs a positive real part, which a noisy table may not give.
        double mean = (re.Xx + re.Yy) / 2, radius = new Vec2((re.Xx - re.Yy) / 2, re.Xy).Length;
        double lift = Math.Max(0, 1e-6 * (Math.Abs(mean) + radius) - (mean - radius));
        return new(re + Tensor2.Isotropic(lift), new(x.Im.X, (x.Im.Y + y.Im.X) / 2, y.Im.Y));
    }

    protected abstract Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent);
}

/// <summary>The E&amp;S coefficients of a law in time: harmonic balance with one harmonic.</summary>
[SkipLocalsInit]
internal sealed class SampledSinusoidLaw(TimeDomainLaw law) : SinusoidLaw(law.Stacking)
{
    public override Dissipation? Dissipation => law.Dissipation;

    public override Observation Observe(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB) =>
        law.Observe(b, h, steelB);

    protected override Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent)
    {
        Span<double> state = stackalloc double[law.StateSize];
        Phasor2 h = default;
        law.Evaluate(new(in b), new(ref h), state);
        tangent = new(
            Column(state, Identity.ReX), Column(state, Identity.ReY),
            Column(state, Identity.ImX), Column(state, Identity.ImY));
        return h;
    }

    private Phasor2 Column(ReadOnlySpan<double> state, in Phasor2 unit)
    {
        Phasor2 column = default;
        law.Apply(state, new(in unit), new(ref column));
        return column;
    }
}

/// <summary>An E&amp;S table in a stack.</summary>
internal sealed class TabulatedSinusoidLaw(IPhasorLaw table, double buildingFactor, Stacking stacking) : SinusoidLaw(stacking)
{
    private readonly bool isSolid = stacking.IsSolid;

    public override bool IsLossless => false;

    public override Observation Observe(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB)
    {
        Phasor2 steelH = SolveForSteel(b[0], out steelB[0], out _);
        h[0] = Stacking.Field(b[0], steelH);
        return new(h[0].Dot(b[0]) / 4, AmplitudePermeability(steelB[0], steelH));
    }

    protected override Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent)
    {
        Phasor2 steelH = SolveForSteel(b, out _, out tangent);
        if (isSolid)
        {
            return steelH;
        }

        PhasorTangent steel = tangent;
        Phasor2 Column(in Phasor2 unit) => Stacking.Field(unit, steel.Apply(SteelStep(steel, unit)));
        tangent = new(Column(Identity.ReX), Column(Identity.ReY), Column(Identity.ImX), Column(Identity.ImY));
        return Stacking.Field(b, steelH);
    }

    private Phasor2 SolveForSteel(in Phasor2 b, out Phasor2 steelB, out PhasorTangent tangent)
    {
        steelB = isSolid ? b : Stacking.InSteel(b);
        for (int pass = 0; ; pass++)
        {
            Phasor2 h = Built(steelB, out tangent);
            if (isSolid)
            {
                return h;
            }

            Phasor2 step = SteelStep(tangent, b - Stacking.FluxDensity(steelB, h));
            steelB += step;
            if (step.NormSquared <= 1e-12 * steelB.NormSquared || pass == 50)
            {
                return h + tangent.Apply(step);
            }
        }
    }

    // The change of B_steel that changes the stack's B by db. The steel's tangent lies between 0 and about ν0, so an
    // iteration centred on that range contracts whatever the fill.
    private Phasor2 SteelStep(in PhasorTangent tangent, in Phasor2 db)
    {
        double trace = tangent.ReX.Re.X + tangent.ReY.Re.Y + tangent.ImX.Im.X + tangent.ImY.Im.Y;
        double relaxation = 1 / (1 + Stacking.Air.X / Stacking.Steel.X * Math.Abs(trace) / 2);
        Phasor2 step = default;
        for (int i = 0; i < 200; i++)
        {
            Phasor2 change = relaxation * Stacking.InSteel(db - Stacking.FluxDensity(step, tangent.Apply(step)));
            step += change;
            if (change.NormSquared <= 1e-14 * step.NormSquared)
            {
                break;
            }
        }

        return step;
    }

    // The building factor adds a field in quadrature with B, which dissipates that much more than the table does.
    private Phasor2 Built(in Phasor2 b, out PhasorTangent tangent)
    {
        Phasor2 h = table.Evaluate(b, out tangent);
        double size = b.NormSquared;
        if (buildingFactor == 1 || size == 0)
        {
            return h;
        }

        Phasor2 at = b, rate = b.TimesJ;
        double lag = h.Dot(rate) / size;
        Phasor2 Column(in Phasor2 dh, in Phasor2 db) => dh + (buildingFactor - 1)
            * (lag * db.TimesJ + (dh.Dot(rate) + h.Dot(db.TimesJ) - 2 * lag * at.Dot(db)) / size * rate);
        tangent = new(
            Column(tangent.ReX, Identity.ReX), Column(tangent.ReY, Identity.ReY),
            Column(tangent.ImX, Identity.ImX), Column(tangent.ImY, Identity.ImY));
        return h + (buildingFactor - 1) * lag * rate;
    }
}
