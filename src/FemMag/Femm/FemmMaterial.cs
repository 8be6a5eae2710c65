using System.Numerics;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Materials;

namespace FemMag.Femm;

/// <summary>A [materials.NAME.femm] table: a material that behaves as it does in FEMM, at the case's frequency.</summary>
internal static class FemmMaterial
{
    public static readonly string[] OuterKeys = ["femm", "density"];

    public static readonly string[] Keys =
    [
        "mu_x", "mu_y", "b_h", "coercivity", "conductivity", "thickness_mm", "fill", "on_edge",
        "hysteresis_angle", "hysteresis_angle_x", "hysteresis_angle_y",
    ];

    public static Material Read(TomlSection outer, string name, double frequency)
    {
        TomlSection table = outer.Allow(OuterKeys)["femm"].Section().Allow(Keys);
        double fill = table.Find("fill")?.Between(1e-6, 1) ?? 1;
        bool onEdge = table.Find("on_edge")?.Boolean() ?? false;
        if (onEdge && frequency > 0)
        {
            throw table["on_edge"].Error($"'{name}' has its sheets on edge, which FEMM does not allow in an AC problem.");
        }

        // Sheets on edge are left to the solver. Otherwise the fill is part of the law, and B is the stack's, as in FEMM.
        var sheet = new FemmSheet(
            Math.Tau * frequency, table.Find("conductivity")?.Between(0, 1e15) ?? 0,
            1e-3 * (table.Find("thickness_mm")?.Between(0, 1e6) ?? 0), onEdge ? 1 : fill,
            table.Find("b_h")?.Where ?? table.Where);
        var material = new Material
        {
            Name = name,
            Where = table.Where,
            Density = outer.Find("density")?.Positive() * (onEdge ? 1 : fill),
            StackingFactor = onEdge ? fill : 1,
            Coercivity = frequency == 0 ? table.Find("coercivity")?.Between(-1e12, 1e12) ?? 0 : 0,
            Provenance = [frequency > 0
                ? "FEMM's model: one harmonic, a hysteresis angle and eddy currents in the sheets; no excess or rotational loss."
                : "FEMM's model."],
        };
        return table.Find("b_h") is { } curve
            ? Nonlinear(material, curve, sheet, Angle(table, "hysteresis_angle"))
            : Linear(material, table, sheet);
    }

    /// <summary>The material with constant complex relative permeabilities at an angular frequency.</summary>
    public static Material WithPermeability(Material material, Complex x, Complex y, double omega)
    {
        Complex nuX = Physics.Nu0 / x, nuY = Physics.Nu0 / y;
        return material with
        {
            Magnetisation = new LinearLaw(nuX.Real, nuY.Real),
            Viscosity = nuX.Imaginary != 0 || nuY.Imaginary != 0 ? new Vec2(nuX.Imaginary, nuY.Imaginary) / omega : null,
        };
    }

    private static double Angle(TomlSection table, string key) => double.DegreesToRadians(table.Find(key)?.Between(0, 89) ?? 0);

    private static Material Linear(Material material, TomlSection table, FemmSheet sheet)
    {
        Complex Along(string axis) =>
            sheet.Permeability(table.Find($"mu_{axis}")?.Between(1e-12, 1e12) ?? 1, Angle(table, $"hysteresis_angle_{axis}"));
        return WithPermeability(material, Along("x"), Along("y"), sheet.Omega);
    }

    private static Material Nonlinear(Material material, TomlValue points, FemmSheet sheet, double angle)
    {
        (double[] b, Complex[] h) = Points(points, sheet.Omega > 0);
        FemmSpline curve = sheet.Curve(b, h, angle);
        material = material with { Ranges = [new("B-H curve", curve.B[^1])] };
        if (sheet.Omega == 0)
        {
            return material with { Magnetisation = new FemmStaticLaw(curve) };
        }

        var law = new FemmPhasorLaw(curve);
        return material with { PhasorLaw = _ => law };
    }

    // FEMM smooths a dip in H away, but only in a static problem.
    private static (double[] B, Complex[] H) Points(TomlValue points, bool hMustRise)
    {
        TomlValue[] items = [.. points.Items().SkipWhile(item => item.Numbers("B", "H") is [0, 0])];
        if (items.Length is 0 or > FemmFile.MaxCurvePoints)
        {
            throw points.Error($"the B-H curve needs from 1 to {FemmFile.MaxCurvePoints} points beyond the origin.");
        }

        double[] b = new double[items.Length + 1];
        var h = new Complex[b.Length];
        for (int i = 0; i < items.Length; i++)
        {
            double[] point = items[i].Numbers("B", "H");
            if (point[0] <= b[i] || point[1] <= (hMustRise ? h[i].Real : 0))
            {
                throw items[i].Error($"the B-H curve must rise from the origin, but {point[0]:G6} T at {point[1]:G6} A/m "
                    + $"follows {b[i]:G6} T at {h[i].Real:G6} A/m.");
            }

            (b[i + 1], h[i + 1]) = (point[0], point[1]);
        }

        return (b, h);
    }
}
