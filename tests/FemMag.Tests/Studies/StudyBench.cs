using System.Diagnostics;
using System.Globalization;
using FemMag.Cli;
using FemMag.Studies;
using FemMag.Tests.Support;
using Microsoft.VisualBasic.FileIO;

namespace FemMag.Tests.Studies;

/// <summary>A folder with a small saturating ring and its material files, and ways to run studies of it.</summary>
internal sealed class StudyBench : IDisposable
{
    public const string Ring = """
        format = 1
        title = "$name"
        units = "mm"
        depth = 20
        frequency = 50
        parameters = { volts = 10, radius = 50, steel = "steel.toml", name = "Ring" }
        mesh = { size = 20, order = 1 }
        regions = [
          { name = "core", circle = [0, 0, "radius"], material = "$steel" },
          { name = "wire", circle = [0, 0, 30] },
        ]
        windings = [{ name = "W", turns = 100, resistance = 0.1, go = ["wire"], voltage = { rms = "volts" } }]

        """;

    public const string Steel = "format = 1\nbh_curve = \"bh.csv\"\nnu_xi = 0.1\nnu_yi = 0.1\ndensity = 7650\n";

    public StudyBench(string subfolder = "")
    {
        Case = Scratch.Write(Path.Combine(subfolder, "ring.toml"), Ring);
        Scratch.Write(Path.Combine(subfolder, "steel.toml"), Steel);
        Scratch.Write(Path.Combine(subfolder, "bh.csv"), File.ReadAllText(Repository.File("cases/plain-steel-bh.csv")));
        Out = Scratch[Path.Combine(subfolder, "study")];
    }

    public Scratch Scratch { get; } = new();
    public string Case { get; }
    public string Out { get; }

    public string[] JournalFiles =>
        Directory.Exists(Path.Combine(Out, "journal")) ? Directory.GetFiles(Path.Combine(Out, "journal")) : [];

    /// <summary>How many solves have ended, in all runs together.</summary>
    public int Solves => JournalFiles.Sum(file =>
    {
        using var reader = new StreamReader(new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().Split('\n').SkipLast(1).Count(line => line.Contains("\tpoint\t", StringComparison.Ordinal));
    });

    public static string[][] ReadCsv(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return [.. rows];
    }

    /// <summary>To 1e-5, as promised, in all but the columns that tell of the iteration and not of the answer.</summary>
    public static void AssertSameTable(string[][] expected, string[][] actual)
    {
        Assert.Equal(expected[0], actual[0]);
        Assert.Equal(expected.Length, actual.Length);
        foreach ((string[] wanted, string[] got) in expected.Zip(actual).Skip(1))
        {
            foreach ((string key, string a, string b) in expected[0].Zip(wanted, got).Where(cell => cell.Second != cell.Third))
            {
                Assert.True(
                    key is "iterations" or "power.imbalance"
                        || Math.Abs(Number(a) - Number(b)) <= 1e-5 * Math.Abs(Number(a)) + 1e-9,
                    $"{key} at {wanted[0]} is {b}, not {a}");
            }
        }
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public string[][] Table() => ReadCsv(Path.Combine(Out, "results.csv"));

    public string[] Column(string key) =>
        Table() is var rows ? [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], key)])] : [];

    public Study Read(params string[] vary) =>
        Study.Read(
            new(Case, [], [.. vary.Select(text => text.Split('=', 2)).Select(parts => Variation.Parse(parts[0], parts[1]))]));

    /// <summary>Runs or resumes a study in this process, which is quicker than starting the program.</summary>
    public StudyDigest Run(params string[] vary)
    {
        using var folder = new StudyFolder(Out, Read(vary));
        new PointSolver(folder.Study.Inputs, Out, default).Solve(folder.Missing(SolveOrder.Of(folder.Study)));
        return folder.Collect();
    }

    /// <summary>The table of an uninterrupted run, in a folder of its own.</summary>
    public static string[][] Uninterrupted(params string[] vary)
    {
        using var bench = new StudyBench();
        bench.Run(vary);
        return bench.Table();
    }

    public string[] Arguments(params string[] more) => ["sweep", Case, "--out", Out, .. more];

    public Outcome Sweep(params string[] more) => Command.Femmag(Arguments(more));

    /// <summary>The command in this process, where only its exit code and its files matter.</summary>
    public int SweepHere(params string[] more) =>
        SweepCommand.Create().Parse(Arguments(more)[1..])
            .Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });

    /// <summary>Starts the program, and returns once it has finished a point.</summary>
    public Process StartSweep(params string[] more)
    {
        var start = new ProcessStartInfo(Command.FemmagPath, Arguments(more));
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Process process = Process.Start(start)!;
        while (Solves == 0)
        {
            Assert.False(process.WaitForExit(5) && Solves == 0, "The study ended before its first point.");
        }

        return process;
    }

    public void Dispose() => Scratch.Dispose();
}
