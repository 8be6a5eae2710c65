using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>Constant complex reluctivities. These regions are assembled once and take no part in Newton's steps.</summary>
/// <param name="steelReluctivity">The steel's at an angular frequency.</param>
internal sealed class LinearPointLaw(Stacking stacking, Harmonics harmonics, Func<double, Diagonal> steelReluctivity)
    : PointLaw(stacking)
{
    private readonly Response[] responses =
        [.. Enumerable.Range(0, harmonics.Count).Select(h => new Response(stacking, steelReluctivity(harmonics.Omega(h))))];

    public override int StateSize => 0;

    public override bool IsLossless { get; } = steelReluctivity(1) is { X.Imaginary: 0, Y.Imaginary: 0 };

    /// <summary>The stack's reluctivity at any angular frequency.</summary>
    public Diagonal Reluctivity(double omega) => Stacking.Linear(steelReluctivity(omega)).Reluctivity;

    public override void Evaluate(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<double> state) => Apply(state, b, h);

    public override void Apply(ReadOnlySpan<double> state, ReadOnlySpan<Phasor2> db, Span<Phasor2> dh)
    {
        for (int n = 0; n < responses.Length; n++)
        {
            dh[n] = responses[n].Stack.Reluctivity * db[n];
        }
    }

    public override ComplexTensor MeanTangent(ReadOnlySpan<double> state, int harmonic) =>
        new(responses[harmonic].Stack.Reluctivity);

    public override Observation Observe(ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB)
    {
        Apply([], b, h);
        double energy = 0;
        for (int n = 0; n < responses.Length; n++)
        {
            steelB[n] = responses[n].Stack.SteelShare * b[n];
            energy += harmonics.Weight(n) * h[n].Dot(b[n]) / 2;
        }

        Response first = responses[harmonics.Fundamental];
        Phasor2 steel = steelB[harmonics.Fundamental];
        return new(energy, first.IsotropicPermeability ?? AmplitudePermeability(steel, first.Steel * steel));
    }

    private sealed class Response(Stacking stacking, Diagonal steel)
    {
        public Diagonal Steel { get; } = steel;
        public (Diagonal SteelShare, Diagonal Reluctivity) Stack { get; } = stacking.Linear(steel);
        public double? IsotropicPermeability { get; } = steel.X == steel.Y ? 1 / steel.X.Magnitude : null;
    }
}
