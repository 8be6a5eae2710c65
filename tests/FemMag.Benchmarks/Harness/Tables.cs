namespace FemMag.Benchmarks;

/// <summary>Collects rows and phase times, and prints them as Markdown, ready for docs/performance.md.</summary>
internal sealed class Tables
{
    private readonly List<Row> rows = [];
    private readonly List<(string Name, Measurement Run)> solves = [];

    public void Add(Row row)
    {
        rows.Add(row);
        Console.WriteLine($"  {row.Work}: {row.Measured}" + (row.Met is null ? "" : $"; target {row.Target}: {row.Verdict}"));
    }

    /// <summary>Gives a run of `femmag solve --json` a column in the table of phases.</summary>
    public void AddPhases(string name, Measurement run) => solves.Add((name, run));

    public void Print()
    {
        Print(
            ["work", "target", "measured (peer against FemMag)", ""],
            rows.Select(row => new[] { row.Work, row.Target, row.Measured, row.Verdict }));
        if (solves.Count == 0)
        {
            return;
        }

        Dictionary<string, double>[] phases =
        [
            .. solves.Select(solve => solve.Run.Json["timing"]!.AsObject())
                .Select(timing => timing.ToDictionary(pair => pair.Key[..^"_s".Length], pair => (double)pair.Value!)),
        ];
        string[] Line(string name, Func<int, string> cell) => [name, .. Enumerable.Range(0, solves.Count).Select(cell)];
        Print(
            Line("seconds", i => solves[i].Name),
            [
                .. phases.SelectMany(times => times.Keys).Distinct()
                    .Select(phase => Line(phase, i => phases[i].TryGetValue(phase, out double seconds) ? $"{seconds:F3}" : "")),
                Line("whole process", i => $"{solves[i].Run.Seconds:F3}"),
                Line("peak memory, MB", i => $"{solves[i].Run.PeakMegabytes:F0}"),
                Line("unknowns", i => $"{solves[i].Run["mesh.unknowns"]:N0}"),
            ]);
    }

    private static void Print(string[] heading, IEnumerable<string[]> lines)
    {
        Console.WriteLine();
        foreach (string[] cells in lines.Prepend([.. heading.Select(_ => "---")]).Prepend(heading))
        {
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
        }
    }
}
