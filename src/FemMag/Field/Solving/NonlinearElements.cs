using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>
/// The elements with a nonlinear law, laid out for the loops that Newton's method repeats. Each point's curls are stored
/// in the material's axes with the constraints' signs folded in, so those loops only gather, multiply and scatter.
/// </summary>
internal sealed class NonlinearElements
{
    private readonly int nodes, points;
    private readonly int[] slots;

    public NonlinearElements(FieldModel model)
    {
        FunctionSpace space = model.Space;
        List<int> triangles = [];
        for (int t = 0; t < space.Mesh.TriangleCount; t++)
        {
            if (model.Laws[space.Mesh.Regions[t]] is not LinearPointLaw)
            {
                triangles.Add(t);
            }
        }

        (Triangles, nodes, points) = ([.. triangles], space.NodesPerElement, space.Rule.Length);
        (Unknowns, slots) = (new int[Count * nodes], new int[Count * nodes * (nodes + 1) / 2]);
        (Areas, Curls) = (new double[Count * points], new Vec2[Count * points * nodes]);
        FixedB = model.Discretisation.Constraints.HasValues ? new Phasor2[Count * points] : null;
        Workers.ForRanges(Count, 1024, (from, to) =>
        {
            for (int e = from; e < to; e++)
            {
                Prepare(model, e);
            }
        });
    }

    public int Count => Triangles.Length;
    public int[] Triangles { get; }

    /// <summary>By element and node. A fixed node names unknown 0 and has no curl.</summary>
    public int[] Unknowns { get; }

    /// <summary>By element and point.</summary>
    public double[] Areas { get; }

    /// <summary>By element, point and node.</summary>
    public Vec2[] Curls { get; }

    /// <summary>By element and point: the flux density that fixed potentials give.</summary>
    public Phasor2[]? FixedB { get; }

    /// <summary>The stack's B at a point from one harmonic's unknowns, without <see cref="FixedB"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasor2 FluxDensity(int point, ReadOnlySpan<Complex> x) =>
        FluxDensity(Unknowns.AsSpan(point / points * nodes, nodes), point, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Phasor2 FluxDensity(ReadOnlySpan<int> unknowns, int point, ReadOnlySpan<Complex> x)
    {
        ReadOnlySpan<Vec2> curls = Curls.AsSpan(point * nodes, unknowns.Length);
        Vec2 re = default, im = default;
        for (int i = 0; i < unknowns.Length; i++)
        {
            Complex a = x[unknowns[i]];
            (re, im) = (re + a.Real * curls[i], im + a.Imaginary * curls[i]);
        }

        return new(re, im);
    }

    /// <summary>Adds the elements' stiffness to a matrix, for a reluctivity at each point.</summary>
    public void AddStiffness(Func<int, ComplexTensor> reluctivity, Span<Complex> values)
    {
        Span<Complex> lower = stackalloc Complex[nodes * (nodes + 1) / 2];
        for (int e = 0; e < Count; e++)
        {
            AddStiffness(e, reluctivity, lower, values);
        }
    }

    private void AddStiffness(int element, Func<int, ComplexTensor> reluctivity, Span<Complex> lower, Span<Complex> values)
    {
        lower.Clear();
        for (int q = 0; q < points; q++)
        {
            ReadOnlySpan<Vec2> curls = Curls.AsSpan((element * points + q) * nodes, nodes);
            double area = Areas[element * points + q];
            ComplexTensor nu = reluctivity(element * points + q);
            for (int i = 0, k = 0; i < nodes; i++)
            {
                Vec2 re = area * (nu.Re * curls[i]), im = area * (nu.Im * curls[i]);
                for (int j = 0; j <= i; j++, k++)
                {
                    lower[k] += new Complex(re.Dot(curls[j]), im.Dot(curls[j]));
                }
            }
        }

        ReadOnlySpan<int> at = slots.AsSpan(element * lower.Length, lower.Length);
        for (int k = 0; k < lower.Length; k++)
        {
            if (at[k] >= 0)
            {
                values[at[k]] += lower[k];
            }
            else
            {
                values[~at[k]] += 2 * lower[k];
            }
        }
    }

    private void Prepare(FieldModel model, int e)
    {
        (FunctionSpace space, Constraints constraints, int t) = (model.Space, model.Discretisation.Constraints, Triangles[e]);
        Element element = space.Element(t);
        for (int q = 0, point = e * points; q < points; q++, point++)
        {
            Span<Vec2> curls = Curls.AsSpan(point * nodes, nodes);
            Areas[point] = element.Curls(
                space.Rule[q], FieldModel.Axis(model.Device.Regions[space.Mesh.Regions[t]], element, space.Rule[q]), curls);
            for (int i = 0; i < nodes; i++)
            {
                Complex value = constraints.Value(space.Node(t, i));
                FixedB?[point] += new Phasor2(value.Real * curls[i], value.Imaginary * curls[i]);
                curls[i] *= constraints.Sign[space.Node(t, i)];
            }
        }

        for (int i = 0, k = e * nodes * (nodes + 1) / 2; i < nodes; i++)
        {
            int row = constraints.Unknown[space.Node(t, i)];
            Unknowns[e * nodes + i] = Math.Max(row, 0);
            for (int j = 0; j <= i; j++, k++)
            {
                // Two nodes that a periodic boundary ties to one unknown put both their entries on its diagonal: ~slot.
                int column = constraints.Unknown[space.Node(t, j)];
                int slot = row < 0 || column < 0 ? 0 : model.Discretisation.Slot(row, column);
                slots[k] = row == column && i != j ? ~slot : slot;
            }
        }
    }
}
