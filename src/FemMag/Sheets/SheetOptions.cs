namespace FemMag.Sheets;

internal enum SheetModelKind
{
    Classical,
    Cauer,
    Segmented,
    Diffusion,
}

/// <summary>A model that traces a loop, and for `cauer` its variant.</summary>
/// <param name="Stages">Null chooses them for each waveform; with the inductors of the paper it gives the paper's two.</param>
internal sealed record SheetOptions(
    SheetModelKind Model, int? Stages = null, LadderInductors Inductors = LadderInductors.Layers,
    ExcessPlacement Excess = ExcessPlacement.Local)
{
    public string Name => SheetModels.Names[(int)Model];
}
