using FemMag.Analysis;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Geometry;
using FemMag.Materials;
using FemMag.Meshing;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>What is known of a point from reading it, before any solve.</summary>
/// <param name="Refusal">Why the case cannot be read with this point's values; null where it can.</param>
internal sealed record StudyPoint(int Index, Fingerprint Fingerprint, string? Refusal = null)
{
    /// <summary>
    /// Equal for points that are likely to share a mesh. It only orders the work: the solver makes sure for itself.
    /// </summary>
    public Fingerprint Geometry { get; private init; }

    /// <summary>Equal for points whose materials have the same names and sources.</summary>
    public Fingerprint Materials { get; private init; }

    public double Frequency { get; private init; }
    public double? RotorSpeed { get; private init; }

    /// <summary>The materials whose loss grows as f², in quotes; empty where there is none.</summary>
    public string SquareLawMaterials { get; private init; } = "";

    public static StudyPoint Read(StudyInputs inputs, int index)
    {
        try
        {
            (Device device, Fingerprint fingerprint) = inputs.Load(index);
            string[] squareLaw = [.. device.Regions.Where(region => region.IsCore).Select(region => region.Material!)
                .Where(material => material.LossGrowsAsFrequencySquared).Select(material => $"'{material.Name}'").Distinct()];
            return new(index, fingerprint)
            {
                Geometry = GeometryOf(device),
                Materials = ResultDocument.Materials(device)
                    .Aggregate(Fingerprint.Empty, (sum, material) => sum.With(Identity(material))),
                Frequency = device.Frequency,
                RotorSpeed = device.Rotor?.Speed,
                SquareLawMaterials = string.Intern(string.Join(", ", squareLaw)),
            };
        }
        catch (InputException e)
        {
            return new(index, Fingerprint.Empty.With(inputs.Plan.Describe(index)), e.Message);
        }
    }

    /// <summary>Tells apart the grades that one [materials] table stands for in turn.</summary>
    public static string Identity(Material material) =>
        string.Join('\n', [material.Name, material.Description, .. material.Provenance]);

    private static Fingerprint GeometryOf(Device device)
    {
        MeshOptions options = DeviceMesher.Options(device);
        IEnumerable<Edge> edges = device.Drawing is { } drawing
            ? [.. drawing.Shapes.SelectMany(shape => shape.Outline.Edges), .. drawing.Curves.Select(curve => curve.Edge)]
            : [];
        Fingerprint print = Fingerprint.Empty.WithNumbers(options.Size ?? 0, options.Order, device.GivenMesh?.TriangleCount ?? 0);
        print = options.Regions.Aggregate(print, (sum, region) => sum.WithNumbers(region.Size ?? 0, region.SkinDepth ?? 0));
        return edges.Aggregate(print, (sum, edge) => sum.WithNumbers(edge.From.X, edge.From.Y, edge.To.X, edge.To.Y, edge.Sweep));
    }
}
