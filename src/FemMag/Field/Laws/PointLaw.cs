using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>
/// A region's law as the mesh sees it at one point: from the phasors of the stack's B to those of H, in the material's
/// axes, with stacking and loss included. A law holds no state; the caller keeps each point's linearisation.
/// </summary>
internal abstract class PointLaw(Stacking stacking)
{
    public Stacking Stacking { get; } = stacking;

    /// <summary>The doubles that one linearisation takes.</summary>
    public abstract int StateSize { get; }

    /// <summary>Finds H, and replaces the last tangent in <paramref name="state"/> with that at this B.</summary>
    public abstract void Evaluate(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<double> state);

    /// <summary>Multiplies a change of B by the tangent.</summary>
    public abstract void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh);

    /// <summary>The part of the tangent that keeps a harmonic to itself and is complex symmetric: the preconditioner's.</summary>
    public abstract ComplexTensor MeanTangent(ReadOnlySpan<double> state, int harmonic);

    /// <summary>Finds H and what results need of the point.</summary>
    public abstract Observation Observe(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB);

    /// <summary>The lossy part of a law in time.</summary>
    public virtual Dissipation? Dissipation => null;

    /// <summary>Whether the law dissipates nothing, so that any loss found from its H is round-off.</summary>
    public virtual bool IsLossless => Dissipation is null;

    public static PointLaw For(Region region, double depth, Harmonics harmonics, TimeSampler sampler)
    {
        if (region.Material is not { } material)
        {
            return new LinearPointLaw(Stacking.Of(1, 1, false), harmonics, _ => new(Physics.Nu0, Physics.Nu0));
        }

        var stacking = Stacking.Of(material.StackingFactor, (region.Depth ?? depth) / depth, region.LayersOnEdge);
        if (material.Magnetisation is not { } magnetisation)
        {
            return ForSinusoidOnly(region, material, stacking, harmonics);
        }

        Dissipation? dissipation = harmonics.IsStatic
            ? null
            : Dissipation.For(material, region.BuildingFactor, stacking, harmonics);
        if (magnetisation is LinearLaw linear && dissipation is not FormulaDissipation)
        {
            Vec2 viscosity = region.BuildingFactor * (material.Viscosity ?? default);
            return new LinearPointLaw(
                stacking, harmonics, omega => new(new(linear.NuX, omega * viscosity.X), new(linear.NuY, omega * viscosity.Y)));
        }

        var law = new TimeDomainLaw(magnetisation, dissipation, stacking, harmonics, sampler);
        return harmonics is { Count: 1, IsStatic: false } ? new SampledSinusoidLaw(law) : law;
    }

    public static InputException NoLawInTime(Region region, Material material, bool isStatic) => new(
        material.Where.File is null ? region.Where : material.Where,
        $"material '{material.Name}' has only an E&S table, which describes sinusoidal flux of one frequency. "
        + (isStatic ? "A magnetostatic or rotor solve" : "A solve with harmonics, DC or magnets")
        + " needs a law in time: give it a bh_curve or use a library grade"
        + (isStatic ? "." : ", or solve with analysis.harmonics = 1 and sinusoidal sources."));

    /// <summary>B_max over the amplitude of H along the direction of that peak [H/m].</summary>
    protected static double AmplitudePermeability(in Phasor2 b, in Phasor2 h)
    {
        Vec2 major = FluxPath.OfEllipse(b).Farthest.B;
        double along = new Vec2(h.Re.Dot(major), h.Im.Dot(major)).Length;
        return along > 0 ? major.LengthSquared / along : Physics.Mu0;
    }

    private static PointLaw ForSinusoidOnly(Region region, Material material, Stacking stacking, Harmonics harmonics)
    {
        if (material.PhasorLaw is null || harmonics.Orders is not [1])
        {
            throw NoLawInTime(region, material, harmonics.IsStatic);
        }

        IPhasorLaw law = material.PhasorLaw(harmonics.Frequency);
        if (!law.IsLinear)
        {
            return new TabulatedSinusoidLaw(law, region.BuildingFactor, stacking);
        }

        Phasor2 h = law.Evaluate(new(new Vec2(1, 1), default(Vec2)), out _);
        Complex Built(Complex nu) => new(nu.Real, region.BuildingFactor * nu.Imaginary);
        return new LinearPointLaw(stacking, harmonics, _ => new(Built(h.X), Built(h.Y)));
    }
}

/// <param name="Energy">Stored, averaged over time [J/m³ of stack].</param>
/// <param name="Permeability">The steel's amplitude permeability at the fundamental [H/m].</param>
internal readonly record struct Observation(double Energy, double Permeability);

/// <summary>A complex symmetric 2×2 tensor.</summary>
internal readonly record struct ComplexTensor(Tensor2 Re, Tensor2 Im)
{
    public ComplexTensor(in Diagonal d) : this(new(d.X.Real, 0, d.Y.Real), new(d.X.Imaginary, 0, d.Y.Imaginary))
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Phasor2 operator *(in ComplexTensor t, in Phasor2 b) =>
        new(t.Re * b.Re - t.Im * b.Im, t.Re * b.Im + t.Im * b.Re);
}
