using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Machines;

/// <summary>What a series of magnetostatic fields cannot stand for.</summary>
internal static class RotorChecks
{
    // A frequency written to four figures fits.
    private const double FrequencyTolerance = 1e-3;

    /// <summary>The electrical periods in one revolution.</summary>
    /// <exception cref="InputException">They are not a whole number.</exception>
    public static int PolePairs(Device device)
    {
        double ratio = device.Frequency / Revolutions(device), whole = Math.Round(ratio);
        string advice = ratio is > 0 and < double.PositiveInfinity
            ? $", and these make {ratio:G5} pairs."
            : ". For a rotor at rest, set both to 0.";
        return whole is >= 1 and <= Symmetry.HighestOrder && Math.Abs(ratio - whole) <= FrequencyTolerance * whole
            ? (int)whole
            : throw Misfit(device, "The frequency must be speed_rpm/60 times the number of pole pairs" + advice);
    }

    public static InputException WrongPoles(Device device, int polePairs) =>
        Misfit(device, $"The rotor has {2 * polePairs} poles, so the frequency must be {polePairs * Revolutions(device):G6} Hz.");

    public static InputException Misfit(Device device, string reason) =>
        new(device.Rotor!.Where,
            $"a frequency of {device.Frequency:G6} Hz does not fit {device.Rotor.Speed * 60 / Math.Tau:G6} rpm. {reason}");

    /// <summary>
    /// The device as the fields see it: with no loss in its laws and no eddy currents. Solid windings keep their resistance.
    /// </summary>
    /// <exception cref="InputException">It has sources that only a solve in frequency can follow.</exception>
    public static Device Lossless(Device device, FunctionSpace space)
    {
        if (OtherSources(device) is [var where, ..])
        {
            throw new InputException(where, "in a rotor run the only sources are magnets and the currents of windings. "
                + "Replace this current density, line current or potential by a winding with a current.");
        }

        Dictionary<Material, Material> lossless = new(ReferenceEqualityComparer.Instance);
        Material? Plain(Material? material) => material is null ? null
            : lossless.GetValueOrDefault(material) ?? (lossless[material] = material with { Loss = null, Viscosity = null });
        double[] resistances = new Coils(device, space).Resistance;
        return device with
        {
            Windings = [.. device.Windings.Select((winding, w) => winding with { Resistance = resistances[w] })],
            Regions = [.. device.Regions.Select(region => region with { Material = Plain(region.Material), Conductivity = 0 })],
        };
    }

    /// <summary>Refuses a number of copies that does not make the whole machine.</summary>
    public static void CheckCopies(Machine machine)
    {
        if (machine.Device.Copies != 1 && machine.Device.Copies != machine.Sectors)
        {
            throw new InputException(machine.Device.Rotor!.Where,
                $"the air gap spans {360.0 / machine.Sectors:G6} degrees, so 'copies' must be {machine.Sectors}, "
                    + $"not {machine.Device.Copies}.");
        }
    }

    private static double Revolutions(Device device) => Math.Abs(device.Rotor!.Speed) / Math.Tau;

    private static SourceLocation[] OtherSources(Device device) =>
    [
        .. device.Regions.Where(region => region.CurrentDensity != 0).Select(region => region.Where),
        .. device.Points.Where(point => point.Current != 0 || (point.Potential ?? 0) != 0).Select(point => point.Where),
        .. device.Boundaries.Where(boundary => boundary switch
        {
            MixedBoundary mixed => mixed.C1 != 0,
            FixedBoundary given => given.Potential(new(0.013, 0.029)) != 0,
            _ => false,
        }).Select(boundary => boundary.Where),
    ];
}
