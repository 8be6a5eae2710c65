using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>
/// Harmonic balance at a point: the lossless law acts on time samples of B, the result goes back to phasors, and the
/// loss is added harmonic by harmonic. With order 0 alone there is one sample, and this is the magnetostatic law.
/// </summary>
[SkipLocalsInit]
internal sealed class TimeDomainLaw(
    IMagnetisationLaw law, Dissipation? dissipation, Stacking stacking, Harmonics harmonics, TimeSampler sampler)
    : PointLaw(stacking)
{
    // The state is the tangent at each sample, their mean, and then the dissipation's.
    private readonly int sampled = 3 * (sampler.Count + 1);
    private readonly bool isSolid = stacking.IsSolid;

    public override int StateSize => sampled + (dissipation?.StateSize ?? 0);

    public override Dissipation? Dissipation => dissipation;

    public override void Evaluate(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<double> state) =>
        Respond(b, h, stackalloc Phasor2[b.Length], state, withEnergy: false);

    public override Observation Observe(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB) =>
        Respond(b, h, steelB, stackalloc double[StateSize], withEnergy: true);

    public override void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh)
    {
        ReadOnlySpan<Tensor2> tangents = Tangents(state);
        Span<Vec2> samples = stackalloc Vec2[tangents.Length];
        sampler.ToSamples(db, samples);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = tangents[i] * samples[i];
        }

        sampler.ToPhasors(samples, dh);
        dissipation?.Apply(state[sampled..], db, dh);
    }

    public override ComplexTensor MeanTangent(ReadOnlySpan<double> state, int harmonic) => new(
        MemoryMarshal.Cast<double, Tensor2>(state)[sampler.Count],
        dissipation?.MeanTangent(state[sampled..], harmonic) ?? default);

    public ReadOnlySpan<Tensor2> Tangents(ReadOnlySpan<double> state) =>
        MemoryMarshal.Cast<double, Tensor2>(state)[..sampler.Count];

    private Observation Respond(
        ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB, Span<double> state, bool withEnergy)
    {
        Span<Tensor2> tangents = MemoryMarshal.Cast<double, Tensor2>(state)[..sampler.Count];
        Span<Vec2> stack = stackalloc Vec2[sampler.Count], field = stackalloc Vec2[sampler.Count];
        Span<Vec2> steel = isSolid ? stack : stackalloc Vec2[sampler.Count];
        sampler.ToSamples(b, stack);
        if (isSolid)
        {
            law.Evaluate(stack, field, tangents);
            b.CopyTo(steelB);
        }
        else
        {
            SolveForSteel(stack, steel, field, tangents);
            sampler.ToPhasors(steel, steelB);
        }

        Tensor2 sum = default;
        foreach (ref readonly Tensor2 tangent in tangents)
        {
            sum += tangent;
        }

        MemoryMarshal.Cast<double, Tensor2>(state)[sampler.Count] = 1.0 / sampler.Count * sum;
        double energy = 0;
        for (int i = 0; withEnergy && i < stack.Length; i++)
        {
            energy += (Stacking.Fill * law.Energy(steel[i]) + Stacking.AirEnergy(stack[i], field[i])) / stack.Length;
        }

        sampler.ToPhasors(field, h);
        int first = harmonics.Fundamental;
        double permeability = withEnergy || dissipation is FormulaDissipation
            ? AmplitudePermeability(steelB[first], h[first] + (dissipation?.SteelField(steelB[first]) ?? default))
            : 0;
        for (int n = 0; !isSolid && n < h.Length; n++)
        {
            h[n] = Stacking.Field(b[n], h[n]);
        }

        RemoveAliasedLoss(b, h);
        dissipation?.Add(b, steelB, permeability, h, state[sampled..]);
        return new(energy, permeability);
    }

    // ∮H·dB of a lossless law is zero, but its sum over samples is not quite, and in saturation that would pass for loss.
    private void RemoveAliasedLoss(ReadOnlySpan<Phasor2> b, Span<Phasor2> h)
    {
        double aliased = 0, size = 0;
        int[] orders = harmonics.Orders;
        for (int n = 0; n < b.Length; n++)
        {
            aliased += orders[n] * h[n].Dot(b[n].TimesJ);
            size += orders[n] * b[n].NormSquared;
        }

        // Beside a DC flux, a swing at round-off has no loss to correct.
        for (int n = harmonics.Fundamental; n < b.Length && size > 1e-12 * b[0].NormSquared; n++)
        {
            h[n] -= aliased / size * b[n].TimesJ;
        }
    }

    // Newton's method on B = Steel·B_steel + Air·H(B_steel) for all samples together. It leaves the stack's tangents.
    private void SolveForSteel(ReadOnlySpan<Vec2> stack, Span<Vec2> steel, Span<Vec2> field, Span<Tensor2> tangents)
    {
        Stacking s = Stacking;
        Vec2 start = s.InSteel(new Vec2(1, 1));
        for (int i = 0; i < stack.Length; i++)
        {
            steel[i] = new(start.X * stack[i].X, start.Y * stack[i].Y);
        }

        for (int pass = 0; pass < 50; pass++)
        {
            law.Evaluate(steel, field, tangents);
            double moved = 0, size = 0;
            for (int i = 0; i < stack.Length; i++)
            {
                Tensor2 t = tangents[i];
                double xx = s.Steel.X + s.Air.X * t.Xx, xy = s.Air.X * t.Xy, yx = s.Air.Y * t.Xy, yy = s.Steel.Y + s.Air.Y * t.Yy;
                double scale = 1 / (xx * yy - xy * yx);
                Vec2 miss = stack[i] - s.FluxDensity(steel[i], field[i]);
                Vec2 step = scale * new Vec2(yy * miss.X - xy * miss.Y, xx * miss.Y - yx * miss.X);
                steel[i] += step;
                field[i] += t * step;
                tangents[i] = new(
                    s.Series.X * scale * (t.Xx * yy - t.Xy * yx) + s.Gap.X,
                    s.Series.X * scale * (t.Xy * xx - t.Xx * xy),
                    s.Series.Y * scale * (t.Yy * xx - t.Xy * xy) + s.Gap.Y);
                moved += step.LengthSquared;
                size += steel[i].LengthSquared;
            }

            // The step has been applied to H too, so what is left is of the order of its square.
            if (moved <= 1e-12 * size)
            {
                return;
            }
        }
    }
}
