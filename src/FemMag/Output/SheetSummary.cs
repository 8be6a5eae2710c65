namespace FemMag.Output;

/// <summary>A sheet study in plain text.</summary>
internal static class SheetSummary
{
    private static readonly (string Key, string Heading, Func<double, string> Text)[] Columns =
    [
        ("frequency_hz", "f [Hz]", value => $"{value:G6}"),
        ("b_peak_t", "B [T]", value => Figures.Fixed(value, 3)),
        ("loss_w_per_kg", "loss [W/kg]", value => Figures.Of(value)),
        ("hysteresis_w_per_kg", "hysteresis", value => Figures.Of(value)),
        ("eddy_w_per_kg", "eddy", value => Figures.Of(value)),
        ("excess_w_per_kg", "excess", value => Figures.Of(value)),
        ("h_peak_a_per_m", "peak H [A/m]", value => Figures.Of(value)),
        ("measured_w_per_kg", "measured", value => Figures.Of(value)),
        ("error", "error", value => $"{100 * value:+0.0;-0.0;0.0}%"),
        ("h_mad", "MAD of H", value => $"{100 * value:F1}%"),
        ("h_mad_a_per_m", "[A/m]", value => Figures.Of(value, 3)),
    ];

    public static void Write(SheetStudy study, TextWriter output)
    {
        if (study.Wave is { } wave)
        {
            string bias = Math.Abs(wave.Curve.Mean) >= 5e-4 ? $" about {Figures.Fixed(wave.Curve.Mean, 3)} T" : "";
            WriteLine($"{study.Material.Name} at {wave.Frequency:G6} Hz and {Figures.Of(wave.Amplitude)} T{bias}", output);
            WriteTable([.. study.Runs.Select(run => (run.Model.Name, SheetJson.Result(study, run, 0)))], output);
            return;
        }

        foreach (SheetRun run in study.Runs)
        {
            WriteLine($"{study.Material.Name} under sinusoidal flux, by {run.Model.Name}", output);
            WriteTable([.. study.Points.Select((_, i) => ("", SheetJson.Result(study, run, i)))], output);
            if (study.Misses(run) is { Length: > 0 } misses)
            {
                output.WriteLine(
                    $"mean error {100 * misses.Average():F2}%, worst {100 * misses.Max():F2}%, of {misses.Length} measured");
                output.WriteLine();
            }
        }
    }

    private static void WriteLine(string text, TextWriter output) => ConsoleSummary.WriteRows([[text], [""]], 1, output);

    private static void WriteTable((string Name, JsonTable Keys)[] rows, TextWriter output)
    {
        var shown = Array.FindAll(Columns, column => rows.Any(row => row.Keys.ContainsKey(column.Key)));
        bool named = rows[0].Name != "";
        string[] Line(string name, IEnumerable<string> cells) => named ? [name, .. cells] : [.. cells];
        ConsoleSummary.WriteRows(
            [
                Line("model", shown.Select(column => column.Heading)),
                .. rows.Select(row =>
                    Line(row.Name, shown.Select(c => row.Keys.GetValueOrDefault(c.Key) is double value ? c.Text(value) : "-"))),
            ],
            named ? 1 : 0, output);
        output.WriteLine();
    }
}
