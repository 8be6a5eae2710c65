using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Machines;

/// <summary>
/// Reads B at a point that stands still in the air beside the rotor, where the mesh turns past it or there is none.
/// </summary>
internal static class GapProbe
{
    public static bool Applies(Machine machine, Vec2 at)
    {
        double radius = (at - machine.Centre).Length;
        bool beside = radius > machine.RotorRadii.Greatest
            || (radius < machine.RotorRadii.Least && Array.Exists(machine.Bands, band => band.Direction < 0));
        return BandAt(machine, at) is not null || (beside && machine.Turns(at)
            && machine.Locator.Find(at) is >= 0 and int t && !machine.Device.Regions[machine.Mesh.Regions[t]].IsMagnetic);
    }

    /// <summary>One phasor for each of the stator's orders.</summary>
    public static Phasor2[] Read(Machine machine, Revolution revolution, Vec2 at)
    {
        PositionPlan plan = revolution.Plan;
        double[][] samples = [.. Enumerable.Range(0, plan.Stator.Count)
            .Select(position => FluxDensity(machine, at, plan.Angle(plan.Phases[position]), revolution.Potential(position)))
            .Select(b => (double[])[b.X, b.Y])];
        return [.. plan.Stator.Spectra(samples).Chunk(2).Select(pair => new Phasor2(pair[0], pair[1]))];
    }

    private static MachineBand? BandAt(Machine machine, Vec2 at) =>
        Array.Find(machine.Bands, band => band.Element.Shape.Holds(at, band.Element.Shape.Tolerance));

    private static Vec2 FluxDensity(Machine machine, Vec2 at, double angle, Func<int, double> potential)
    {
        if (BandAt(machine, at) is { } band)
        {
            double outer = band.Direction < 0 ? angle : 0;
            return band.Element.FluxDensity(machine.Turned(at, -outer), band.Direction * angle, potential)
                .Turned(Vec2.FromAngle(outer));
        }

        Image image = machine.Find(machine.Turned(at, -angle));
        Span<Vec2> curls = stackalloc Vec2[image.Triangle < 0 ? 0 : machine.Space.NodesPerElement];
        Vec2 b = default;
        if (image.Triangle >= 0 && machine.Space.Element(image.Triangle) is var element)
        {
            element.Curls(element.Locate(image.At), new(1, 0), curls);
        }

        for (int i = 0; i < curls.Length; i++)
        {
            b += potential(machine.Space.Node(image.Triangle, i)) * curls[i];
        }

        return image.Sign * b.Turned(image.Axis).Turned(Vec2.FromAngle(angle));
    }
}
