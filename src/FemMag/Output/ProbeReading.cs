using FemMag.Analysis;
using FemMag.Foundation;

namespace FemMag.Output;

/// <summary>The figures of one probe, in the drawing's axes.</summary>
internal sealed class ProbeReading
{
    public ProbeReading(IReadOnlyList<int> orders, ProbeResult probe)
    {
        Probe = probe;
        (X, Y) = Signal.Components(orders, probe.B);
    }

    public ProbeResult Probe { get; }

    /// <summary>The steel's B_x [T].</summary>
    public Signal X { get; }

    public Signal Y { get; }

    /// <summary>Of the fundamental; a static field is a line.</summary>
    public FluxEllipse Ellipse => FluxEllipse.Of(new(X.Fundamental, Y.Fundamental));

    /// <summary>max |B(t)| [T] in the steel.</summary>
    public double Peak => Signal.PeakLength(X, Y);

    /// <summary>The root of the squared peaks of B_x and B_y [T], averaged over the stack.</summary>
    public double StackMagnitude
    {
        get
        {
            (Signal x, Signal y) = Signal.Components(X.Orders, Probe.StackB);
            return double.Hypot(x.Peak, y.Peak);
        }
    }

    public static ProbeReading[] Of(SolveResult result) =>
        [.. result.Probes.Select(probe => new ProbeReading(result.Orders, probe))];
}
