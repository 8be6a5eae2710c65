using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>A law for sinusoidal flux at one frequency. Thread-safe, and free of allocation.</summary>
internal interface IPhasorLaw
{
    /// <summary>Whether H is a complex 2×2 matrix times B, so that one linear solve is enough.</summary>
    bool IsLinear { get; }

    /// <summary>H [A/m] and its tangent at flux density <paramref name="b"/> [T], which may be zero.</summary>
    Phasor2 Evaluate(in Phasor2 b, out PhasorTangent tangent);
}

/// <summary>
/// dH/dB as a real 4×4 matrix, since H is not holomorphic in B. Each member is the change of H with one part of B.
/// </summary>
internal readonly record struct PhasorTangent(Phasor2 ReX, Phasor2 ReY, Phasor2 ImX, Phasor2 ImY)
{
    public Phasor2 Apply(in Phasor2 db) => db.Re.X * ReX + db.Re.Y * ReY + db.Im.X * ImX + db.Im.Y * ImY;
}
