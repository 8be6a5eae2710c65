using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Analysis;

/// <summary>Starts a sweep's next point on the line through its last two, where the sources keep to a line too.</summary>
internal static class SweepPredictor
{
    public static FieldSolution Start(FieldSolution? before, FieldSolution last, Device next)
    {
        if (before is null || before.Model.Space != last.Model.Space || before.Unknowns.Length != last.Unknowns.Length
            || next.Windings.Count != last.Model.Device.Windings.Count
            || next.Windings.Count != before.Model.Device.Windings.Count)
        {
            return last;
        }

        double[] taken = Difference(last.Model.Device, before.Model.Device), coming = Difference(next, last.Model.Device);
        double along = Dot(coming, taken), ratio = along / Dot(taken, taken);
        if (!(ratio is > 0 and <= 2 && along * ratio > 0.999 * Dot(coming, coming)))
        {
            return last;
        }

        var unknowns = new Complex[last.Unknowns.Length];
        for (int i = 0; i < unknowns.Length; i++)
        {
            unknowns[i] = last.Unknowns[i] + (last.Unknowns[i] - before.Unknowns[i]).Times(ratio);
        }

        return last with { Unknowns = unknowns };
    }

    private static double[] Difference(Device a, Device b) => [.. Drive(a).Zip(Drive(b), (x, y) => x - y)];

    // What sets the flux: a current, or a voltage over its frequency.
    private static IEnumerable<double> Drive(Device device) => device.Windings.SelectMany(winding =>
    {
        Complex drive = winding.Source?[device.Frequency > 0 ? 1 : 0] ?? 0;
        double scale = winding.Voltage is not null && device.Frequency > 0 ? 1 / device.Frequency : 1;
        return new[] { scale * drive.Real, scale * drive.Imaginary };
    });

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
}
