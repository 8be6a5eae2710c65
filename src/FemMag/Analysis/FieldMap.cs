using System.Numerics;
using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Meshing;

namespace FemMag.Analysis;

/// <summary>
/// A solved field for pictures and exports. Arrays are per triangle unless they say otherwise; a rotor stands as at time 0.
/// </summary>
internal sealed record FieldMap
{
    /// <summary>Its regions index the device's.</summary>
    public required Mesh Mesh { get; init; }

    /// <summary>
    /// A [Wb/m] per vertex: the fundamental's phasor, or the static value. Contours of its real part are flux lines.
    /// </summary>
    public required Complex[] Potential { get; init; }

    /// <summary>
    /// With quadratic elements, per corner 3t + k: A at the middle of the edge from corner k to the next,
    /// less the mean of its ends.
    /// </summary>
    public Complex[]? EdgeRise { get; init; }

    /// <summary>The fundamental of the steel's B [T] in the drawing's axes, or the static value as the real part.</summary>
    public required Phasor2[] B { get; init; }

    /// <summary>max |B(t)| [T] over all harmonics.</summary>
    public required double[] PeakB { get; init; }

    /// <summary>The volume of steel [m³] in one copy of the drawing; 0 outside the core.</summary>
    public required double[] SteelVolume { get; init; }

    /// <summary>
    /// Losses are in W/m³ of steel: times <see cref="SteelVolume"/> they sum to the result's watts for one copy.
    /// </summary>
    public required double[] CoreLoss { get; init; }

    public required double[] FieldLoss { get; init; }
    public required LossTerms[] Bertotti { get; init; }
    public required IReadOnlyDictionary<string, LossTerms[]> SheetModels { get; init; }
}
