namespace FemMag.Sheets;

/// <summary>A model with its sheet, ready to run.</summary>
/// <param name="LowestFrequency">Of the loss rows [Hz].</param>
internal sealed record IdentifiedSheet(SheetOptions Options, Sheet Sheet, double LowestFrequency = 0)
{
    /// <summary>The mean relative error on the loss rows that it was identified from; null without any.</summary>
    public double? Misfit { get; init; }

    /// <summary>What was assumed, and what fits badly. The material's own warnings are not repeated.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A workspace for one thread.</summary>
    public ISheetModel Create(Resolution resolution) => Options.Model == SheetModelKind.Segmented
        ? new SegmentedModel(Sheet)
        : new NetworkModel(Sheet, Options, LowestFrequency, resolution);
}
