using FemMag.Files;
using FemMag.Materials;
using FemMag.Plotting;
using FemMag.Sheets;

namespace FemMag.Output;

/// <summary>The files of a sheet study.</summary>
internal static class SheetFolder
{
    private const int MostLoopsDrawn = 12;

    private static readonly string[] PointKeys =
    [
        "frequency_hz", "b_peak_t", "loss_w_per_kg", "hysteresis_w_per_kg", "eddy_w_per_kg", "excess_w_per_kg", "h_peak_a_per_m",
        "measured_w_per_kg", "error",
    ];

    /// <summary>Writes them, and returns their paths.</summary>
    public static string[] Write(SheetStudy study, string folder)
    {
        List<OutputFile> files = [OutputFile.Text("sheet.json", output => output.Write(SheetJson.Text(study)))];
        SheetRun[] traced = Array.FindAll(study.Runs, run => run.Results[0].Trace is not null);
        if (study.Wave is null)
        {
            files.Add(OutputFile.Text("sheet-points.csv", output => WritePoints(study, output)));
            files.Add(
                new("sheet-loss.png", stream => Chart.WritePng(stream, [.. study.Runs.Select(run => LossChart(study, run))])));
            if (traced.Length > 0 && study.Points.Length <= MostLoopsDrawn)
            {
                files.Add(
                    new("sheet-loop.png", stream => Chart.WritePng(stream, [.. traced.Select(run => PointLoops(study, run))])));
            }
        }
        else if (traced.Length > 0)
        {
            files.Add(OutputFile.Text("sheet-waveform.csv", output => WriteWaveform(traced, output)));
            files.Add(new("sheet-loop.png", stream => Chart.WritePng(stream, WaveformCharts(study, traced))));
        }

        return OutputFolder.Replace(folder, files);
    }

    private static void WritePoints(SheetStudy study, TextWriter output)
    {
        Csv.WriteRow(output, ["model", .. PointKeys]);
        foreach (SheetRun run in study.Runs)
        {
            foreach (JsonTable row in study.Points.Select((_, i) => SheetJson.Result(study, run, i)))
            {
                Csv.WriteRow(
                    output, [run.Model.Name, .. PointKeys.Select(key => Csv.Number(row.GetValueOrDefault(key) as double?))]);
            }
        }
    }

    // All models take the same time steps. The first one's H has the plain name, so the file reads back as a measured loop.
    private static void WriteWaveform(SheetRun[] traced, TextWriter output)
    {
        SheetTrace first = traced[0].Results[0].Trace!;
        Csv.WriteColumns(output,
        [
            new("time_s", first.Times), new("b_t", first.B), new("h_a_per_m", first.H),
            .. traced.Skip(1).Select(run => new CsvColumn($"{run.Model.Name}_h_a_per_m", run.Results[0].Trace!.H)),
        ]);
    }

    private static Chart LossChart(SheetStudy study, SheetRun run)
    {
        // Along whichever of B and f the points vary more in.
        SheetPoint[] points = study.Points;
        double Level(SheetPoint point) => Math.Round(point.BPeak, 2);
        bool alongB = points.DistinctBy(Level).Count() >= points.DistinctBy(point => point.Frequency).Count();
        double X(int i) => alongB ? points[i].BPeak : points[i].Frequency;
        string Name(SheetPoint point) => (alongB ? $"{point.Frequency:G6} Hz" : $"{Level(point):G4} T")
            + (point.Angle == 0 ? "" : $", {double.RadiansToDegrees(point.Angle):G4}°");

        List<Series> series = [];
        foreach (IGrouping<string, int> group in Enumerable.Range(0, points.Length).OrderBy(X).GroupBy(i => Name(points[i])))
        {
            double[] x = [.. group.Select(X)], measured = [.. group.Select(i => points[i].Measured ?? double.NaN)];
            SeriesStyle style = x.Length > 1 && measured.Any(double.IsFinite) ? SeriesStyle.Line : SeriesStyle.LineAndMarkers;
            series.Add(new(group.Key, x, [.. group.Select(i => run.Results[i].Loss.Total)], style, series.Count / 2));
            series.Add(new("", x, measured, SeriesStyle.Markers, series.Count / 2));
        }

        string markers = points.Any(point => point.Measured is not null) ? "; markers are measured" : "";
        return new($"{study.Material.Name} by {run.Model.Name}{markers}",
            alongB ? new("peak B [T]") : new("frequency [Hz]", Log: true), new("loss [W/kg]", Log: true), series);
    }

    private static Chart PointLoops(SheetStudy study, SheetRun run) => LoopChart(
        $"{study.Material.Name} by {run.Model.Name}",
        [.. study.Points.Zip(run.Results,
            (point, result) => new Series($"{point.Frequency:G6} Hz, {point.BPeak:G3} T", result.Trace!.H, result.Trace.B))]);

    private static Chart LoopChart(string title, Series[] loops, double? reach = null) =>
        new(title, new("H [A/m]", Min: -reach, Max: reach), new("B [T]"), loops);

    private static Chart[] WaveformCharts(SheetStudy study, SheetRun[] traced)
    {
        SheetTrace first = traced[0].Results[0].Trace!;
        double[] milliseconds = Array.ConvertAll(first.Times, t => 1000 * t);
        Series[] Each(Func<SheetTrace, (double[] X, double[] Y)> of) => [.. traced.Select((run, i) =>
            new Series(run.Model.Name, of(run.Results[0].Trace!).X, of(run.Results[0].Trace!).Y,
                i == 0 ? SeriesStyle.Line : SeriesStyle.Dashed))];

        Series[] loops = Each(trace => (trace.H, trace.B));
        if (study.MeasuredLoop is { } measured)
        {
            LoopPoint[] closed = [.. measured, measured[0]];
            loops = [.. loops, new("measured", [.. closed.Select(p => p.H)], [.. closed.Select(p => p.B)], SeriesStyle.Dashed)];
        }

        List<Chart> charts = [LoopChart($"{study.Material.Name} at {study.Wave!.Frequency:G6} Hz", loops)];

        // Saturation squeezes the loop into a line, so its middle is also drawn enlarged.
        double middle = 3 * first.H.Select(Math.Abs).Order().ElementAt(first.H.Length / 3);
        if (first.PeakH > 3 * middle && middle > 0)
        {
            charts.Add(LoopChart("The loop below the knee", loops, middle));
        }

        charts.Add(new("Flux density", new("time [ms]"), new("B [T]"), [new("", milliseconds, first.B)]));
        charts.Add(new("Surface field", new("time [ms]"), new("H [A/m]"), Each(trace => (milliseconds, trace.H))));
        return [.. charts];
    }
}
