using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>
/// The lossy part of a law in time: at each harmonic, a field in quadrature with the stack's B that dissipates the steel's loss.
/// </summary>
internal abstract class Dissipation
{
    public abstract int StateSize { get; }

    public static Dissipation? For(
        Material material, double buildingFactor, Stacking stacking, Harmonics harmonics) => material switch
        {
            { HasLossyLaw: true, Viscosity: { } viscosity } =>
                new ViscousDissipation(buildingFactor * viscosity, stacking, harmonics),
            { Loss: { } loss, Density: { } density } => new FormulaDissipation(loss, buildingFactor * density, stacking, harmonics),
            _ => null,
        };

    /// <summary>Adds the lossy field to <paramref name="h"/> and leaves its tangent in <paramref name="state"/>.</summary>
    public abstract void Add(
        ReadOnlySpan<Phasor2> b, ReadOnlySpan<Phasor2> steelB, double permeability, Span<Phasor2> h, Span<double> state);

    /// <summary>Adds the tangent times <paramref name="db"/> to <paramref name="dh"/>.</summary>
    public abstract void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh);

    /// <summary>The imaginary part of the reluctivity at a harmonic.</summary>
    public abstract Tensor2 MeanTangent(ReadOnlySpan<double> state, int harmonic);

    /// <summary>The same for a small ripple <paramref name="b"/> at a frequency above those solved.</summary>
    public abstract Tensor2 Ripple(in FluxLocus locus, in Phasor2 b, double frequency);

    /// <summary>What the material's own law adds to the fundamental of the steel's H.</summary>
    public virtual Phasor2 SteelField(in Phasor2 steelB) => default;
}

/// <summary>H_k gains ν_ki·dB_k/dt.</summary>
internal sealed class ViscousDissipation(Vec2 viscosity, Stacking stacking, Harmonics harmonics) : Dissipation
{
    private readonly Tensor2 steel = new(viscosity.X, 0, viscosity.Y);

    // As the stack's B sees it while the air between the sheets carries no flux.
    private readonly Tensor2 stack = stacking.Fill * new Tensor2(
        viscosity.X / (stacking.Steel.X * stacking.Steel.X), 0, viscosity.Y / (stacking.Steel.Y * stacking.Steel.Y));

    public override int StateSize => harmonics.Count;

    public override void Add(
        ReadOnlySpan<Phasor2> b, ReadOnlySpan<Phasor2> steelB, double permeability, Span<Phasor2> h, Span<double> state)
    {
        for (int n = 0; n < b.Length; n++)
        {
            double nominal = Times(stack, b[n]).Dot(b[n]), wanted = stacking.Fill * Times(steel, steelB[n]).Dot(steelB[n]);

            // The ratio departs from 1 only in saturation, or where a harmonic is too small to matter.
            state[n] = harmonics.Omega(n) * (nominal > 0 ? Math.Clamp(wanted / nominal, 0.5, 1.5) : 1);
        }

        Apply(state, b, h);
    }

    public override void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh)
    {
        for (int n = 0; n < db.Length; n++)
        {
            dh[n] += state[n] * Times(stack, db[n]).TimesJ;
        }
    }

    public override Tensor2 MeanTangent(ReadOnlySpan<double> state, int harmonic) => state[harmonic] * stack;

    public override Tensor2 Ripple(in FluxLocus locus, in Phasor2 b, double frequency) => 2 * Math.PI * frequency * stack;

    public override Phasor2 SteelField(in Phasor2 steelB) => harmonics.Omega(harmonics.Fundamental) * Times(steel, steelB).TimesJ;

    private static Phasor2 Times(in Tensor2 diagonal, in Phasor2 b) =>
        new(new Vec2(diagonal.Xx * b.Re.X, diagonal.Yy * b.Re.Y), new Vec2(diagonal.Xx * b.Im.X, diagonal.Yy * b.Im.Y));
}
