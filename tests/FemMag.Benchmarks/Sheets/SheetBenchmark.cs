using System.Diagnostics;
using FemMag.Foundation;
using FemMag.MaterialFiles;
using FemMag.Materials;
using FemMag.Sheets;

namespace FemMag.Benchmarks.Sheets;

internal sealed class SheetBenchmark : Benchmark
{
    private const double Frequency = 200;

    public override string Name => "sheet";
    public override string Summary => "the cauer sheet model beside the diffusion solve, under PWM";

    public override void Run(Bench bench)
    {
        // Both take the same steel, time steps and tolerances, so only the resolution through the thickness differs.
        Material steel = MaterialReader.Resolve("NO20-1200H");
        IdentifiedSheet sheet = SheetIdentification.Identify(steel, new(SheetModelKind.Cauer));
        FluxSteps flux = FluxWave.OfVoltage(Frequency, Waveforms.PwmCurve(1, 0.8, 25, 2, 0), 1.2).Steps();
        ISheetModel cauer = sheet.Create(Resolution.Map);
        ISheetModel diffusion = (sheet with { Options = new(SheetModelKind.Diffusion) }).Create(Resolution.Map);
        (double ours, double ourSeconds) = Timed(() => cauer.Run(flux, Frequency, []));
        (double reference, double referenceSeconds) = Timed(() => diffusion.Run(flux, Frequency, []));
        bench.Report(Row.Agrees("cauer's loss beside diffusion's, 200 Hz with a 5 kHz carrier", 0.03, reference, ours));
        bench.Report(Row.Faster("cauer beside diffusion, on the same time steps", 4, referenceSeconds, ourSeconds));

        Vec2[] ellipse = [.. Enumerable.Range(0, 64).Select(i => Vec2.FromAngle(Math.Tau * i / 64))
            .Select(v => new Vec2(1.4 * v.X, 0.4 * v.Y))];
        foreach (string model in (string[])["cauer", "segmented"])
        {
            ILocusLoss loss = SheetModels.ForLocus(model, steel)();
            double seconds = Timed(() => loss.Loss(ellipse, Frequency)).Seconds;
            bench.Report(Row.Figure($"{model} for one element, on an ellipse of 64 samples", $"{1000 * seconds:F2} ms"));
        }
    }

    // The median of a second's runs, most of which come after the compiler has optimised the code.
    private static (double Loss, double Seconds) Timed(Func<LossTerms> run)
    {
        List<double> seconds = [];
        double loss = 0;
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 1;)
        {
            long before = Stopwatch.GetTimestamp();
            loss = run().Total;
            seconds.Add(Stopwatch.GetElapsedTime(before).TotalSeconds);
        }

        return (loss, seconds.Order().ElementAt(seconds.Count / 2));
    }
}
