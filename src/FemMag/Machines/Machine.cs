using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Meshing;

namespace FemMag.Machines;

/// <param name="Direction">The band's turn per angle of the rotor: 1 with the rotor inside it, −1 with it outside, else
/// 0.</param>
internal sealed record MachineBand(AirGapElement Element, int Direction);

/// <summary>A meshed device whose bands part it into a rotor and a stator. Each keeps its mesh, in its own frame.</summary>
internal sealed class Machine
{
    public const string SplitAdvice = "If one region holds the steel of both rotor and stator, make it two.";

    private readonly double innerRadius, outerRadius;

    /// <param name="device">With its bands drawn.</param>
    public Machine(Device device, FunctionSpace space)
    {
        (Device, Space, Centre, Locator) = (device, space, device.Rotor!.Centre, new(space.Mesh));
        AirGapElement[] elements = [.. Enumerable.Range(0, device.Boundaries.Count)
            .Where(marker => device.Boundaries[marker] is AirGapBand).Select(marker => new AirGapElement(device, space, marker))];
        AirGapElement[] around = [.. elements.Where(element => (element.Shape.Centre - Centre).Length < element.Shape.Tolerance)
            .OrderBy(element => element.Shape.Inner)];
        bool[] solid = [.. device.Regions.Select((_, r) => !BandClearing.IsAir(device, r))];
        (double least, double greatest) = Radii(t => solid[Mesh.Regions[t]] && device.Rotor.Regions.Contains(Mesh.Regions[t]));
        AirGapElement? inside = Array.FindLast(around, element => element.Shape.Inner < least);
        AirGapElement? outside = Array.Find(around, element => element.Shape.Outer > least);
        if (around.Length == 0 || greatest == 0 || greatest > outside?.Shape.Outer)
        {
            throw new InputException(device.Rotor.Where, "the rotor's regions must hold more than air, "
                + "and lie on one side of an air-gap band about rotor.centre. " + SplitAdvice);
        }

        innerRadius = inside is null ? -1 : Middle(inside.Shape);
        outerRadius = outside is null ? double.PositiveInfinity : Middle(outside.Shape);
        Bands = Array.ConvertAll(elements,
            element => new MachineBand(element, element == outside ? 1 : element == inside ? -1 : 0));
        MainBand = Array.Find(Bands, band => band.Element == (outside ?? inside))!;
        (least, greatest) = Radii(t => solid[Mesh.Regions[t]] && Turns(t));
        (RotorRadii, RotorSurface) = ((least, greatest), outside is null ? least : greatest);
        (least, greatest) = Radii(t => solid[Mesh.Regions[t]] && !Turns(t) && Radius(3 * t) > outerRadius == outside is not null);
        StatorSurface = greatest == 0 ? 2 * Middle(MainBand.Element.Shape) - RotorSurface : outside is null ? greatest : least;
    }

    public Device Device { get; }
    public FunctionSpace Space { get; }
    public Mesh Mesh => Space.Mesh;
    public MeshLocator Locator { get; }
    public Vec2 Centre { get; }
    public MachineBand[] Bands { get; }

    /// <summary>The rotor's band; the outer one if it has two.</summary>
    public MachineBand MainBand { get; }

    /// <summary>The radius on the rotor's side of the main gap [m].</summary>
    public double RotorSurface { get; }

    public double StatorSurface { get; }

    /// <summary>Between which all of the rotor lies that is not air [m].</summary>
    public (double Least, double Greatest) RotorRadii { get; }

    public double Gap => Math.Abs(StatorSurface - RotorSurface);

    /// <summary>How many copies of the drawing go round.</summary>
    public int Sectors => MainBand.Element.Sectors;

    public bool Turns(Vec2 point) => (point - Centre).Length is var radius && radius > innerRadius && radius < outerRadius;

    public bool Turns(int triangle) => Turns(Mesh.Vertices[Mesh.Triangles[3 * triangle]]);

    public Vec2 Turned(Vec2 point, double angle) => Centre + (point - Centre).Turned(Vec2.FromAngle(angle));

    /// <summary>Finds a point of the whole machine in the drawn sector.</summary>
    public Image Find(Vec2 point)
    {
        AirGapElement band = MainBand.Element;
        int guess = (int)Math.Floor(((point - Centre).Angle - band.Inner.Edges[0].From) / band.Sector);
        for (int i = 0; i < Sectors; i++)
        {
            int sectors = guess + (i % 2 == 0 ? i / 2 : -(i + 1) / 2);
            Vec2 image = Turned(point, -sectors * band.Sector);
            if (Locator.Find(image) is >= 0 and int triangle)
            {
                return new(triangle, image, Vec2.FromAngle(sectors * band.Sector), band.Anti && sectors % 2 != 0 ? -1 : 1);
            }
        }

        return new(-1, point, new(1, 0), 1);
    }

    /// <summary>The torque on the whole rotor [N·m] at an angle.</summary>
    public double Torque(double angle, Func<int, double> potential) => Device.Depth * Device.Copies
        * Bands.Where(band => band.Direction != 0)
            .Sum(band => band.Direction * band.Element.Torque(band.Direction * angle, potential));

    private static double Middle(BandShape shape) => (shape.Inner + shape.Outer) / 2;

    private double Radius(int corner) => (Mesh.Vertices[Mesh.Triangles[corner]] - Centre).Length;

    private (double Least, double Greatest) Radii(Predicate<int> counts)
    {
        double least = double.MaxValue, greatest = 0;
        for (int t = 0; t < Mesh.TriangleCount; t++)
        {
            for (int corner = counts(t) ? 3 * t : int.MaxValue; corner < 3 * t + 3; corner++)
            {
                (least, greatest) = (Math.Min(least, Radius(corner)), Math.Max(greatest, Radius(corner)));
            }
        }

        return (least, greatest);
    }
}

/// <summary>
/// The point of the drawing that stands for another. A vector there is turned by Axis, and a field also takes the Sign.
/// </summary>
/// <param name="Triangle">−1 where there is no mesh.</param>
internal readonly record struct Image(int Triangle, Vec2 At, Vec2 Axis, double Sign);
