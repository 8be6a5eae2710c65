using System.Numerics;
using FemMag.Devices;
using FemMag.Field;

namespace FemMag.Analysis;

/// <summary>What a solved field gives at the windings' terminals.</summary>
internal static class WindingResults
{
    public static WindingResult[] Of(FieldSolution field)
    {
        IReadOnlyList<Winding> windings = field.Model.Device.Windings;
        Coils coils = field.Discretisation.Coils;
        int count = field.Harmonics.Count;
        Complex[][] currents = [.. Enumerable.Range(0, count).Select(field.Currents)];
        var results = new WindingResult[windings.Count];
        for (int w = 0; w < results.Length; w++)
        {
            int before = BeforeInDelta(windings, w);
            Complex[]? lineCurrent = before < 0 ? null : new Complex[count];
            results[w] = new(windings[w].Name, new Complex[count], new Complex[count], new Complex[count], lineCurrent);
            for (int n = 0; n < count; n++)
            {
                Complex current = currents[n][w];
                Complex linkage =
                    field.Discretisation.WholeDepth * field.Sum(n, coils.Linkage[w]) + windings[w].Inductance * current;
                (results[w].Current[n], results[w].FluxLinkage[n]) = (current, linkage);
                results[w].Voltage[n] = coils.Resistance[w] * current + new Complex(0, field.Harmonics.Omega(n)) * linkage;
                results[w].LineCurrent?[n] = current - currents[n][before];
            }
        }

        return results;
    }

    public static double Rms(Complex[] phasors, Harmonics harmonics) => Math.Sqrt(MeanProduct(phasors, phasors, harmonics));

    /// <summary>The time average of a(t)·b(t).</summary>
    public static double MeanProduct(Complex[] a, Complex[] b, Harmonics harmonics)
    {
        double sum = 0;
        for (int n = 0; n < a.Length; n++)
        {
            sum += harmonics.Weight(n) * (a[n] * Complex.Conjugate(b[n])).Real;
        }

        return sum;
    }

    private static int BeforeInDelta(IReadOnlyList<Winding> windings, int w)
    {
        int before = w;
        do
        {
            before = (before + windings.Count - 1) % windings.Count;
        }
        while (windings[before].Delta != windings[w].Delta);
        return windings[w].Delta is null ? -1 : before;
    }
}
