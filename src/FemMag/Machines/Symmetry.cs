using System.Numerics;
using FemMag.Devices;
using FemMag.Field;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Materials;

namespace FemMag.Machines;

/// <summary>
/// Tests whether a turn brings the rotor, or the stator, back onto itself: its materials, directions and currents. It
/// compares points just beside every border between regions with their images, so the mesh itself need not be symmetric.
/// </summary>
internal sealed class Symmetry
{
    /// <summary>No symmetry of a higher order is looked for.</summary>
    public const int HighestOrder = 720;

    // Currents and directions count as equal within this, which allows for rounded figures in a case.
    private const double Alike = 2e-3;

    // Borders may differ by this share of the air gap.
    private const double Play = 0.01;

    private readonly Machine machine;
    private readonly Region[] regions;
    private readonly bool[] isMagnetic;
    private readonly List<(Vec2 At, int Region)> witnesses = [];

    // By region and order [A/m²].
    private readonly Complex[][] densities;
    private readonly double largestDensity;

    public Symmetry(Machine machine, Discretisation discretisation, Excitation excitation, bool ofRotor)
    {
        (this.machine, regions) = (machine, [.. machine.Device.Regions]);
        isMagnetic = Array.ConvertAll(regions, region => region.IsMagnetic);
        densities = Array.ConvertAll(regions, _ => Array.Empty<Complex>());
        foreach (Spread spread in discretisation.Coils.Spreads)
        {
            Complex[] before = densities[spread.Region];
            densities[spread.Region] = [.. excitation.Currents.Select((currents, order) => before.ElementAtOrDefault(order)
                + spread.Density * currents[spread.Winding])];
        }

        FindWitnesses(ofRotor);
        int[] present = [.. witnesses.Select(witness => witness.Region).Distinct()];
        largestDensity = present.SelectMany(region => densities[region]).Select(density => density.Magnitude)
            .DefaultIfEmpty().Max();
        HasSteadySources = present.Any(region => regions[region].Material is { Coercivity: not 0 }
            || densities[region].FirstOrDefault() != 0);
    }

    /// <summary>Whether the part has magnets or direct currents.</summary>
    public bool HasSteadySources { get; }

    /// <summary>Whether every turn leaves it alike, as it does a plain ring.</summary>
    public bool IsRound => Holds(1, 0) && Holds(Math.E, 0);

    /// <summary>
    /// Whether the part at x turned by an angle, and an electrical phase later, is the part at x with its sources times a sign.
    /// </summary>
    public bool Holds(double angle, double phase, double sign = 1)
    {
        Vec2 turn = Vec2.FromAngle(angle);
        HashSet<(int, int, double)> matched = [];

        // A large prime stride meets a mismatch early.
        for (long i = 0; i < witnesses.Count; i++)
        {
            (Vec2 at, int region) = witnesses[(int)(i * 2_000_003 % witnesses.Count)];
            Image image = machine.Find(machine.Turned(at, angle));
            int other = image.Triangle < 0 ? -1 : machine.Mesh.Regions[image.Triangle];
            if ((matched.Add((region, other, image.Sign))
                && !(SameMaterial(region, other) && SameCurrent(region, other, phase, sign * image.Sign)))
                || (isMagnetic[region] && !SameDirections(regions[region], at, turn, regions[other], image, sign)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The most parts of a revolution whose angle passes a test, or 1.</summary>
    public static int Order(Predicate<double> test)
    {
        // A small turn hardly moves an eccentric bore, so larger multiples of it must pass too.
        bool Passes(int order) => Array.TrueForAll([1, order / 2, order / 3], steps => test(Math.Tau * steps / order));
        return Enumerable.Range(2, HighestOrder - 1).Reverse().FirstOrDefault(Passes, 1);
    }

    private bool SameMaterial(int a, int b) => b >= 0 && isMagnetic[b]
        ? isMagnetic[a] && regions[a].Depth == regions[b].Depth && regions[a].LayersOnEdge == regions[b].LayersOnEdge
            && SameLaw(regions[a].Material!, regions[b].Material!)
        : !isMagnetic[a];

    // By their figures, because a case may define one material under several names.
    private static bool SameLaw(Material a, Material b) => a.Coercivity == b.Coercivity && a.StackingFactor == b.StackingFactor
        && Array.TrueForAll<Vec2>(
            [new(0.5, 0), new(0, 1), new(1.2, 1.2)], at => a.Magnetisation!.Evaluate(at).H == b.Magnetisation!.Evaluate(at).H);

    private bool SameCurrent(int a, int b, double phase, double sign)
    {
        Complex[] own = densities[a], other = b < 0 ? [] : densities[b];
        return Enumerable.Range(0, Math.Max(own.Length, other.Length)).All(order =>
            (Complex.FromPolarCoordinates(sign, order * phase) * other.ElementAtOrDefault(order)
                - own.ElementAtOrDefault(order)).Magnitude <= Alike * largestDensity);
    }

    private static bool SameDirections(Region own, Vec2 at, Vec2 turn, Region other, Image image, double sign)
    {
        Vec2 Here(Func<Vec2, Vec2>? direction) => (direction?.Invoke(at) ?? new(1, 0)).Turned(turn);
        Vec2 There(Func<Vec2, Vec2>? direction) => (direction?.Invoke(image.At) ?? new(1, 0)).Turned(image.Axis);
        IMagnetisationLaw? law = own.Material!.Magnetisation;
        bool isotropic = !own.LayersOnEdge && (law is LinearLaw linear ? linear.NuX == linear.NuY : law is IsotropicLaw);
        return (own.Material!.Coercivity == 0
            || (sign * Here(own.Magnetisation) - image.Sign * There(other.Magnetisation)).Length < Alike)
            && (isotropic || Math.Abs(Here(own.RollingDirection).Cross(There(other.RollingDirection))) < Alike);
    }

    private void FindWitnesses(bool ofRotor)
    {
        EdgeTable edges = machine.Space.Edges;
        int[] regionOf = machine.Mesh.Regions, sides = edges.OfTriangles;
        int[] lowest = Arrays.Filled(edges.Count, int.MaxValue), highest = new int[edges.Count];
        for (int i = 0; i < sides.Length; i++)
        {
            (lowest[sides[i]], highest[sides[i]]) = (Math.Min(lowest[sides[i]], regionOf[i / 3]),
                Math.Max(highest[sides[i]], regionOf[i / 3]));
        }

        for (int i = 0; i < sides.Length; i++)
        {
            int t = i / 3, edge = sides[i];
            bool Acts(int region) => isMagnetic[region] || densities[region].Length > 0;
            if ((lowest[edge] != highest[edge] || !edges.IsShared[edge]) && (Acts(lowest[edge]) || Acts(highest[edge]))
                && machine.Turns(t) == ofRotor)
            {
                // Off the middle, so that no image falls on a border by symmetry. A mesh from a file may hold chords for
                // its arcs.
                Edge side = machine.Locator.Side(3 * t + (i + 1) % 3);
                double offset = Math.Max(Play * machine.Gap, machine.Device.GivenMesh is null ? 0 : 0.15 * side.Length);
                AddWitness(side.PointAt(0.4371) + offset * side.TangentAt(0.4371).Perpendicular, offset, t);
            }
        }
    }

    // In a sliver the point may have come near another border, where it would prove nothing.
    private void AddWitness(Vec2 at, double offset, int t)
    {
        if (machine.Locator.Find(at) == t
            && Enumerable.Range(3 * t, 3).All(corner => machine.Locator.Side(corner).DistanceTo(at) > 0.9 * offset))
        {
            witnesses.Add((at, machine.Mesh.Regions[t]));
        }
    }
}
