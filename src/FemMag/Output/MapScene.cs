using System.Numerics;
using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Meshing;
using FemMag.Plotting;

namespace FemMag.Output;

/// <summary>What the PNG maps and the report's map agree on: the frame, the parts that are coloured, the outlines and the flux lines.</summary>
internal sealed class MapScene
{
    private const int FluxLineCount = 20;

    // Coils join the frame unless they shrink the core to less than this share of it.
    private const double LeastCoreShare = 0.6;

    public MapScene(SolveResult result)
    {
        (Result, Map, Fields) = (result, result.Map.Value, new(result));
        IsCoil = Coils(result.Device);
        bool IsCore(int t) => Map.SteelVolume[t] > 0 || result.Device.Regions[Mesh.Regions[t]].Material is { Coercivity: > 0 };
        Extent? core = Extent.Of(Mesh, IsCore), parts = Extent.Of(Mesh, t => IsCore(t) || IsCoil[Mesh.Regions[t]]);
        HasCore = core is not null;
        View = core is not null && core.Size.Length < LeastCoreShare * parts!.Size.Length ? core : parts ?? Extent.Of(Mesh, _ => true)!;
        View = HasCore ? View : Widened(View, Extent.Of(Mesh, _ => true)!);
        Weights = Fields.Each(t => (HasCore ? IsCore(t) : View.Contains(Mesh.Vertices[Mesh.Triangles[3 * t]])) ? Fields.Area[t] : 0);
        Outlines = MeshLines.Outlines(Mesh);
        (Potential, InstantDegrees) = StrongestInstant();
        (FluxLineBase, FluxLineStep) = FluxLevels();
    }

    public SolveResult Result { get; }
    public FieldMap Map { get; }
    public Mesh Mesh => Map.Mesh;
    public ElementFields Fields { get; }

    /// <summary>Without steel or magnets, the air's field is what there is to see, and every triangle is coloured.</summary>
    public bool HasCore { get; }

    public bool HasLossMap => HasCore && Result.Orders is not [0];
    public Extent View { get; }

    /// <summary>The area of each triangle that sets a colour scale, and 0 for the others.</summary>
    public double[] Weights { get; }

    /// <summary>By region: whether it carries current.</summary>
    public bool[] IsCoil { get; }

    /// <summary>Two vertices per edge.</summary>
    public int[] Outlines { get; }

    /// <summary>A per vertex at ωt = <see cref="InstantDegrees"/>.</summary>
    public double[] Potential { get; }

    public double InstantDegrees { get; }

    /// <summary>Flux lines lie at base + (k + ½)·step. The step is 0 where there is no flux.</summary>
    public double FluxLineBase { get; }

    public double FluxLineStep { get; }

    public string FluxLineNote => Result.Orders is [0] ? "Flux lines"
        : $"Flux lines{(Result.Orders is [1] || Result.Torque is not null ? "" : " of the fundamental")} at ωt = {Figures.Fixed(InstantDegrees, 0)}°";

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

    private static Extent Widened(Extent view, Extent all)
    {
        double room = Math.Max(view.Size.X, view.Size.Y) / 2;
        return new(
            new(Math.Max(all.Low.X, view.Low.X - room), Math.Max(all.Low.Y, view.Low.Y - room)),
            new(Math.Min(all.High.X, view.High.X + room), Math.Min(all.High.Y, view.High.Y + room)));
    }

    // Under a cosine voltage the flux passes through zero at time 0. ∫|B(t)|² is greatest where 2ωt cancels the phase of ∫B·B.
    private (double[] Potential, double Degrees) StrongestInstant()
    {
        Complex squares = 0;
        for (int t = 0; t < Mesh.TriangleCount && Result.Torque is null; t++)
        {
            squares += Weights[t] * (Map.B[t].X * Map.B[t].X + Map.B[t].Y * Map.B[t].Y);
        }

        double degrees = (Math.Round(double.RadiansToDegrees(-squares.Phase / 2)) + 180) % 180;
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(degrees));
        double[] potential = new double[Map.Potential.Length];
        for (int v = 0; v < potential.Length; v++)
        {
            potential[v] = Map.Potential[v].Real * cos - Map.Potential[v].Imaginary * sin;
        }

        return (potential, degrees);
    }

    private (double Base, double Step) FluxLevels()
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        for (int v = 0; v < Potential.Length; v++)
        {
            if (View.Contains(Mesh.Vertices[v]))
            {
                (low, high) = (Math.Min(low, Potential[v]), Math.Max(high, Potential[v]));
            }
        }

        // A potential that is level but for round-off has no flux lines.
        return high - low > 1e-9 * Math.Abs(high) ? (low, (high - low) / FluxLineCount) : (0, 0);
    }
}
