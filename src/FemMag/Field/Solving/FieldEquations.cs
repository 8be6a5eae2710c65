using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// The residual of all harmonics' equations and its tangent at the last point evaluated. A vector holds each harmonic's
/// unknowns in turn. One instance serves one solve at a time.
/// </summary>
internal sealed class FieldEquations
{
    private const int Chunk = 128;

    private readonly FieldModel model;
    private readonly NonlinearElements elements;
    private readonly int size, harmonics, nodes, points;
    private readonly PointLaw[] laws;
    private readonly int[] stateStarts;
    private readonly double[] states, work;

    // Each element's own forces, by harmonic, so that threads never add to one place and sums keep one order.
    private readonly Complex[] forces;

    public FieldEquations(FieldModel model, NonlinearElements elements)
    {
        (this.model, this.elements) = (model, elements);
        (size, harmonics) = (model.Discretisation.Size, model.Harmonics.Count);
        (nodes, points) = (model.Space.NodesPerElement, model.Space.Rule.Length);
        laws = Array.ConvertAll(elements.Triangles, t => model.Laws[model.Space.Mesh.Regions[t]]);
        stateStarts = new int[elements.Count + 1];
        for (int e = 0; e < elements.Count; e++)
        {
            stateStarts[e + 1] = checked(stateStarts[e] + points * laws[e].StateSize);
        }

        states = new double[stateStarts[^1]];
        forces = GC.AllocateUninitializedArray<Complex>(harmonics * elements.Count * nodes);
        work = new double[elements.Count / Chunk + 1];
    }

    public NonlinearElements Elements => elements;

    /// <summary>
    /// The time average of ∫|H·B| over the nonlinear regions at the last point evaluated [J/m]: the scale of the residual.
    /// </summary>
    public double Work => work.Sum();

    public void Residual(LinearSystem[] linear, Complex[] x, Complex[] residual)
    {
        Workers.ForRanges(elements.Count, Chunk, (from, to) => ElementForces(x, from, to, linearised: false));
        Sum(linear, x, residual, withLoad: true);
    }

    public void Tangent(LinearSystem[] linear, Complex[] dx, Complex[] product)
    {
        Workers.ForRanges(elements.Count, Chunk, (from, to) => ElementForces(dx, from, to, linearised: true));
        Sum(linear, dx, product, withLoad: false);
    }

    public ComplexTensor MeanTangent(int point, int harmonic) =>
        laws[point / points].MeanTangent(State(point / points, point % points), harmonic);

    /// <summary>With several harmonics: the lossless tangent at each of the law's time samples.</summary>
    public ReadOnlySpan<Tensor2> TangentsInTime(int point) =>
        ((TimeDomainLaw)laws[point / points]).Tangents(State(point / points, point % points));

    private Span<double> State(int element, int point)
    {
        int length = (stateStarts[element + 1] - stateStarts[element]) / points;
        return states.AsSpan(stateStarts[element] + point * length, length);
    }

    [SkipLocalsInit]
    private void ElementForces(Complex[] x, int from, int to, bool linearised)
    {
        Span<Phasor2> b = stackalloc Phasor2[points * harmonics], h = stackalloc Phasor2[points * harmonics];
        double done = 0;
        for (int e = from; e < to; e++)
        {
            Gather(x, e, b);
            for (int q = 0; q < points; q++)
            {
                Span<Phasor2> pointB = b.Slice(q * harmonics, harmonics), pointH = h.Slice(q * harmonics, harmonics);
                if (linearised)
                {
                    laws[e].Apply(State(e, q), pointB, pointH);
                    continue;
                }

                pointB[model.Harmonics.Fundamental] += elements.FixedB?[e * points + q] ?? default;
                laws[e].Evaluate(pointB, pointH, State(e, q));
                for (int n = 0; n < harmonics; n++)
                {
                    done += elements.Areas[e * points + q] * model.Harmonics.Weight(n) * Math.Abs(pointB[n].Dot(pointH[n]));
                }
            }

            Integrate(h, e);
        }

        if (!linearised)
        {
            work[from / Chunk] = done;
        }
    }

    private void Gather(Complex[] x, int e, Span<Phasor2> b)
    {
        ReadOnlySpan<int> unknowns = elements.Unknowns.AsSpan(e * nodes, nodes);
        for (int n = 0; n < harmonics; n++)
        {
            ReadOnlySpan<Complex> own = x.AsSpan(n * size, size);
            for (int q = 0; q < points; q++)
            {
                b[q * harmonics + n] = elements.FluxDensity(unknowns, e * points + q, own);
            }
        }
    }

    private void Integrate(ReadOnlySpan<Phasor2> h, int e)
    {
        for (int n = 0; n < harmonics; n++)
        {
            Span<Complex> force = forces.AsSpan((n * elements.Count + e) * nodes, nodes);
            for (int q = 0; q < points; q++)
            {
                ReadOnlySpan<Vec2> curls = elements.Curls.AsSpan((e * points + q) * nodes, force.Length);
                Phasor2 field = elements.Areas[e * points + q] * h[q * harmonics + n];
                for (int i = 0; i < force.Length; i++)
                {
                    force[i] = new Complex(field.Re.Dot(curls[i]), field.Im.Dot(curls[i])) + (q > 0 ? force[i] : default);
                }
            }
        }
    }

    private void Sum(LinearSystem[] linear, Complex[] x, Complex[] result, bool withLoad) => Workers.For(harmonics, n =>
    {
        Span<Complex> sum = result.AsSpan(n * size, size);
        Complex[] load = linear[n].Load;
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = withLoad ? -load[i] : default;
        }

        linear[n].MultiplyAdd(x.AsSpan(n * size, size), sum);
        int[] unknowns = elements.Unknowns;
        ReadOnlySpan<Complex> own = forces.AsSpan(n * unknowns.Length, unknowns.Length);
        for (int i = 0; i < unknowns.Length; i++)
        {
            sum[unknowns[i]] += own[i];
        }
    });
}
