using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;

namespace FemMag.Machines;

/// <summary>The spectrum of the steel's B at each point of the rotor or the stator. It serves for any speed.</summary>
internal sealed class PartFlux
{
    private const int Chunk = 128;

    private readonly FunctionSpace space;
    private readonly ElementLoss[] rows;
    private readonly Steel?[] steel;

    /// <param name="device">With its losses, which say what is core.</param>
    public PartFlux(Device device, Machine machine, Discretisation discretisation, Revolution revolution, bool ofRotor)
    {
        space = machine.Space;
        Triangles = [.. Enumerable.Range(0, machine.Mesh.TriangleCount).Where(t => machine.Turns(t) == ofRotor)];
        bool[] isCore = [.. device.Regions.Select(region => region.IsCore)];
        int[] core = Array.FindAll(Triangles, t => isCore[machine.Mesh.Regions[t]]);
        Sampling = ofRotor
            ? new FluxSwing(machine, revolution, revolution.Plan.Rotor, core).ShortestPeriod()
            : revolution.Plan.Stator;
        BetweenOrders = !ofRotor && Sampling.Count > Sampling.PerPeriod
            ? new FluxSwing(machine, revolution, Sampling, core).BetweenOrders()
            : 0;
        Unknowns = Sampling.Spectra(revolution.Unknowns);
        (rows, steel, Work) = (new ElementLoss[Triangles.Length], new Steel?[Triangles.Length], new double[Triangles.Length]);
        FieldSolution field = Field(discretisation);
        double[] magnetEnergies = [.. device.Regions.Select(FieldIntegrals.EnergyAtRemanence)];
        double[] energies = new double[Triangles.Length];
        Workers.ForRanges(Triangles.Length, Chunk, (from, to) =>
        {
            for (int i = from; i < to; i++)
            {
                int r = space.Mesh.Regions[Triangles[i]];
                energies[i] = Observe(field, i, isCore[r], ofRotor) + magnetEnergies[r] * rows[i].Area;
            }
        });
        Energy = discretisation.WholeDepth * energies.Sum();
    }

    public Sampling Sampling { get; }
    public int[] Triangles { get; }

    /// <summary>Phasors, order after order. Only those of this part's unknowns mean anything.</summary>
    public Complex[] Unknowns { get; }

    /// <summary>The share of the variance of the stator's B that lies between the whole orders, and so is left out.</summary>
    public double BetweenOrders { get; }

    /// <summary>Stored, averaged over time [J].</summary>
    public double Energy { get; }

    /// <summary>For each of <see cref="Triangles"/>: the time average of ∫|H·B| [J/m].</summary>
    public double[] Work { get; }

    /// <summary>The part's field as harmonics of its own period, at a device's speed.</summary>
    public FieldSolution Field(Discretisation discretisation)
    {
        Harmonics harmonics = Sampling.At(discretisation.Device.Frequency);
        return new(new(discretisation, harmonics), harmonics, Unknowns);
    }

    /// <summary>Fills in this part's triangles at the speed of the table's device.</summary>
    /// <param name="highest">Orders above this are left out.</param>
    public void Fill(ElementLosses losses, int highest = int.MaxValue)
    {
        Harmonics all = Sampling.At(losses.Device.Frequency);
        Harmonics kept = new(all.Frequency, Array.FindAll(all.Orders, order => order <= highest));
        using var iron = new IronLoss(losses, kept);
        Workers.ForRanges(Triangles.Length, Chunk, (from, to) =>
        {
            var b = new Phasor2[space.Rule.Length * kept.Count];
            for (int i = from; i < to; i++)
            {
                losses.Elements[Triangles[i]] = rows[i];
                if (steel[i] is { } own)
                {
                    for (int q = 0; q < space.Rule.Length; q++)
                    {
                        Array.Copy(own.B, q * all.Count, b, q * kept.Count, kept.Count);
                    }

                    iron.Fill(Triangles[i], own.Volumes, b, own.Permeabilities);
                }
            }
        });
    }

    // Returns the triangle's energy per metre of depth, less the constant of a magnet.
    private double Observe(FieldSolution field, int i, bool isCore, bool ofRotor)
    {
        (int t, Harmonics harmonics, int points) = (Triangles[i], field.Harmonics, space.Rule.Length);
        int count = harmonics.Count, shown = ofRotor ? 0 : harmonics.Fundamental;
        (int r, Element element) = (space.Mesh.Regions[t], space.Element(t));
        (Region region, PointLaw law) = (field.Model.Device.Regions[r], field.Model.Laws[r]);
        Span<Complex> coefficients = stackalloc Complex[count * space.NodesPerElement];
        Span<Vec2> curls = stackalloc Vec2[space.NodesPerElement];
        Span<Phasor2> b = stackalloc Phasor2[count], h = stackalloc Phasor2[count], steelB = stackalloc Phasor2[count];
        Steel? own = steel[i] = isCore ? new(new double[points], new double[points], new Phasor2[points * count]) : null;
        field.Coefficients(t, coefficients);
        (double energy, double work, double area, Phasor2 mean) = (0, 0, 0, default);
        for (int q = 0; q < points; q++)
        {
            Vec2 axis = FieldModel.Axis(region, element, space.Rule[q]);
            double share = element.Curls(space.Rule[q], axis, curls);
            FieldSolution.FluxDensity(coefficients, curls, b);
            Observation seen = law.Observe(b, h, steelB);
            double magnet = FieldModel.Coercivity(region, element.Position(space.Rule[q]), axis).Dot(b[0].Re), product = -magnet;
            for (int n = 0; n < count; n++)
            {
                product += harmonics.Weight(n) * h[n].Dot(b[n]);
            }

            (energy, work) = (energy + share * (seen.Energy - magnet), work + share * Math.Abs(product));
            (area, mean) = (area + share, mean + share * steelB[shown].Turned(axis));
            if (own is not null)
            {
                (own.Volumes[q], own.Permeabilities[q]) = (share * field.Model.Device.Depth * law.Stacking.Fill,
                    seen.Permeability);
                steelB.CopyTo(own.B.AsSpan(q * count));
            }
        }

        (rows[i], Work[i]) = (new(area, own?.Volumes.Sum() ?? 0, 0, default, mean.Peak / area, 1 / area * mean), work);
        return energy;
    }

    /// <summary>A triangle's points, as <see cref="IronLoss.Fill"/> takes them.</summary>
    private sealed record Steel(double[] Volumes, double[] Permeabilities, Phasor2[] B);
}
