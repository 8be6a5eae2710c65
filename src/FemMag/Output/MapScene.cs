using System.Numerics;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Meshing;
using FemMag.Plotting;

namespace FemMag.Output;

/// <summary>
/// What the PNG maps and the report's map agree on: the frame, the parts that are coloured, the outlines and the flux lines.
/// </summary>
internal sealed class MapScene
{
    private const int FluxLineCount = 20;

    // Coils join the frame unless they shrink the core to less than this share of it.
    private const double LeastCoreShare = 0.6;

    public MapScene(SolveResult result)
    {
        (Result, Map, Fields) = (result, result.Map.Value, new(result));
        IsCoil = Coils(result.Device);
        bool[] isMagnetic = [.. result.Device.Regions.Select(region => region.IsMagnetic)];
        bool IsCore(int t) => Map.SteelVolume[t] > 0 || isMagnetic[Mesh.Regions[t]];
        Box core = Around(IsCore), parts = Around(t => IsCore(t) || IsCoil[Mesh.Regions[t]]);
        HasCore = core.Extent > 0;
        View = !HasCore ? Surroundings(parts) : core.Extent < LeastCoreShare * parts.Extent ? core : parts;
        Weights = Fields.Each(
            t => (HasCore ? IsCore(t) : View.Contains(Mesh.Vertices[Mesh.Triangles[3 * t]])) ? Fields.Area[t] : 0);
        var lines = new MeshLines(Mesh);
        (Outlines, Slivers, InstantDegrees) = (lines.Outlines(), lines.Slivers(), StrongestInstant());
        FluxLines = TraceFlux(lines);
    }

    public SolveResult Result { get; }
    public FieldMap Map { get; }
    public Mesh Mesh => Map.Mesh;
    public ElementFields Fields { get; }

    /// <summary>Without steel or magnets, the air's field is what there is to see, and every triangle is coloured.</summary>
    public bool HasCore { get; }

    public bool HasLossMap => HasCore && Result.Orders is not [0];
    public Box View { get; }

    /// <summary>The area of each triangle that sets a colour scale, and 0 for the others.</summary>
    public double[] Weights { get; }

    /// <summary>By region: whether it carries current.</summary>
    public bool[] IsCoil { get; }

    public List<Sliver> Slivers { get; }

    /// <summary>Two ends per straight piece.</summary>
    public Vec2[] Outlines { get; }

    /// <summary>The same for the flux lines at ωt = <see cref="InstantDegrees"/>.</summary>
    public Vec2[] FluxLines { get; }

    public double InstantDegrees { get; }

    public string FluxLineNote => Result.Orders switch
    {
        [0] => "Flux lines",
        _ when Result.Orders is [1] || Result.Torque is not null => $"Flux lines at ωt = {Figures.Fixed(InstantDegrees, 0)}°",
        _ => $"Flux lines of the fundamental at ωt = {Figures.Fixed(InstantDegrees, 0)}°",
    };

    public bool IsColoured(int triangle) => !HasCore || Weights[triangle] > 0;

    private static bool[] Coils(Device device)
    {
        bool[] coils = new bool[device.Regions.Count];
        for (int i = 0; i < coils.Length; i++)
        {
            coils[i] = device.Regions[i].IsWire || device.Regions[i].Conductivity > 0 || device.Regions[i].CurrentDensity != 0;
        }

        foreach (CoilSide side in device.Windings.SelectMany(winding => winding.Sides))
        {
            foreach (int region in side.Regions)
            {
                coils[region] = true;
            }
        }

        return coils;
    }

    private Box Around(Func<int, bool> chosen)
    {
        Box box = Box.Empty;
        for (int corner = 0; corner < Mesh.Triangles.Length; corner++)
        {
            box = chosen(corner / 3) ? box.With(Mesh.Vertices[Mesh.Triangles[corner]]) : box;
        }

        return box;
    }

    // The field of bare conductors lies round them.
    private Box Surroundings(Box coils)
    {
        Box all = Box.Around(Mesh.Vertices), near = coils.Extent > 0 ? coils.Grown(coils.Extent / 2) : all;
        return new(
            new(Math.Max(all.Min.X, near.Min.X), Math.Max(all.Min.Y, near.Min.Y)),
            new(Math.Min(all.Max.X, near.Max.X), Math.Min(all.Max.Y, near.Max.Y)));
    }

    // Under a cosine voltage the flux passes through zero at time 0. ∫|B(t)|² is greatest where 2ωt cancels the phase of ∫B·B.
    private double StrongestInstant()
    {
        Complex squares = 0;
        for (int t = 0; t < Mesh.TriangleCount && Result.Torque is null; t++)
        {
            squares += Weights[t] * (Map.B[t].X * Map.B[t].X + Map.B[t].Y * Map.B[t].Y);
        }

        return (Math.Round(double.RadiansToDegrees(-squares.Phase / 2)) + 180) % 180;
    }

    private Vec2[] TraceFlux(MeshLines lines)
    {
        double[] potential = AtInstant(Map.Potential, 0, 1);
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        for (int v = 0; v < potential.Length; v++)
        {
            if (View.Contains(Mesh.Vertices[v]))
            {
                (low, high) = (Math.Min(low, potential[v]), Math.Max(high, potential[v]));
            }
        }

        // A potential that is level but for round-off has no flux lines.
        double step = (high - low) / FluxLineCount;
        return high - low > 1e-9 * Math.Abs(high)
            ? lines.Contours(AtInstant(Map.Potential, low, step), Map.EdgeRise is { } rises ? AtInstant(rises, 0, step) : null)
            : [];
    }

    private double[] AtInstant(Complex[] phasors, double zero, double unit)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(InstantDegrees));
        double[] values = new double[phasors.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (phasors[i].Real * cos - phasors[i].Imaginary * sin - zero) / unit;
        }

        return values;
    }
}
