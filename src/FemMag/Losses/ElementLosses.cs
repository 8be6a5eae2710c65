using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Meshing;

namespace FemMag.Losses;

/// <summary>What one triangle of one copy of the drawing holds and loses. Losses are in W.</summary>
/// <param name="Volume">Of steel [m³]; 0 outside the core.</param>
/// <param name="PeakB">max |B(t)| in the steel [T], averaged over the triangle.</param>
/// <param name="B">The steel's fundamental in the drawing's axes [T], averaged over the triangle.</param>
internal record struct ElementLoss(double Area, double Volume, double Field, LossTerms Formula, double PeakB, Phasor2 B);

/// <summary>The losses of every triangle, and the rule that picks each region's core loss from them.</summary>
internal sealed class ElementLosses
{
    private readonly int chosenSheet;

    public ElementLosses(Device device, Mesh mesh)
    {
        (Device, Mesh, Elements) = (device, mesh, new ElementLoss[mesh.TriangleCount]);
        string?[] asked = device.Frequency > 0 ? [device.Analysis.LossModel, .. device.Analysis.CompareModels] : [];
        SheetModels = [.. asked.OfType<string>().Where(name => name != "bertotti").Distinct()];
        Sheets = Array.ConvertAll(SheetModels, _ => new LossTerms[mesh.TriangleCount]);
        chosenSheet = Array.IndexOf(SheetModels, device.Analysis.LossModel);
    }

    public Device Device { get; }
    public Mesh Mesh { get; }
    public ElementLoss[] Elements { get; }

    /// <summary>The sheet models that the case asks for.</summary>
    public string[] SheetModels { get; }

    /// <summary>By sheet model and triangle [W].</summary>
    public LossTerms[][] Sheets { get; }

    /// <summary>What the sheet models had to assume.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>
    /// Whether the field itself carried the loss. A rotor run's does not, so its core loss comes after the solve.
    /// </summary>
    public bool FieldDissipates { get; init; } = true;

    /// <summary>Whether a region's material has what the sheet models need at the least.</summary>
    public static bool IsSheet(Region region) =>
        region.IsCore && region.Material is { Loss: not null } or { Thickness: not null };

    /// <summary>The name of the one estimate that is a region's core loss. Estimates of the same heat are never added.</summary>
    public string Model(Region region) => SourceOf(region) switch
    {
        Source.Field => "field",
        Source.Sheet => SheetModels[chosenSheet],
        Source.Formula => region.Material!.Loss!.Name,
        _ => "none",
    };

    /// <summary>Gives the core loss [W] of a region's triangles.</summary>
    public Func<int, double> CoreLoss(Region region) => SourceOf(region) switch
    {
        Source.Field => t => Elements[t].Field,
        Source.Sheet => t => Sheets[chosenSheet][t].Total,
        Source.Formula => t => Elements[t].Formula.Total,
        _ => _ => 0,
    };

    private Source SourceOf(Region region) =>
        Device.Frequency == 0 || !region.IsCore || region.Material is not { } material ? Source.None
        : material.HasLossyLaw && FieldDissipates ? Source.Field
        : chosenSheet >= 0 && IsSheet(region) ? Source.Sheet
        : material.Loss is not null ? Source.Formula
        : Source.None;

    private enum Source
    {
        None,
        Field,
        Formula,
        Sheet,
    }
}
