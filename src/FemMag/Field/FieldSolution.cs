using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>The unknowns of a solved field, harmonic after harmonic, and what follows from them directly.</summary>
/// <param name="Harmonics">The model's, and then any orders of a ripple solved on the linearised field.</param>
internal sealed record FieldSolution(FieldModel Model, Harmonics Harmonics, Complex[] Unknowns)
{
    public Discretisation Discretisation => Model.Discretisation;

    /// <summary>By triangle: what the ripple dissipates in the nonlinear regions [W per metre of depth].</summary>
    public double[]? RippleLoss { get; init; }

    /// <summary>What the ripple stores in the nonlinear regions [J per metre of depth].</summary>
    public double RippleEnergy { get; init; }

    public ReadOnlySpan<Complex> Of(int harmonic) => Unknowns.AsSpan(harmonic * Discretisation.Size, Discretisation.Size);

    /// <summary>The coefficient of a node's basis function [Wb/m]. At a vertex it is A itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Coefficient(int harmonic, int node)
    {
        Constraints constraints = Discretisation.Constraints;
        return constraints.Unknown[node] is >= 0 and int unknown
            ? Unknowns[harmonic * Discretisation.Size + unknown].Times(constraints.Sign[node])
            : harmonic == Harmonics.Fundamental ? constraints.Value(node) : default;
    }

    /// <summary>A triangle's coefficients: its nodes' at each harmonic in turn.</summary>
    public void Coefficients(int triangle, Span<Complex> coefficients)
    {
        FunctionSpace space = Model.Space;
        int nodes = space.NodesPerElement;
        for (int i = 0; i < nodes; i++)
        {
            int node = space.Node(triangle, i);
            for (int n = 0; n < Harmonics.Count; n++)
            {
                coefficients[n * nodes + i] = Coefficient(n, node);
            }
        }
    }

    /// <summary>The stack's B at each harmonic, from a triangle's coefficients and its curls at a point.</summary>
    public static void FluxDensity(ReadOnlySpan<Complex> coefficients, ReadOnlySpan<Vec2> curls, Span<Phasor2> b)
    {
        for (int n = 0; n < b.Length; n++)
        {
            Vec2 re = default, im = default;
            for (int i = 0; i < curls.Length; i++)
            {
                Complex a = coefficients[n * curls.Length + i];
                (re, im) = (re + a.Real * curls[i], im + a.Imaginary * curls[i]);
            }

            b[n] = new(re, im);
        }
    }

    public Complex Sum(int harmonic, NodeSum sum)
    {
        Complex total = 0;
        for (int i = 0; i < sum.Nodes.Length; i++)
        {
            total += sum.Weights[i] * Coefficient(harmonic, sum.Nodes[i]);
        }

        return total;
    }

    /// <summary>By winding [A].</summary>
    public Complex[] Currents(int harmonic) =>
        Discretisation.Circuit.Currents(Harmonics.Orders[harmonic], Of(harmonic)[Discretisation.FirstLoop..]);

    /// <summary>
    /// The law's answer at a point, over all harmonics here. H of a ripple in a nonlinear region is left at zero.
    /// </summary>
    public Observation Observe(PointLaw law, ReadOnlySpan<Phasor2> b, Span<Phasor2> h, Span<Phasor2> steelB)
    {
        int solved = Model.Harmonics.Count;
        Observation seen = law.Observe(b[..solved], h[..solved], steelB[..solved]);
        for (int n = solved; n < b.Length; n++)
        {
            steelB[n] = law.Stacking.InSteel(b[n]);
            h[n] = law is LinearPointLaw linear ? linear.Reluctivity(Harmonics.Omega(n)) * b[n] : default;
            seen = seen with { Energy = seen.Energy + h[n].Dot(b[n]) / 4 };
        }

        return seen;
    }
}
