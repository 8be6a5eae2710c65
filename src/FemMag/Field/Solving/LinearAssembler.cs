using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Field;

/// <summary>Assembles the linear regions, the sources, the boundaries and the circuit at one order.</summary>
internal sealed class LinearAssembler
{
    // Gauss's three points along an edge.
    private static readonly double[] EdgePlaces = [0.5 - 0.5 * Math.Sqrt(0.6), 0.5, 0.5 + 0.5 * Math.Sqrt(0.6)];
    private static readonly double[] EdgeWeights = [5.0 / 18, 8.0 / 18, 5.0 / 18];

    private readonly FieldModel model;
    private readonly Discretisation discretisation;
    private readonly FunctionSpace space;
    private readonly LinearSystem system;
    private readonly int order;
    private readonly double omega;
    private readonly bool driven;

    private LinearAssembler(FieldModel model, int order)
    {
        (this.model, this.order, discretisation, space) = (model, order, model.Discretisation, model.Space);
        (system, omega, driven) = (new(discretisation), 2 * Math.PI * model.Harmonics.Frequency * order, model.Drives(order));
    }

    /// <param name="withBands">False leaves the air-gap bands to the caller, who turns them.</param>
    public static LinearSystem Assemble(FieldModel model, int order, bool withBands = true)
    {
        var assembler = new LinearAssembler(model, order);
        int size = model.Discretisation.Size, share = size < 20_000 ? Math.Max(size, 1) : size / Workers.Available + 1;

        // Each thread takes a range of columns, so every entry is summed in the elements' order.
        Workers.ForRanges(size, share, assembler.AddElements);
        assembler.AddBoundaries();
        assembler.AddCircuit();
        foreach (CouplingBlock band in withBands ? model.Discretisation.Bands : [])
        {
            Complex[] stiffness = Array.ConvertAll(band.Stiffness, value => new Complex(value, 0));
            assembler.system.AddBlock(band.Nodes, stiffness, assembler.driven);
        }

        return assembler.system;
    }

    private void AddElements(int from, int to)
    {
        int count = space.NodesPerElement;
        Region[] regions = [.. model.Device.Regions];
        var reluctivities = new Diagonal[regions.Length];
        for (int r = 0; r < regions.Length; r++)
        {
            reluctivities[r] = model.Laws[r] is LinearPointLaw law ? law.Reluctivity(omega) : default;
        }

        Span<int> nodes = stackalloc int[count];
        Span<Complex> block = stackalloc Complex[count * count];
        int[] unknown = discretisation.Constraints.Unknown;
        for (int t = 0; t < space.Mesh.TriangleCount; t++)
        {
            int r = space.Mesh.Regions[t];
            Region region = regions[r];
            bool linear = model.Laws[r] is LinearPointLaw, conducts = region.Conductivity > 0 && omega > 0, mine = false;
            bool loaded = (driven && region.CurrentDensity != 0) || (order == 0 && region.Material is { Coercivity: not 0 });
            for (int i = 0; i < count && (linear || conducts || loaded); i++)
            {
                nodes[i] = space.Node(t, i);
                mine |= unknown[nodes[i]] >= from && unknown[nodes[i]] < to;
            }

            if (!mine)
            {
                continue;
            }

            Element element = space.Element(t);
            block.Clear();
            if (linear)
            {
                ElementKernels.AddStiffness(element, region, space.Rule, reluctivities[r], count, block);
            }

            if (conducts)
            {
                ElementKernels.AddMass(element, new Complex(0, omega * region.Conductivity), count, block);
            }

            system.AddBlock(nodes, block, driven, from, to);
            if (loaded)
            {
                AddSources(element, region, nodes, from, to);
            }
        }
    }

    private void AddSources(in Element element, Region region, ReadOnlySpan<int> nodes, int from, int to)
    {
        Span<double> values = stackalloc double[nodes.Length];
        Span<Vec2> curls = stackalloc Vec2[nodes.Length];
        Complex density = driven ? AtOrder(region.CurrentDensity) : 0;
        foreach (QuadraturePoint point in space.Rule)
        {
            Element.Values(point, values);
            double area = element.Curls(point, new(1, 0), curls);
            Vec2 coercivity = order == 0 ? FieldModel.Coercivity(region, element.Position(point), new(1, 0)) : default;
            for (int i = 0; i < nodes.Length; i++)
            {
                system.AddLoad(nodes[i], area * (values[i] * density + coercivity.Dot(curls[i])), from, to);
            }
        }
    }

    private void AddBoundaries()
    {
        foreach (MarkedEdge edge in space.Mesh.MarkedEdges)
        {
            if (model.Device.Boundaries.ElementAtOrDefault(edge.Marker) is MixedBoundary boundary)
            {
                AddMixedEdge(edge, boundary);
            }
        }

        foreach (PointCondition point in driven ? model.Device.Points : [])
        {
            system.AddLoad(Constraints.NearestVertex(space.Mesh, point.At), AtOrder(point.Current));
        }
    }

    private void AddMixedEdge(MarkedEdge edge, MixedBoundary boundary)
    {
        int number = space.Edges.Between(edge.A, edge.B), count = space.Order + 1;
        ReadOnlySpan<int> nodes = [edge.A, edge.B, space.EdgeNode(number)];
        Span<Complex> block = stackalloc Complex[count * count];
        Vec2 chord = space.Mesh.Vertices[edge.B] - space.Mesh.Vertices[edge.A];
        for (int q = 0; q < EdgePlaces.Length; q++)
        {
            double s = EdgePlaces[q], length = EdgeWeights[q] * (chord + 4 * (1 - 2 * s) * space.Bend(number)).Length;
            ReadOnlySpan<double> values = [1 - s, s, 4 * s * (1 - s)];
            for (int i = 0; i < count; i++)
            {
                system.AddLoad(nodes[i], driven ? -length * values[i] * AtOrder(boundary.C1) : 0);
                for (int j = 0; j < count; j++)
                {
                    block[i * count + j] += length * values[i] * values[j] * AtOrder(boundary.C0);
                }
            }
        }

        system.AddBlock(nodes[..count], block, driven);
    }

    // A loop's row is its voltage balance over −jω·depth, which makes the matrix symmetric. At DC the loops stand alone.
    private void AddCircuit()
    {
        (Circuit circuit, Coils coils) = (discretisation.Circuit, discretisation.Coils);
        Complex[] direct = order == 0 ? circuit.DirectCurrents() : new Complex[circuit.Loops.Count];
        Complex[] currents = circuit.Currents(order, direct);
        for (int w = 0; w < currents.Length; w++)
        {
            for (int i = 0; currents[w] != 0 && i < coils.Linkage[w].Nodes.Length; i++)
            {
                system.AddLoad(coils.Linkage[w].Nodes[i], coils.Linkage[w].Weights[i] * currents[w]);
            }
        }

        for (int s = 0; s < coils.Solids.Count; s++)
        {
            int row = discretisation.FirstSolid + s;
            var admittance = new Complex(0, omega * coils.Solids[s].Conductance);
            system.AddRow(row, coils.Solids[s].Mean, -admittance, driven);
            system.Values[discretisation.Slot(row, row)] = order == 0 ? 1 : admittance;
        }

        Complex[] emfs = circuit.Emfs(order, omega);
        for (int l = 0; l < emfs.Length; l++)
        {
            int row = discretisation.FirstLoop + l;
            if (order == 0)
            {
                (system.Values[discretisation.Slot(row, row)], system.Load[row]) = (-1, -direct[l]);
            }
            else
            {
                AddLoop(l, emfs[l]);
            }
        }
    }

    private void AddLoop(int l, Complex emf)
    {
        Circuit circuit = discretisation.Circuit;
        int row = discretisation.FirstLoop + l;
        Complex scale = -1 / new Complex(0, omega * discretisation.WholeDepth);
        system.Load[row] += scale * emf;
        for (int other = 0; other <= l; other++)
        {
            system.Values[discretisation.Slot(discretisation.FirstLoop + other, row)] =
                scale * circuit.Impedance(circuit.Loops[l], circuit.Loops[other], omega);
        }

        for (int w = 0; w < circuit.Loops[l].Passes.Length; w++)
        {
            if (circuit.Loops[l].Passes[w] is not 0 and int passes)
            {
                system.AddRow(row, discretisation.Coils.Linkage[w], -passes, driven);
            }
        }
    }

    private Complex AtOrder(Complex value) => order == 0 ? value.Real : value;
}
