using System.Numerics;
using FemMag.Algebra;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Field;

/// <summary>
/// Solves a source's high orders, such as a PWM carrier's, on the field linearised about the periodic state. Each order
/// sees the time-averaged differential reluctivity and its own ν_i, and stands alone.
/// </summary>
internal sealed class RippleSolver
{
    private readonly FieldSolution basis;
    private readonly FieldModel model;
    private readonly NonlinearElements elements;
    private readonly Point[] points;
    private readonly int perElement;

    private RippleSolver(FieldSolution basis, NonlinearElements elements)
    {
        (this.basis, this.elements, model, perElement) = (basis, elements, basis.Model, basis.Model.Space.Rule.Length);
        points = new Point[elements.Count * perElement];
        var sampler = new TimeSampler(model.Harmonics, 4 * model.Harmonics.Highest + 16);
        Workers.For(elements.Count, e => Linearise(e, sampler));
    }

    public static FieldSolution Extend(FieldSolution basis, NonlinearElements elements, int[] orders)
    {
        if (basis.Model.Device.Regions.FirstOrDefault(region => region.Material is { Magnetisation: null })
            is { Material: { } tabulated } region)
        {
            throw PointLaw.NoLawInTime(region, tabulated, isStatic: false);
        }

        var solver = new RippleSolver(basis, elements);
        int size = basis.Discretisation.Size;
        var unknowns = new Complex[basis.Unknowns.Length + orders.Length * size];
        basis.Unknowns.CopyTo(unknowns, 0);

        // A fixed number of groups, each with its own factor and sums, keeps the result the same on any number of threads.
        const int Groups = 8;
        (double[][] losses, double[] energies) = (new double[Groups][], new double[Groups]);
        Workers.For(Groups, group =>
        {
            SparseLdlt? factor = null;
            losses[group] = new double[basis.Model.Space.Mesh.TriangleCount];
            for (int i = group; i < orders.Length; i += Groups)
            {
                Span<Complex> x = unknowns.AsSpan(basis.Unknowns.Length + i * size, size);
                energies[group] += solver.Solve(orders[i], factor ??= new(basis.Discretisation.Symbolic), x, losses[group]);
            }
        });
        return new(basis.Model, new(basis.Harmonics.Frequency, [.. basis.Harmonics.Orders, .. orders]), unknowns)
        {
            RippleLoss = [.. Enumerable.Range(0, losses[0].Length).Select(t => losses.Sum(loss => loss[t]))],
            RippleEnergy = energies.Sum(),
        };
    }

    private void Linearise(int e, TimeSampler sampler)
    {
        PointLaw law = Law(e);
        int count = model.Harmonics.Count, first = model.Harmonics.Fundamental;
        Span<Phasor2> b = stackalloc Phasor2[count], h = stackalloc Phasor2[count], steelB = stackalloc Phasor2[count];
        Span<double> state = stackalloc double[law.StateSize];
        for (int point = e * perElement; point < (e + 1) * perElement; point++)
        {
            for (int n = 0; n < count; n++)
            {
                b[n] = elements.FluxDensity(point, basis.Of(n)) + (n == first ? elements.FixedB?[point] ?? default : default);
            }

            law.Evaluate(b, h, state);
            double permeability = law.Observe(b, h, steelB).Permeability;
            points[point] = new(
                law.MeanTangent(state, first).Re, FluxPath.Of(model.Harmonics, sampler, steelB).Locus(permeability), b[first]);
        }
    }

    // Adds the order's loss to each triangle's, and returns its energy.
    private double Solve(int order, SparseLdlt factor, Span<Complex> x, double[] losses)
    {
        double frequency = order * model.Harmonics.Frequency, guess = ExpectedShare(order), energy = 0;
        LinearSystem linear = LinearAssembler.Assemble(model, order);
        ComplexTensor[] used = new ComplexTensor[points.Length], found = new ComplexTensor[points.Length];
        for (int p = 0; p < points.Length; p++)
        {
            found[p] = Reluctivity(p, guess * points[p].Fundamental, frequency);
        }

        // The excess term's ν_i depends on the ripple's own size. Under a voltage source the first guess is nearly always close.
        var b = new Phasor2[points.Length];
        for (int pass = 0; pass < 8; pass++)
        {
            (used, found) = (found, used);
            Complex[] matrix = [.. linear.Values];
            elements.AddStiffness(point => used[point], matrix);
            Preconditioner.Factor(model, factor, matrix);
            linear.Load.CopyTo(x);
            factor.Solve(x);
            double missed = 0, whole = 0;
            for (int p = 0; p < points.Length; p++)
            {
                b[p] = elements.FluxDensity(p, x);
                found[p] = Reluctivity(p, b[p], frequency);
                missed += elements.Areas[p] * (found[p] * b[p] - used[p] * b[p]).Dot(b[p].TimesJ);
                whole += elements.Areas[p]
                    * (used[p].Im.Xx * b[p].NormSquared + 1e-3 / order * used[p].Re.Xx * points[p].Fundamental.NormSquared);
            }

            if (Math.Abs(missed) <= 0.01 * whole)
            {
                break;
            }
        }

        for (int p = 0; p < points.Length; p++)
        {
            Phasor2 h = elements.Areas[p] * (used[p] * b[p]);
            losses[elements.Triangles[p / perElement]] += Math.PI * frequency * h.Dot(b[p].TimesJ);
            energy += h.Dot(b[p]) / 4;
        }

        return energy;
    }

    private ComplexTensor Reluctivity(int point, in Phasor2 b, double frequency) =>
        new(points[point].Reluctivity, Law(point / perElement).Dissipation?.Ripple(points[point].Locus, b, frequency) ?? default);

    private PointLaw Law(int element) => model.Laws[model.Space.Mesh.Regions[elements.Triangles[element]]];

    // The ripple's flux over the fundamental's, as the sources suggest it.
    private double ExpectedShare(int order)
    {
        double share = 0;
        foreach (Winding winding in model.Device.Windings)
        {
            if (winding.Source is { } source && source[1] != 0)
            {
                share = Math.Max(share, (source[order] / source[1]).Magnitude / (winding.Voltage is null ? 1 : order));
            }
        }

        return share;
    }

    private readonly record struct Point(Tensor2 Reluctivity, FluxLocus Locus, Phasor2 Fundamental);
}
