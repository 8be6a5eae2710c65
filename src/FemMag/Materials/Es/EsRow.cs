using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>One row of an E&amp;S table. A coefficient is NaN where its component of B is zero.</summary>
/// <param name="Theta">In degrees, as tables give it, so that rows on one grid line compare equal.</param>
/// <param name="Real">(ν_xr, ν_yr) [m/H].</param>
/// <param name="Imaginary">(ν_xi, ν_yi) [s·m/H].</param>
/// <param name="Frequency">[Hz], or 0 in a table that gives none.</param>
internal sealed record EsRow(double BMax, double Theta, double Alpha, Vec2 Real, Vec2 Imaginary, double Frequency = 0)
{
    // A component of B below this share of B_max is zero but for round-off.
    private const double Vanishing = 1e-6;

    public SourceLocation Where { get; init; }

    /// <summary>|B_x|² and |B_y|² over B_max².</summary>
    public Vec2 Shares
    {
        get
        {
            double sine = Math.Sin(double.DegreesToRadians(Theta)), across = sine * sine;
            return new(1 - across + Alpha * Alpha * across, across + Alpha * Alpha * (1 - across));
        }
    }

    public bool HasX => Shares.X > Vanishing * Vanishing;
    public bool HasY => Shares.Y > Vanishing * Vanishing;

    /// <summary>The loss density over ½·ω²·B_max².</summary>
    public double Dissipation => Weighted(Imaginary);

    /// <summary>The same steel seen in a mirror: ν(θ, α) = ν(−θ, −α).</summary>
    public EsRow Mirrored => this with { Theta = Reduce(-Theta), Alpha = 0 - Alpha };

    /// <summary>An angle in degrees brought into [0, 180), and rounded so that equal angles compare equal.</summary>
    public static double Reduce(double theta) => Math.Round(Math.Round(theta % 180 + 180, 6) % 180, 6);

    /// <summary>The row whose coefficients turn the ellipse's own phasors into <paramref name="h"/>.</summary>
    public static EsRow Of(double bMax, double theta, double alpha, in Phasor2 h, double frequency)
    {
        Phasor2 b = new FluxEllipse(bMax, double.DegreesToRadians(theta), alpha).ToPhasor();
        var undefined = new Complex(double.NaN, double.NaN);
        Complex x = b.X.Magnitude > Vanishing * bMax ? h.X / b.X : undefined;
        Complex y = b.Y.Magnitude > Vanishing * bMax ? h.Y / b.Y : undefined;
        return new(bMax, theta, alpha, new(x.Real, y.Real), new Vec2(x.Imaginary, y.Imaginary) / (2 * Math.PI * frequency),
            frequency);
    }

    /// <summary>A pair of coefficients summed with the weights <see cref="Shares"/>.</summary>
    public double Weighted(Vec2 nu) => (HasX ? nu.X * Shares.X : 0) + (HasY ? nu.Y * Shares.Y : 0);

    /// <summary>ν_r + jω·ν_i along x and y, with 0 for one that is undefined.</summary>
    public (Complex X, Complex Y) Reluctivities(double omega) =>
        (double.IsNaN(Real.X + Imaginary.X) ? 0 : new Complex(Real.X, omega * Imaginary.X),
         double.IsNaN(Real.Y + Imaginary.Y) ? 0 : new Complex(Real.Y, omega * Imaginary.Y));
}
