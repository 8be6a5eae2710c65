using System.Numerics;
using System.Runtime.CompilerServices;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Losses;

/// <summary>Integrates a solved field: each triangle's losses, and the totals, which are for all copies of the drawing.</summary>
internal sealed class FieldIntegrals
{
    private const int Chunk = 256;

    private readonly FieldSolution solution;
    private readonly FunctionSpace space;
    private readonly Harmonics harmonics;
    private readonly Region[] regions;
    private readonly bool[] isCore;
    private readonly double[] magnetEnergies;
    private readonly CurrentDensity[] currents;
    private readonly Totals totals;

    public FieldIntegrals(FieldSolution solution, bool withSheetModels = true)
    {
        Device device = solution.Model.Device;
        (this.solution, space, harmonics, regions) = (solution, solution.Model.Space, solution.Harmonics, [.. device.Regions]);
        isCore = Array.ConvertAll(regions, region => region.IsCore);
        magnetEnergies = Array.ConvertAll(regions, EnergyAtRemanence);
        bool conducts = Array.Exists(regions, region => region.Conductivity > 0);
        currents = [.. Enumerable.Range(0, conducts ? harmonics.Count : 0).Select(n => CurrentDensity.Of(solution, n))];
        AnalysisSettings analysis = withSheetModels ? device.Analysis : new() { MinorLoops = device.Analysis.MinorLoops };
        Losses = new(device with { Analysis = analysis }, space.Mesh);
        using var iron = new IronLoss(Losses, harmonics);
        var sums = new Totals[space.Mesh.TriangleCount / Chunk + 1];
        Workers.ForRanges(space.Mesh.TriangleCount, Chunk, (from, to) => sums[from / Chunk] = Integrate(iron, from, to));
        foreach (Totals sum in sums)
        {
            totals = new(totals.Energy + sum.Energy, totals.Work + sum.Work, totals.Conductors + sum.Conductors);
        }
    }

    public ElementLosses Losses { get; }

    /// <summary>Stored in the mesh [J], averaged over time.</summary>
    public double Energy => solution.Discretisation.WholeDepth * (totals.Energy + solution.RippleEnergy);

    /// <summary>∫B·H less the energy [J].</summary>
    public double Coenergy => solution.Discretisation.WholeDepth * (totals.Work - totals.Energy);

    /// <summary>In solid conductors, and by proximity in wire [W].</summary>
    public double ConductorLoss => solution.Discretisation.WholeDepth * totals.Conductors;

    // What makes a magnet's energy zero where its H is: H_c·B_r − W(B_r).
    public static double EnergyAtRemanence(Region region)
    {
        if (region.Material is not { Coercivity: not 0 and double coercivity, Magnetisation: { } law })
        {
            return 0;
        }

        double remanence = Roots.OfRising(b => law.Evaluate(new Vec2(b, 0)).H.X - Math.Abs(coercivity), 0, 100);
        return Math.Abs(coercivity) * remanence - law.Energy(new(remanence, 0));
    }

    [SkipLocalsInit]
    private Totals Integrate(IronLoss iron, int from, int to)
    {
        int count = harmonics.Count, nodes = space.NodesPerElement, points = space.Rule.Length;
        Span<Complex> coefficients = stackalloc Complex[count * nodes];
        Span<Vec2> curls = stackalloc Vec2[nodes];
        Span<Phasor2> b = stackalloc Phasor2[count], h = stackalloc Phasor2[count], steelB = stackalloc Phasor2[points * count];
        Span<double> volumes = stackalloc double[points], permeabilities = stackalloc double[points];
        double depth = solution.Model.Device.Depth, energy = 0, work = 0, conductors = 0;
        for (int t = from; t < to; t++)
        {
            int r = space.Mesh.Regions[t];
            (Region region, PointLaw law, Element element) = (regions[r], solution.Model.Laws[r], space.Element(t));
            solution.Coefficients(t, coefficients);
            (double area, double loss, Phasor2 meanB) = (0, solution.RippleLoss?[t] ?? 0, default);
            for (int q = 0; q < points; q++)
            {
                Vec2 axis = FieldModel.Axis(region, element, space.Rule[q]);
                double share = element.Curls(space.Rule[q], axis, curls);
                FieldSolution.FluxDensity(coefficients, curls, b);
                Observation seen = solution.Observe(law, b, h, steelB.Slice(q * count, count));
                for (int n = harmonics.Fundamental; n < count; n++)
                {
                    loss += share * harmonics.Omega(n) / 2 * h[n].Dot(b[n].TimesJ);
                }

                double magnet = magnetEnergies[r] > 0
                    ? FieldModel.Coercivity(region, element.Position(space.Rule[q]), axis).Dot(b[0].Re)
                    : 0;
                energy += share * (seen.Energy - magnet + magnetEnergies[r]);
                work += share * (h[0].Dot(b[0]) - magnet);
                (volumes[q], permeabilities[q]) = (share * depth * law.Stacking.Fill, seen.Permeability);
                (area, meanB) = (area + share, meanB + share * steelB[q * count + harmonics.Fundamental].Turned(axis));
            }

            ref ElementLoss row = ref Losses.Elements[t];
            (row.Area, row.B) = (area, 1 / area * meanB);
            if (isCore[r])
            {
                (row.Volume, row.Field) = (area * depth * law.Stacking.Fill, law.IsLossless ? 0 : depth * loss);
                iron.Fill(t, volumes, steelB, permeabilities);
            }
            else
            {
                row.PeakB = row.B.Peak;
                conductors += region.IsWire ? loss : 0;
            }

            conductors += region.Conductivity > 0 ? JouleLoss(element, r, coefficients) : 0;
        }

        return new(energy, work, conductors);
    }

    private double JouleLoss(in Element element, int region, ReadOnlySpan<Complex> coefficients)
    {
        Span<double> values = stackalloc double[space.NodesPerElement];
        double loss = 0;
        foreach (QuadraturePoint point in Quadrature.Degree4)
        {
            Element.Values(point, values);
            for (int n = 0; n < harmonics.Count; n++)
            {
                Complex density = currents[n].At(region, values, coefficients.Slice(n * values.Length, values.Length));
                loss += element.Area(point) * harmonics.Weight(n) * (density * Complex.Conjugate(density)).Real;
            }
        }

        return loss / regions[region].Conductivity;
    }

    /// <summary>Per metre of depth.</summary>
    private readonly record struct Totals(double Energy, double Work, double Conductors);
}
