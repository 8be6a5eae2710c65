using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Devices;

/// <summary>Coil sides in series, with what is connected to their terminals.</summary>
internal sealed record Winding
{
    public required string Name { get; init; }
    public SourceLocation Where { get; init; }
    public required IReadOnlyList<CoilSide> Sides { get; init; }

    /// <summary>[Ω], beyond that of any solid conductors among the sides.</summary>
    public double Resistance { get; init; }

    /// <summary>
    /// [H] that the drawing does not show, such as end turns or the flux inside the wire.
    /// It adds to the flux linkage and the energy.
    /// </summary>
    public double Inductance { get; init; }

    /// <summary>A winding has at most one of a voltage, a current and a load. With none it is open.</summary>
    public Source? Voltage { get; init; }

    public Source? Current { get; init; }
    public Load? Load { get; init; }

    /// <summary>Windings that share this name meet at a floating star point.</summary>
    public string? Neutral { get; init; }

    /// <summary>
    /// Windings that share this name form a closed delta, in which a current may circulate. Each one's source or load
    /// lies across that winding, line to line.
    /// </summary>
    public string? Delta { get; init; }

    /// <summary>The voltage or current that drives the winding.</summary>
    public Source? Source => Voltage ?? Current;
}

/// <summary>
/// Regions that together carry Turns times the winding's current along +z. It spreads evenly, unless they are solid
/// conductors, which then lie in parallel.
/// </summary>
internal sealed record CoilSide(IReadOnlyList<int> Regions, double Turns);

/// <summary>[Ω] and [H] in series.</summary>
internal sealed record Load(double Resistance, double Inductance);

/// <summary>A periodic voltage or current.</summary>
/// <param name="Spectrum">Peak phasors by harmonic order; [0] is the DC value.</param>
/// <param name="Broadband">
/// Whether the spectrum comes from a waveform (square, PWM or a file). Its orders above the highest one solved are then
/// expected, and are solved on the linearised field.
/// </param>
internal sealed record Source(IReadOnlyList<Complex> Spectrum, bool Broadband = false, SourceLocation Where = default)
{
    public Complex this[int order] => order < Spectrum.Count ? Spectrum[order] : Complex.Zero;
}
