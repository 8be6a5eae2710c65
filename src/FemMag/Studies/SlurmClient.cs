using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>Slurm's own commands. Each is started with a list of arguments, and no shell reads them.</summary>
internal static class SlurmClient
{
    private const int DefaultArrayLimit = 1001;

    /// <summary>How many tasks an array may have on this cluster; 0 where arrays are turned off.</summary>
    public static int ArrayLimit() =>
        TryRun("scontrol", ["show", "config"], out string configuration) ? ArrayLimit(configuration) : DefaultArrayLimit;

    /// <param name="configuration">What `scontrol show config` prints.</param>
    public static int ArrayLimit(string configuration)
    {
        string[] words = configuration.Split([' ', '\t', '\r', '\n', '=', ','], StringSplitOptions.RemoveEmptyEntries);
        int? Setting(string name) => Array.IndexOf(words, name) is >= 0 and var at
            && int.TryParse(words.ElementAtOrDefault(at + 1), CultureInfo.InvariantCulture, out int value) ? value : null;
        return Math.Min(Setting("MaxArraySize") ?? DefaultArrayLimit, Setting("max_array_tasks") ?? int.MaxValue);
    }

    /// <summary>Returns the job's number.</summary>
    public static string Submit(IEnumerable<string> arguments) =>
        Run("sbatch", ["--parsable", .. arguments]).Split(';')[0].Trim();

    /// <summary>
    /// The tasks of the jobs of these names that are waiting or running. A job that is no array has the one task 0.
    /// </summary>
    public static List<(string Job, int Task)> Queued(IReadOnlyCollection<string> jobs) => jobs.Count == 0 ? [] :
    [
        .. Run("squeue", ["--noheader", "--all", "--array", $"--name={string.Join(',', jobs)}", "--format=%j %K"])
            .Split('\n').Select(line => line.Trim().Split(' ')).Where(words => words.Length == 2 && jobs.Contains(words[0]))
            .Select(words => (words[0], int.TryParse(words[1], CultureInfo.InvariantCulture, out int task) ? task : 0)),
    ];

    private static string Run(string program, IEnumerable<string> arguments) =>
        TryRun(program, arguments, out string output) ? output : throw new InputException(output);

    /// <param name="output">What the program printed, or why it failed.</param>
    private static bool TryRun(string program, IEnumerable<string> arguments, out string output)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A user's filters for squeue would hide our jobs, which would then seem to have ended.
        foreach (var name in start.Environment.Keys.Where(key => key.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string printed = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            output = process.ExitCode == 0 ? printed : $"{program} failed: {error.Result.Trim().ReplaceLineEndings("; ")}";
            return process.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            output = $"'{program}' cannot be started. --slurm needs it on the PATH; for another scheduler, use --shard.";
            return false;
        }
    }
}
