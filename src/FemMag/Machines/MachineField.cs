using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Losses;

namespace FemMag.Machines;

/// <summary>
/// A machine's solved positions with the spectra of both its parts: all of a rotor run that its speed does not change.
/// </summary>
internal sealed class MachineField
{
    // Shares of the stator's positions at which the mesh is judged. They avoid the same place among the slots.
    private static readonly double[] Judged = [0.03, 0.39, 0.78];

    private readonly double[] fingerprint, energyErrors;

    /// <param name="device">With its losses.</param>
    /// <param name="discretisation">Of the machine, at rest.</param>
    public MachineField(Device device, Machine machine, Discretisation discretisation, PhaseClock clock, Action<string>? progress)
    {
        (Machine, Discretisation, fingerprint) = (machine, discretisation, Fingerprint(device, discretisation));
        Revolution = new(machine, discretisation, clock, progress);
        progress?.Invoke("Analysing the flux of each element");
        using (clock.Time("losses"))
        {
            Stator = new(device, machine, discretisation, Revolution, ofRotor: false);
            Rotor = new(device, machine, discretisation, Revolution, ofRotor: true);
        }

        using PhaseClock.Lap lap = clock.Time("error_estimate");
        energyErrors = new double[machine.Mesh.TriangleCount];
        foreach (double share in Judged)
        {
            FieldSolution field = AtPosition((int)(share * Stator.Sampling.Count));
            double[] errors = ErrorEstimator.Estimate(field, new(field.Model, clock)).ByTriangle;
            for (int t = 0; t < errors.Length; t++)
            {
                energyErrors[t] += errors[t] / Judged.Length;
            }
        }
    }

    public Machine Machine { get; }
    public Discretisation Discretisation { get; }
    public Revolution Revolution { get; }
    public PartFlux Stator { get; }
    public PartFlux Rotor { get; }

    /// <summary>Whether another device has the same mesh, and the same fields at the same positions.</summary>
    public bool Serves(Device device, Discretisation discretisation) => discretisation.Space == Machine.Space
        && discretisation.Device.Rotor!.Positions == Machine.Device.Rotor!.Positions
        && Fingerprint(device, discretisation).AsSpan().SequenceEqual(fingerprint);

    public FieldSolution AtPosition(int position) =>
        new(new(Discretisation, Harmonics.Static), Harmonics.Static,
            Array.ConvertAll(Revolution.Unknowns[position], value => new Complex(value, 0)));

    /// <summary>
    /// The mesh's error in the loss, which goes about as B². The energy's relative error is that of the flux, so it counts
    /// twice. Steel stores little energy, so each triangle's own relative error is added, weighted by its loss.
    /// </summary>
    public MeshError Error(ElementLosses losses)
    {
        Func<int, double>[] coreLoss = [.. losses.Device.Regions.Select(losses.CoreLoss)];
        double Loss(int t) => coreLoss[Machine.Mesh.Regions[t]](t);
        double whole = Enumerable.Range(0, energyErrors.Length).Sum(Loss), work = Stator.Work.Sum() + Rotor.Work.Sum();
        if (!(whole > 0))
        {
            return new(energyErrors.Sum(), energyErrors, OfLoss: false);
        }

        double[] errors = new double[energyErrors.Length];
        foreach (PartFlux part in (PartFlux[])[Stator, Rotor])
        {
            foreach ((int t, double own) in part.Triangles.Zip(part.Work))
            {
                errors[t] = 2 * energyErrors[t] + (own > 0 ? Loss(t) / whole * Math.Min(1, energyErrors[t] * work / own) : 0);
            }
        }

        return new(errors.Sum(), errors, OfLoss: true);
    }

    // Laws and directions are functions, which cannot be compared, so this lists the figures that they lead to.
    private static double[] Fingerprint(Device device, Discretisation discretisation)
    {
        var model = new FieldModel(discretisation, Harmonics.Static);
        LinearSystem linear = LinearAssembler.Assemble(model, 0);
        Rotor rotor = device.Rotor!;
        List<double> figures = [RotorChecks.PolePairs(device), Math.Sign(rotor.Speed), device.Depth, device.Copies,
            .. rotor.Regions];
        figures.AddRange(linear.Values.Concat(linear.Load).Select(value => value.Real));
        figures.AddRange(new Excitation(discretisation).Currents.SelectMany(currents => currents)
            .SelectMany(current => (double[])[current.Real, current.Imaginary]));
        figures.AddRange(discretisation.Coils.Spreads.SelectMany(spread => (double[])[spread.Winding, spread.Region,
            spread.Density]));
        Span<Phasor2> h = stackalloc Phasor2[1], steel = stackalloc Phasor2[1];
        for (int r = 0; r < model.Laws.Length; r++)
        {
            figures.AddRange([device.Regions[r].IsCore ? 1 : 0, model.Laws[r].Stacking.Fill]);
            for (int i = 1; i <= 120 && model.Laws[r] is not LinearPointLaw; i++)
            {
                figures.Add(model.Laws[r].Observe([new(0.02 * i * Vec2.FromAngle(i), default(Vec2))], h, steel).Energy);
            }
        }

        for (int t = 0; t < model.Space.Mesh.TriangleCount; t++)
        {
            figures.Add(FieldModel.Axis(device.Regions[model.Space.Mesh.Regions[t]], model.Space.Element(t),
                Quadrature.Degree1[0]).Angle);
        }

        return [.. figures];
    }
}
