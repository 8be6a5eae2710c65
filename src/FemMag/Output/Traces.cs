using FemMag.Analysis;
using FemMag.Plotting;

namespace FemMag.Output;

/// <param name="Name">The stem of its file.</param>
internal sealed record TraceTable(string Name, IReadOnlyList<CsvColumn> Columns);

internal sealed record TracePlot(string Name, string Heading, IReadOnlyList<Chart> Panels);

/// <summary>A solve's waveforms, spectra, flux loci and torque, as tables and as charts.</summary>
internal sealed class Traces
{
    // Beyond this many probes the plots show the first ones; the tables hold all.
    private const int MostProbePanels = 9;

    // A spectrum's plot reaches this far below its highest line.
    private const double SpectrumFloor = 1e-4;

    private readonly SolveResult result;
    private readonly List<Trace> currents = [], voltages = [], others = [], fluxX = [], fluxY = [];

    public Traces(SolveResult result)
    {
        this.result = result;
        if (result.Orders is not [0] && result.Windings.Count + result.Probes.Count > 0)
        {
            Collect();
            AddWaveforms();
            AddSpectra();
            AddLoci();
        }

        if (result.Torque is { Samples.Count: > 1 } torque)
        {
            AddTorque(torque);
        }
    }

    public List<TraceTable> Tables { get; } = [];
    public List<TracePlot> Plots { get; } = [];

    private IEnumerable<Trace> All =>
        [.. currents, .. voltages, .. others, .. fluxX.Zip(fluxY, (x, y) => new[] { x, y }).SelectMany(pair => pair)];

    /// <summary>Whether the waveforms are more than sinusoids, which the summary's figures already describe.</summary>
    private bool IsDistorted => result.Orders is not [1];

    private static double[] Steps(int count, double end)
    {
        double[] steps = new double[count + 1];
        for (int i = 0; i <= count; i++)
        {
            steps[i] = end * i / count;
        }

        return steps;
    }

    private static Chart[] Filled(params Chart[] panels) => [.. panels.Where(panel => panel.Series.Count > 0)];

    private void Collect()
    {
        foreach (Terminals winding in Terminals.Of(result))
        {
            string key = $"windings.{winding.Name}";
            currents.Add(new(winding.Name, $"{key}.current", "a", winding.Current));
            voltages.Add(new(winding.Name, $"{key}.voltage", "v", winding.Voltage));
            others.Add(new(winding.Name, $"{key}.flux_linkage", "wb", winding.FluxLinkage));
            if (winding.LineCurrent is { } line)
            {
                currents.Add(new($"{winding.Name}, line", $"{key}.line_current", "a", line));
            }
        }

        foreach (ProbeReading reading in ProbeReading.Of(result))
        {
            fluxX.Add(new(reading.Probe.Name, $"probes.{reading.Probe.Name}.bx", "t", reading.X));
            fluxY.Add(new(reading.Probe.Name, $"probes.{reading.Probe.Name}.by", "t", reading.Y));
        }
    }

    private void AddWaveforms()
    {
        int count = All.First().Signal.SampleCount;
        double period = 1 / result.Device.Frequency;
        Tables.Add(new("waveforms",
            [new("time_s", Steps(count, period)), .. All.Select(t => new CsvColumn($"{t.Key}_{t.Unit}", t.Samples))]));
        (string unit, double perSecond) = period switch { >= 1 => ("s", 1), >= 1e-3 => ("ms", 1e3), _ => ("µs", 1e6) };
        double[] times = Steps(count, period * perSecond);
        Chart Panel(string title, string label, List<Trace> traces) => new(
            title, new($"time [{unit}]", Min: 0, Max: times[^1]), new(label),
            [.. traces.Select(t => new Series(t.Name, times, t.Samples))]);
        Plots.Add(new("waveforms", "Waveforms", Filled(
            Panel("Current", "current [A]", currents), Panel("Voltage", "voltage [V]", voltages),
            Panel("Flux density along x", "Bx [T]", fluxX), Panel("Flux density along y", "By [T]", fluxY))));
    }

    private void AddSpectra()
    {
        if (!IsDistorted)
        {
            return;
        }

        double[] orders = [.. result.Orders.Select(order => (double)order)];
        List<CsvColumn> columns =
            [new("order", orders), new("frequency_hz", [.. orders.Select(order => order * result.Device.Frequency)])];
        foreach (Trace trace in All)
        {
            columns.Add(new($"{trace.Key}_peak_{trace.Unit}", trace.Signal.PeakByOrder()));
            columns.Add(new($"{trace.Key}_phase_deg", trace.Signal.DegreesByOrder()));
        }

        Chart Panel(string title, string label, List<Trace> traces)
        {
            Series[] bars = [.. traces.Select(t => new Series(t.Name, orders, t.Signal.PeakByOrder(), SeriesStyle.Bars))];
            double highest = bars.Length > 0 ? bars.Max(series => series.Y.Max()) : 0;
            return new(
                title, new("harmonic order"), new(label, Log: true, Min: SpectrumFloor * highest), highest > 0 ? bars : []);
        }

        Tables.Add(new("spectrum", columns));
        Chart[] panels = Filled(
            Panel("Current", "peak [A]", currents), Panel("Voltage", "peak [V]", voltages),
            Panel("Flux density along x", "peak [T]", fluxX), Panel("Flux density along y", "peak [T]", fluxY));
        Plots.AddRange(panels.Length > 0 ? [new("spectrum", "Spectra", panels)] : []);
    }

    private void AddLoci()
    {
        Chart Panel(Trace x, Trace y)
        {
            double peak = Signal.PeakLength(x.Signal, y.Signal), reach = peak > 0 ? 1.1 * peak : 1;
            return new(x.Name, new("Bx [T]", Min: -reach, Max: reach), new("By [T]", Min: -reach, Max: reach),
                [new("", x.Samples, y.Samples)])
            {
                EqualAxes = true,
            };
        }

        if (fluxX.Count > 0)
        {
            Plots.Add(new("loci", "Locus of B at the probes", [.. fluxX.Zip(fluxY, Panel).Take(MostProbePanels)]));
        }
    }

    private void AddTorque(TorqueResult torque)
    {
        double[] angles = Steps(torque.Samples.Count, 360), values = [.. torque.Samples, torque.Samples[0]];
        Tables.Add(new("torque", [
            new("time_s", Steps(torque.Samples.Count, 1 / result.Device.Frequency)), new("electrical_angle_deg", angles),
            new("torque_nm", values)]));
        Plots.Add(new("torque", "Torque", [new(
            "Torque on the rotor", new("electrical angle [°]", Min: 0, Max: 360), new("torque [N·m]"),
            [new("torque", angles, values), new("mean", [0, 360], [torque.Mean, torque.Mean], SeriesStyle.Dashed)])]));
    }

    private sealed record Trace(string Name, string Key, string Unit, Signal Signal)
    {
        public double[] Samples { get; } = Signal.Samples(Signal.SampleCount);
    }
}
