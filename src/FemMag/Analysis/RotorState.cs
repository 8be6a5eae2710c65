using FemMag.Devices;
using FemMag.Field;
using FemMag.Losses;
using FemMag.Machines;

namespace FemMag.Analysis;

/// <summary>A machine's field with its losses at one speed.</summary>
internal sealed class RotorState
{
    /// <summary>
    /// Doubling the positions has moved the loss by about a quarter of <see cref="UpperShare"/>, so this keeps it under 1%.
    /// </summary>
    public const double MostUpperShare = 0.03;

    /// <param name="discretisation">Of the device at this speed; the field may have been solved for another.</param>
    public RotorState(Device device, MachineField field, Discretisation discretisation)
    {
        (Device, Field, Discretisation) = (device, field, discretisation);
        Losses = new(device, field.Machine.Mesh) { FieldDissipates = false };
        var lower = new ElementLosses(device with { Analysis = new() }, field.Machine.Mesh);
        foreach (PartFlux part in (PartFlux[])[field.Stator, field.Rotor])
        {
            part.Fill(Losses);
            part.Fill(lower, Math.Max(1, part.Sampling.Orders[^1] / 2));
        }

        static double Dynamic(ElementLosses losses) => losses.Elements.Sum(row => row.Formula.Eddy + row.Formula.Excess);
        double whole = Losses.Elements.Sum(row => row.Formula.Total);
        (Error, UpperShare) = (field.Error(Losses), whole > 0 ? (Dynamic(Losses) - Dynamic(lower)) / whole : 0);
    }

    public Device Device { get; }
    public MachineField Field { get; }
    public Discretisation Discretisation { get; }
    public ElementLosses Losses { get; }
    public MeshError Error { get; }

    /// <summary>The share of the formula's loss that lies in the upper half of the orders that the positions resolve.</summary>
    public double UpperShare { get; }
}
