using FemMag.Foundation;
using FemMag.Materials;
using FemMag.Sheets;

namespace FemMag.Files;

/// <summary>A sinusoid that a sheet is asked for.</summary>
/// <param name="Angle">From the rolling direction [rad].</param>
/// <param name="Measured">[W/kg], when the table gives it.</param>
internal sealed record SheetPoint(double Frequency, double BPeak, double Angle, double? Measured, SourceLocation Where);

/// <summary>The tables that a run of one sheet reads. Each adds what it had to assume to a list of warnings.</summary>
internal static class SheetTables
{
    /// <summary>`frequency_hz,b_peak_t`, and optionally `loss_w_per_kg` and `angle_deg`, in the rows' order.</summary>
    public static SheetPoint[] Points(string path, Material material, List<string> warnings)
    {
        TableColumn loss = TableColumn.Loss with { Optional = true, Gaps = TableGaps.Keep },
            angle = TableColumn.Angle with { Optional = true };
        var table =
            Table.Read(path, default, [TableColumn.Frequency, TableColumn.PeakFluxDensity, loss, angle], material.Density);
        warnings.AddRange(table.Warnings);
        double[] f = table.Numbers(TableColumn.Frequency), b = table.Numbers(TableColumn.PeakFluxDensity);
        double[] measured = table.Numbers(loss), degrees = table.Numbers(angle);
        var points = new SheetPoint[table.Count];
        for (int i = 0; i < points.Length; i++)
        {
            SheetLimits.CheckFrequency(f[i], table.Where(i));
            if (b[i] < 0 || measured[i] < 0)
            {
                throw new InputException(
                    table.Where(i), $"the {(b[i] < 0 ? "peak flux density" : "loss")} must not be negative.");
            }

            double peak = table.IsPolarisation(TableColumn.PeakFluxDensity) ? FromPolarisation(material, b[i]) : b[i];
            SheetLimits.CheckCarried(material, peak, table.Where(i));
            points[i] = new(f[i], peak, double.IsNaN(degrees[i]) ? 0 : double.DegreesToRadians(degrees[i]),
                measured[i] > 0 ? measured[i] : null, table.Where(i));
        }

        return points;
    }

    /// <summary>`time_s,b_t` over one period.</summary>
    public static FluxWave Waveform(string path, Material material, List<string> warnings)
    {
        SampledPeriod period = WaveformFile.ReadFlux(path, j => FromPolarisation(material, j));
        warnings.AddRange(period.Warnings);
        var wave = new FluxWave(1 / period.Period, PeriodicCurve.Through(period.Times, period.Values));
        SheetLimits.CheckFrequency(wave.Frequency, new(path));
        SheetLimits.CheckCarried(material, wave.Peak, period.PeakAt);
        if (wave.Jitter() is > 0.02 and var jitter)
        {
            warnings.Add(new SourceLocation(path).Prefix(
                $"about {100 * Math.Min(jitter, 1):F0}% of the mean square of dB/dt changes sign from row to row. "
                + "If that is noise or rounding, the loss is overstated: filter the record, or give fewer rows or more digits."));
        }

        return wave;
    }

    /// <summary>`h_a_per_m,b_t`, in order once round a loop.</summary>
    public static LoopPoint[] Loop(string path, List<string> warnings)
    {
        var table = Table.Read(path, default, [TableColumn.FieldStrength, TableColumn.FluxDensity]);
        warnings.AddRange(table.Warnings);
        double air = table.IsPolarisation(TableColumn.FluxDensity) ? Physics.Mu0 : 0;
        LoopPoint[] loop = [.. table.Numbers(TableColumn.FieldStrength)
            .Zip(table.Numbers(TableColumn.FluxDensity), (h, b) => new LoopPoint(h, b + air * h))];
        return loop.Length >= 4 && LoopComparison.Area(loop) != 0
            ? loop
            : throw new InputException(new(path), "a measured loop needs at least four rows, in order round an area.");
    }

    private static double FromPolarisation(Material material, double j) =>
        material.Curves.Count > 0 ? Math.CopySign(material.Curves[0].Curve.FluxDensityAt(Math.Abs(j)), j) : j;
}
