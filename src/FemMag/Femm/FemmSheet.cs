using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Femm;

/// <summary>What FEMM makes of a stack of sheets: one effective permeability, or one effective curve.</summary>
/// <param name="Omega">[rad/s]; 0 is static.</param>
/// <param name="Conductivity">[S/m]</param>
/// <param name="Thickness">[m]; 0 is solid.</param>
internal sealed record FemmSheet(double Omega, double Conductivity, double Thickness, double Fill, SourceLocation Where)
{
    private const double MaxSkinDepths = 200;
    private const int StepsPerSkinDepth = 16;

    /// <summary>tanh(x)/x, the share of its static flux that a conducting slab carries.</summary>
    public static Complex Screening(Complex x) => x.Magnitude < 1e-3 ? 1 - x * x / 3 : x.Real > 20 ? 1 / x : Complex.Tanh(x) / x;

    /// <summary>The relative permeability of the stack along one axis, for a hysteresis angle [rad].</summary>
    public Complex Permeability(double relative, double angle)
    {
        if (Omega == 0)
        {
            return Fill * relative + 1 - Fill;
        }

        // In AC, FEMM ignores the fill of a linear material that has no sheet thickness.
        Complex lagging = Complex.FromPolarCoordinates(relative, -angle);
        Complex x = Thickness / 2 * Complex.Sqrt(Complex.ImaginaryOne * Omega * Conductivity * Physics.Mu0 * lagging);
        return Thickness == 0 ? lagging : Fill * lagging * Screening(x) + 1 - Fill;
    }

    /// <summary>The curve of the stack, from the steel's points and its largest hysteresis angle [rad].</summary>
    public FemmSpline Curve(double[] b, Complex[] h, double angle)
    {
        FemmSpline steel = Omega == 0 ? FemmSpline.Through(b, h, Where) : FirstHarmonic(b, h, angle);
        bool screened = Omega * Conductivity * Thickness > 0;
        if (!screened && Fill == 1)
        {
            return steel;
        }

        double[] meanB = new double[b.Length];
        var surfaceH = new Complex[b.Length];
        for (int i = 1; i < b.Length; i++)
        {
            Complex mu = Fill * (screened ? MeanPermeability(steel, i) : steel.B[i] / steel.H[i]) + (1 - Fill) * Physics.Mu0;
            meanB[i] = (mu * steel.H[i]).Magnitude;
            surfaceH[i] = meanB[i] / mu;
        }

        return FemmSpline.Through(meanB, surfaceH, Where);
    }

    // Each point's B becomes the fundamental of B(t) under a sinusoidal H, and its H leads in proportion to the permeability.
    private FemmSpline FirstHarmonic(double[] b, Complex[] h, double angle)
    {
        double[] fundamental = new double[b.Length];
        var leading = new Complex[b.Length];
        for (int i = 1; i < b.Length; i++)
        {
            fundamental[i] = Fundamental(b, h, i);
        }

        double largest = LargestPermeability(fundamental, h);
        for (int i = 1; i < b.Length; i++)
        {
            leading[i] = Complex.FromPolarCoordinates(h[i].Real, angle * fundamental[i] / h[i].Real / largest);
        }

        return FemmSpline.Through(fundamental, leading, Where);
    }

    private static double LargestPermeability(double[] b, Complex[] h)
    {
        double largest = 0;
        for (int i = 1; i < b.Length; i++)
        {
            largest = Math.Max(largest, b[i] / h[i].Magnitude);
        }

        return largest;
    }

    // FEMM passes from one straight piece to the next at the phase (π/2)·H/Ĥ, where a true sinusoid would at asin(H/Ĥ).
    // Its answers in saturation depend on that, so we do the same.
    private static double Fundamental(double[] b, Complex[] h, int point)
    {
        double sum = 0, peak = h[point].Real;
        for (int k = 1; k <= point; k++)
        {
            double from = h[k - 1].Real, to = h[k].Real, rate = (b[k] - b[k - 1]) / (to - from), intercept = b[k] - rate * to;
            double Integral(double phase) => rate * peak * (phase / 2 - Math.Sin(2 * phase) / 4) - intercept * Math.Cos(phase);
            sum += Integral(Math.PI / 2 * to / peak) - Integral(Math.PI / 2 * from / peak);
        }

        return 4 / Math.PI * sum;
    }

    // Mean B over surface H of a sheet whose surface is at one knot. The surface field rises with the central one, so the
    // latter's logarithm is found by false position (Illinois).
    private Complex MeanPermeability(FemmSpline steel, int knot)
    {
        double skinDepths = Thickness / 2 * Math.Sqrt(Omega * Conductivity * LargestPermeability(steel.B, steel.H) / 2);
        if (!(skinDepths <= MaxSkinDepths))
        {
            throw new InputException(
                Where, $"the sheets are {2 * skinDepths:G3} skin depths thick, and the limit is {2 * MaxSkinDepths}.");
        }

        int steps = StepsPerSkinDepth * (int)Math.Ceiling(skinDepths + 1e-9);
        double target = Math.Log(steel.H[knot].Magnitude);
        Complex mu = 0;
        double Miss(double centre)
        {
            (Complex surface, Complex flux) = Shoot(steel, Math.Exp(centre), steps);
            mu = flux / (surface * Thickness / 2);
            return Math.Log(surface.Magnitude) - target;
        }

        double far = target - 2 * skinDepths - 1, farMiss = Miss(far), near = target, miss = Miss(near);
        for (int step = 0; step < 60 && Math.Abs(miss) > 1e-9; step++)
        {
            double next = near - miss * (near - far) / (miss - farMiss), nextMiss = Miss(next);
            (far, farMiss) = nextMiss * miss < 0 ? (near, miss) : (far, farMiss / 2);
            (near, miss) = (next, nextMiss);
        }

        return Math.Abs(miss) < 1e-4
            ? mu
            : throw new InputException(Where, "the eddy currents in a sheet of this material do not converge.");
    }

    // From the centre out, by leapfrog: dΦ/dz = B(H) and dH/dz = jωσ·Φ.
    private (Complex H, Complex Flux) Shoot(FemmSpline steel, double centre, int steps)
    {
        double dz = Thickness / 2 / steps;
        Complex h = centre, flux = 0, halfKick = new(0, Omega * Conductivity * dz / 2);
        for (int i = 0; i < steps; i++)
        {
            h += halfKick * flux;
            flux += dz * steel.Permeability(h.Magnitude) * h;
            h += halfKick * flux;
        }

        return (h, flux);
    }
}
