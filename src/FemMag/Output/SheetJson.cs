using FemMag.Sheets;

namespace FemMag.Output;

/// <summary>
/// A sheet study as JSON. The first model's keys stand at the top level; with several, `models` holds each by name.
/// </summary>
internal static class SheetJson
{
    public static string Text(SheetStudy study)
    {
        var document = new JsonTable { ["format"] = 1, ["material"] = study.Material.Name };
        if (study.Wave is { } wave)
        {
            (document["frequency_hz"], document["b_peak_t"], document["b_mean_t"]) =
                (wave.Frequency, wave.Amplitude, wave.Curve.Mean);
        }

        AddRun(document, study, study.Runs[0]);
        if (study.Runs.Length > 1)
        {
            var models = new JsonTable();
            foreach (SheetRun run in study.Runs)
            {
                models[run.Model.Name] = AddRun([], study, run);
            }

            document["models"] = models;
        }

        (document["provenance"], document["warnings"]) = (study.Material.Provenance, study.Warnings);
        return Json.Text(document);
    }

    /// <summary>The keys of one point, or of the waveform (0), under one model.</summary>
    public static JsonTable Result(SheetStudy study, SheetRun run, int index)
    {
        SheetResult result = run.Results[index];
        JsonTable table = study.Wave is null
            ? new() { ["frequency_hz"] = study.Points[index].Frequency, ["b_peak_t"] = study.Points[index].BPeak }
            : [];
        (table["loss_w_per_kg"], table["hysteresis_w_per_kg"]) = (result.Loss.Total, result.Loss.Hysteresis);
        (table["eddy_w_per_kg"], table["excess_w_per_kg"]) = (result.Loss.Eddy, result.Loss.Excess);
        AddKnown(table, "h_peak_a_per_m", result.Trace?.PeakH);
        AddKnown(table, "stages", result.Stages);
        AddKnown(table, "measured_w_per_kg", study.Wave is null ? study.Points[index].Measured : study.MeasuredLoss);
        AddKnown(table, "error", study.Error(run, index));
        AddKnown(table, "h_mad", run.Comparison?.RelativeDeviation);
        AddKnown(table, "h_mad_a_per_m", run.Comparison?.Deviation);
        return table;
    }

    private static JsonTable AddRun(JsonTable table, SheetStudy study, SheetRun run)
    {
        table["model"] = run.Model.Name;
        if (study.Wave is null)
        {
            table["points"] = study.Points.Select((_, i) => Result(study, run, i)).ToArray();
        }
        else
        {
            foreach ((string key, object? value) in Result(study, run, 0))
            {
                table[key] = value;
            }
        }

        if (study.Misses(run) is { Length: > 0 } misses)
        {
            (table["mean_error"], table["worst_error"]) = (misses.Average(), misses.Max());
        }

        if (run.Model.Identified is { Misfit: { } misfit, Sheet: var sheet })
        {
            table["identification"] = new JsonTable
            {
                ["mean_error"] = misfit,
                ["b_t"] = sheet.Conductivity.Knots,
                ["loop_area_j_per_m3"] = Array.ConvertAll(sheet.Conductivity.Knots, sheet.Hysteresis.Area),
                ["excess_coefficient"] = Array.ConvertAll(sheet.Conductivity.Knots, sheet.Excess!.At),
                ["resistivity"] = Array.ConvertAll(sheet.Conductivity.Knots, b => 1 / sheet.Conductivity.At(b)),
            };
        }

        return table;
    }

    private static void AddKnown(JsonTable table, string key, object? value)
    {
        if (value is not null)
        {
            table[key] = value;
        }
    }
}
