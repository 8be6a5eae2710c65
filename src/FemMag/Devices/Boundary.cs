using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Devices;

/// <summary>
/// The condition on the mesh edges that carry one marker.
/// Complex values are phasors of the fundamental, or real when magnetostatic.
/// </summary>
internal abstract record Boundary(string Name, SourceLocation Where);

/// <summary>A [Wb/m] is given at each point.</summary>
internal sealed record FixedBoundary(string Name, Func<Vec2, Complex> Potential, SourceLocation Where = default)
    : Boundary(Name, Where);

/// <summary>ν·∂A/∂n + C0·A + C1 = 0. With both zero it is natural: flux crosses at a right angle.</summary>
internal sealed record MixedBoundary(string Name, Complex C0, Complex C1, SourceLocation Where = default) : Boundary(Name, Where);

/// <summary>A is equal, or opposite when <paramref name="Anti"/>, on the paired curves that carry this marker.</summary>
internal sealed record PeriodicBoundary(string Name, bool Anti, SourceLocation Where = default) : Boundary(Name, Where);

/// <summary>
/// An unmeshed ring of air, or a periodic or antiperiodic sector of one, between the two concentric sets of arcs that
/// carry this marker. The angles [rad] turn the parts inside and outside it counter-clockwise.
/// </summary>
internal sealed record AirGapBand(
    string Name, Vec2 Centre, bool Anti, double InnerAngle = 0, double OuterAngle = 0, SourceLocation Where = default)
    : Boundary(Name, Where);
