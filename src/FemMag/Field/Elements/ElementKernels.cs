using System.Numerics;
using FemMag.Devices;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>The weak forms of one element, added to a square block of <c>count</c> basis functions.</summary>
internal static class ElementKernels
{
    /// <summary>∫ curl N_i · ν · curl N_j.</summary>
    public static void AddStiffness(
        in Element element, Region region, QuadraturePoint[] rule, in Diagonal nu, int count, Span<Complex> block)
    {
        Span<Vec2> curls = stackalloc Vec2[count];
        foreach (ref readonly QuadraturePoint point in rule.AsSpan())
        {
            double area = element.Curls(point, FieldModel.Axis(region, element, point), curls);
            for (int i = 0; i < count; i++)
            {
                Complex x = nu.X.Times(area * curls[i].X), y = nu.Y.Times(area * curls[i].Y);
                for (int j = 0; j < count; j++)
                {
                    block[i * count + j] += x.Times(curls[j].X) + y.Times(curls[j].Y);
                }
            }
        }
    }

    /// <summary>∫ N_i · scale · N_j.</summary>
    public static void AddMass(in Element element, Complex scale, int count, Span<Complex> block)
    {
        Span<double> values = stackalloc double[count];
        foreach (QuadraturePoint point in Quadrature.Degree4)
        {
            Element.Values(point, values);
            Complex weight = element.Area(point) * scale;
            for (int i = 0; i < count * count; i++)
            {
                block[i] += values[i / count] * values[i % count] * weight;
            }
        }
    }
}
