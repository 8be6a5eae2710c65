using System.Numerics;
using FemMag.Materials;

namespace FemMag.Sheets;

/// <summary>
/// The segmented model of Wang and others: H = H_hy + H_cl + H_ex, with an inverse Preisach model for H_hy. The two dynamic
/// fields are found at the middles of even steps, from the harmonics of dB/dt.
/// </summary>
internal sealed class SegmentedModel(Sheet sheet) : ISheetModel
{
    // A harmonic below this share of the largest in B has no excess term of its own, and counts with the largest.
    private const double LeastHarmonic = 0.01;
    private const int FewestSteps = 128, MostSteps = 1 << 18;

    private readonly Segments segments = new(sheet);
    private readonly InversePreisach preisach = new(sheet.Hysteresis);
    private readonly FourierPlan?[] plans = new FourierPlan?[BitOperations.Log2(MostSteps) + 1];
    private double[] middles = [], rates = [], eddy = [], excess = [], mainRates = [];
    private Complex[] spectrum = [], work = [];
    private int count;

    private FourierPlan Plan => plans[BitOperations.Log2((uint)count)] ??= new(count);

    public LossTerms Run(FluxSteps flux, double frequency, Span<double> h)
    {
        if (flux.IsConstant)
        {
            h.Fill(sheet.Curve.At(flux.Bias));
            return default;
        }

        Resample(flux, frequency);
        FindEddyField(flux, frequency);
        FindExcessField(frequency);
        double hysteresis = TraceHysteresis(flux, h), eddyPower = 0, excessPower = 0;
        for (int k = 0; k < count; k++)
        {
            eddyPower += eddy[k] * rates[k] / count;
            excessPower += excess[k] * rates[k] / count;
        }

        for (int i = 0; i < h.Length; i++)
        {
            // At a corner the field is that just before it, as in the circuit models.
            double position = flux.Times[i] * count - 0.5 + count;
            int before = (int)(flux.IsCorner(i) ? position - 0.5 + 1e-9 : position);
            double share = flux.IsCorner(i) ? 0 : position - before;
            h[i] += (1 - share) * DynamicField(before) + share * DynamicField(before + 1);
        }

        return 1 / sheet.Density * new LossTerms(hysteresis * frequency, eddyPower, excessPower);
    }

    private double DynamicField(int k) => eddy[k % count] + excess[k % count];

    private void Resample(FluxSteps flux, double frequency)
    {
        bool even = BitOperations.IsPow2(flux.Count);
        for (int i = 0; i < flux.Count; i++)
        {
            even &= Math.Abs(flux.Times[i] * flux.Count - i) < 1e-6;
        }

        double needed = Math.Max(flux.Count * (even ? 1 : 4), 16 * flux.Switching);
        count = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(needed, FewestSteps, MostSteps));
        if (rates.Length < count)
        {
            (middles, rates, eddy, excess) = (new double[count], new double[count], new double[count], new double[count]);
            (mainRates, spectrum, work) = (new double[count], new Complex[count], new Complex[count]);
        }

        double before = flux.B[0];
        for (int k = 0, i = 0; k < count; k++)
        {
            double time = (k + 1.0) / count;
            while (flux.Times[i + 1] < time)
            {
                i++;
            }

            double after = flux.B[i] + flux.Rate(i) * (time - flux.Times[i]);
            (middles[k], rates[k]) = ((before + after) / 2, (after - before) * count * frequency);
            (spectrum[k], before) = (rates[k] / count, after);
        }

        Plan.Transform(spectrum, -1);
    }

    private void FindEddyField(FluxSteps flux, double frequency)
    {
        double front = segments.FrontShare(flux.Amplitude), sigmaD2 = sheet.SigmaD2(flux.Amplitude);
        for (int k = 0; k < count; k++)
        {
            eddy[k] = front * sigmaD2 / 8 * (1 + Math.Sign(rates[k]) * (middles[k] - flux.Bias) / flux.Amplitude) * rates[k];
        }

        double negligible = 1e-6 * flux.RmsRate * frequency, bias = Math.Abs(flux.Bias);
        for (int i = Segments.Of(Math.Max(bias - flux.Amplitude, 0)); front < 1 && i <= Segments.Of(bias + flux.Amplitude); i++)
        {
            Array.Clear(work, 0, count);
            for (int n = 1; n <= count / 2; n++)
            {
                if (Math.Abs(spectrum[n].Real) + Math.Abs(spectrum[n].Imaginary) > negligible)
                {
                    work[n] = (n < count / 2 ? 2 : 1) * spectrum[n] * segments.Admittance(i, n * frequency, sigmaD2);
                }
            }

            Plan.Transform(work, 1);
            for (int k = 0; k < count; k++)
            {
                eddy[k] += Segments.Of(middles[k]) == i ? (1 - front) * work[k].Real : 0;
            }
        }
    }

    // H_ex = sign(dB/dt)·√(Σ C_n²·|dB_n/dt|), where each harmonic's own flux density selects the segment of its C.
    private void FindExcessField(double frequency)
    {
        Array.Clear(excess, 0, count);
        if (sheet.Excess is null)
        {
            return;
        }

        double SizeSquared(int n) =>
            (spectrum[n].Real * spectrum[n].Real + spectrum[n].Imaginary * spectrum[n].Imaginary) / n / n;
        int main = 1;
        for (int n = 2; n < count / 2; n++)
        {
            main = SizeSquared(n) > SizeSquared(main) ? n : main;
        }

        rates.AsSpan(0, count).CopyTo(mainRates);
        for (int n = 1; n < count / 2; n++)
        {
            if (n != main && SizeSquared(n) > LeastHarmonic * LeastHarmonic * SizeSquared(main))
            {
                AddHarmonic(n, frequency, isMain: false);
            }
        }

        AddHarmonic(main, frequency, isMain: true);
        for (int k = 0; k < count; k++)
        {
            excess[k] = Math.Sign(rates[k]) * Math.Sqrt(excess[k]);
        }
    }

    private void AddHarmonic(int order, double frequency, bool isMain)
    {
        FourierPlan plan = Plan;
        for (int k = 0; k < count; k++)
        {
            Complex rate = 2 * spectrum[order] * plan.Root(order * k);
            double coefficient = segments.Excess(Segments.Of(rate.Imaginary / (Math.Tau * order * frequency)));
            excess[k] += coefficient * coefficient * Math.Abs(isMain ? mainRates[k] : rate.Real);
            mainRates[k] -= rate.Real;
        }
    }

    // From the point furthest from zero, which wipes out all earlier memory, so that the first period is the periodic one.
    private double TraceHysteresis(FluxSteps flux, Span<double> h)
    {
        int start = 0;
        for (int i = 1; i < flux.Count; i++)
        {
            start = Math.Abs(flux.B[i]) > Math.Abs(flux.B[start]) ? i : start;
        }

        preisach.Demagnetise();
        double field = preisach.Move(flux.B[start]), area = 0;
        for (int n = 0; n < flux.Count; n++)
        {
            int i = (start + n) % flux.Count;
            double next = preisach.Move(flux.B[i + 1]);
            area += (field + next) / 2 * (flux.B[i + 1] - flux.B[i]);
            field = next;
            if (!h.IsEmpty)
            {
                h[i + 1] = sheet.Hysteresis.Reversible.At(flux.B[i + 1]) + field;
                h[0] = h[flux.Count];
            }
        }

        return area;
    }
}
