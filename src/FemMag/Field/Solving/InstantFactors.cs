using System.Buffers;
using System.Numerics;
using FemMag.Algebra;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// The half of the harmonic-balance preconditioner that follows saturation through the period. Saturation is local in time
/// and loss is local in frequency, so the tangent is split as an alternating-direction product, A(t)·A₀⁻¹·A(n): A(t) is a real
/// matrix for each instant, A(n) a complex one for each harmonic, and A₀ holds the reluctivity that both share. With A(n)
/// alone, a saturated core takes five to ten times the GMRES steps.
/// </summary>
internal sealed class InstantFactors
{
    private readonly FieldModel model;
    private readonly NonlinearElements elements;
    private readonly TimeSampler instants;
    private readonly int size;
    private readonly SparseLdlt[] factors;
    private readonly Complex[][] samples;
    private readonly LinearSystem shared;
    private readonly double[] shifts;

    public InstantFactors(FieldModel model, NonlinearElements elements)
    {
        (this.model, this.elements, size) = (model, elements, model.Discretisation.Size);
        instants = new(model.Harmonics, 2 * model.Harmonics.Highest + 1);
        factors = [.. Enumerable.Range(0, instants.Count).Select(_ => new SparseLdlt(model.Discretisation.Symbolic))];
        samples = Array.ConvertAll(factors, _ => new Complex[size]);
        shared = new(model.Discretisation);
        SharedReluctivity = new Tensor2[elements.Areas.Length];
        shifts = new double[elements.Areas.Length];
    }

    /// <summary>By point: the reluctivity of A₀, and the real part of A(n)'s.</summary>
    public Tensor2[] SharedReluctivity { get; }

    public void Update(FieldEquations equations, LinearSystem fundamental)
    {
        Workers.ForRanges(shifts.Length, 512, (from, to) =>
        {
            for (int point = from; point < to; point++)
            {
                Split(equations, point);
            }
        });

        Complex[] linear = RealStandIn(fundamental);
        linear.CopyTo(shared.Values, 0);
        elements.AddStiffness(point => new(SharedReluctivity[point], default), shared.Values);
        Workers.For(factors.Length, m =>
        {
            Complex[] matrix = ArrayPool<Complex>.Shared.Rent(linear.Length);
            linear.CopyTo(matrix, 0);
            elements.AddStiffness(
                point => new(Around(equations.TangentsInTime(point), m) + Tensor2.Isotropic(shifts[point]), default), matrix);
            Preconditioner.Factor(model, factors[m], matrix.AsSpan(0, linear.Length));
            ArrayPool<Complex>.Shared.Return(matrix);
        });
    }

    /// <summary>x ← A₀·A(t)⁻¹·x.</summary>
    public void Apply(Complex[] x)
    {
        Workers.ForRanges(size, 1024, (from, to) => Transform(x, from, to, toSamples: true));
        Workers.For(factors.Length, m => factors[m].Solve(samples[m]));
        Workers.ForRanges(size, 1024, (from, to) => Transform(x, from, to, toSamples: false));
        Workers.For(model.Harmonics.Count, n =>
        {
            Span<Complex> own = x.AsSpan(n * size, size);
            own.CopyTo(samples[n]);
            own.Clear();
            shared.MultiplyAdd(samples[n], own);
        });
    }

    public void Release() => Array.ForEach(factors, factor => factor.Release());

    // A₀ takes the harmonic mean in time, which is near the unsaturated reluctivity. The shift, by experiment four times the
    // lossy part, keeps the product from overshooting where saturation and loss are both large; it fades where nothing saturates.
    private void Split(FieldEquations equations, int point)
    {
        ReadOnlySpan<Tensor2> tangents = equations.TangentsInTime(point);
        Tensor2 permeability = default;
        foreach (ref readonly Tensor2 tangent in tangents)
        {
            permeability += tangent.Inverse;
        }

        Tensor2 low = (1.0 / tangents.Length * permeability).Inverse;
        ComplexTensor first = equations.MeanTangent(point, model.Harmonics.Fundamental);
        ComplexTensor last = equations.MeanTangent(point, model.Harmonics.Count - 1);
        double lag = Math.Sqrt(first.Im.Trace * last.Im.Trace) / 2;
        shifts[point] = Math.Clamp((first.Re.Trace - low.Trace) / 2, 0, 4 * lag);
        SharedReluctivity[point] = low + Tensor2.Isotropic(shifts[point]);
    }

    // The mean of the law's own, finer samples over the stretch of time that an instant stands for.
    private Tensor2 Around(ReadOnlySpan<Tensor2> tangents, int instant)
    {
        double width = (double)tangents.Length / factors.Length, start = instant * width;
        Tensor2 sum = default;
        for (int i = (int)start; i < start + width && i < tangents.Length; i++)
        {
            sum += (Math.Min(i + 1, start + width) - Math.Max(i, start)) * tangents[i];
        }

        return 1 / width * sum;
    }

    // The linear equations with their lossy part made real. The loops' block is negative, the field's positive.
    private static Complex[] RealStandIn(LinearSystem system)
    {
        var values = new Complex[system.Values.Length];
        int loops = system.Discretisation.Pattern.ColumnStarts[system.Discretisation.FirstLoop];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = system.Values[i].Real + (i < loops ? 1 : -1) * system.Values[i].Imaginary;
        }

        return values;
    }

    // Two unknowns at a time, as the two components of a vector.
    private void Transform(Complex[] x, int from, int to, bool toSamples)
    {
        Span<Phasor2> phasors = stackalloc Phasor2[model.Harmonics.Count];
        Span<Vec2> values = stackalloc Vec2[samples.Length];
        for (int i = from; i < to; i += 2)
        {
            int next = Math.Min(i + 1, to - 1);
            if (toSamples)
            {
                for (int n = 0; n < phasors.Length; n++)
                {
                    phasors[n] = new(x[n * size + i], x[n * size + next]);
                }

                instants.ToSamples(phasors, values);
                for (int m = 0; m < values.Length; m++)
                {
                    (samples[m][i], samples[m][next]) = (values[m].X, values[m].Y);
                }
            }
            else
            {
                for (int m = 0; m < values.Length; m++)
                {
                    values[m] = new(samples[m][i].Real, samples[m][next].Real);
                }

                instants.ToPhasors(values, phasors);
                for (int n = 0; n < phasors.Length; n++)
                {
                    (x[n * size + i], x[n * size + next]) = (phasors[n].X, phasors[n].Y);
                }
            }
        }
    }
}
