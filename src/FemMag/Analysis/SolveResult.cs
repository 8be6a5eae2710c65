using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Analysis;

/// <summary>A converged solve, in SI units and for the whole depth. A solve that does not converge throws instead.</summary>
internal sealed record SolveResult
{
    public required Device Device { get; init; }
    public required int Iterations { get; init; }
    public required int Elements { get; init; }
    public required int Unknowns { get; init; }
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The harmonic orders that every spectrum here lists, ascending. [0] alone is magnetostatic.</summary>
    public required IReadOnlyList<int> Orders { get; init; }

    /// <summary>The highest order solved with the nonlinear law; any above it were solved on the linearised field.</summary>
    public required int Harmonics { get; init; }

    public required CoreSummary Core { get; init; }

    /// <summary>One per region name, in the case's order.</summary>
    public required IReadOnlyList<RegionResult> Regions { get; init; }

    public required IReadOnlyList<WindingResult> Windings { get; init; }
    public required IReadOnlyList<ProbeResult> Probes { get; init; }

    /// <summary>Stored energy [J], time-averaged in AC.</summary>
    public required double Energy { get; init; }

    /// <summary>Magnetostatic solves only [J].</summary>
    public double? Coenergy { get; init; }

    /// <summary>[W] in the windings' resistances, in solid conductors and by proximity in wire.</summary>
    public required double CopperLoss { get; init; }

    /// <summary>
    /// (Power in − copper loss − field loss) over the largest of them; null where the windings are not the only source.
    /// </summary>
    public double? PowerImbalance { get; init; }

    /// <summary>The estimated relative error of the core loss that is due to the mesh; 0 where there is no loss.</summary>
    public required double LossErrorEstimate { get; init; }

    /// <summary>With automatic harmonics: the relative change of loss and of rms current that the last orders made.</summary>
    public (double Loss, double Current)? HarmonicsRemainder { get; init; }

    public TestReport? Report { get; init; }
    public TorqueResult? Torque { get; init; }

    /// <summary>Built on first use, so that a run that draws nothing does not pay for it.</summary>
    public required Lazy<FieldMap> Map { get; init; }

    public required IReadOnlyList<KeyValuePair<string, double>> PhaseSeconds { get; init; }
}

/// <summary>The losses [W] of a region or of the whole core.</summary>
/// <param name="Model">
/// What the core loss comes from: "field", the formula's or a sheet model's name, "none", or several joined by " + ".
/// </param>
/// <param name="Bertotti">The formula's terms; zero where no material has one.</param>
/// <param name="SheetModels">The terms of each sheet model that the case asks for.</param>
/// <param name="Mass">Of the steel [kg]; null where a lossy material has no density.</param>
/// <param name="PeakB">The steel's flux density [T] that 99% of its volume stays under, since sharp corners are singular.</param>
internal sealed record CoreSummary(
    string Model, double CoreLoss, double FieldLoss, LossTerms Bertotti, IReadOnlyDictionary<string, LossTerms> SheetModels,
    double? Mass, double PeakB);

/// <param name="Area">[m²]</param>
internal sealed record RegionResult(string Name, string? Material, double Area, CoreSummary Core);

/// <summary>
/// Peak phasors at the winding's own terminals, positive inward, one per entry of <see cref="SolveResult.Orders"/>.
/// </summary>
/// <param name="LineCurrent">In a delta: this winding's current less that of the one before it.</param>
internal sealed record WindingResult(
    string Name, Complex[] Current, Complex[] Voltage, Complex[] FluxLinkage, Complex[]? LineCurrent = null);

/// <summary>Flux density in the drawing's axes, one phasor per entry of <see cref="SolveResult.Orders"/>.</summary>
/// <param name="B">In the steel.</param>
/// <param name="StackB">Averaged over the stack.</param>
internal sealed record ProbeResult(string Name, Vec2 At, string Region, Phasor2[] B, Phasor2[] StackB);

/// <summary>What a no-load test report adds.</summary>
/// <param name="ExcitingPower">Σ V_rms·I_rms over the driven windings [VA].</param>
/// <param name="NoLoadCurrentPercent">Exciting power over the rating.</param>
/// <param name="LimbFluxDensity">The mean peak flux density in the steel that the driven windings enclose [T].</param>
/// <param name="LossOverDatasheet">The core's W/kg over its material's under that alternating flux density.</param>
internal sealed record TestReport(
    double ExcitingPower, double? NoLoadCurrentPercent, double? LimbFluxDensity, double? LossOverDatasheet);

/// <summary>Torque on the rotor [N·m], counter-clockwise, at evenly spaced times over one electrical period.</summary>
internal sealed record TorqueResult(IReadOnlyList<double> Samples, double Mean, double Ripple);
