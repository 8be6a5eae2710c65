using System.CommandLine;
using FemMag.Foundation;
using FemMag.Studies;

namespace FemMag.Cli;

/// <summary>The sweep command's options, and which of them go together.</summary>
internal sealed class SweepOptions
{
    private readonly CaseArguments input = new();
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A parameter or dotted key, and A,B,C or FROM:TO:COUNT or FROM:TO:COUNT:log. Several make a grid.",
        HelpName = "KEY=VALUES",
    };

    public SweepOptions()
    {
        input.Case.Arity = ArgumentArity.ZeroOrOne;
        input.Case.Description += " Leave it out to go on with the study in --out.";
    }

    public Option<string?> Points { get; } = new("--points")
    {
        Description = "A table with a column per key and a row per point.",
        HelpName = "FILE",
    };

    public Option<string?> Out { get; } = new("--out")
    {
        Description = "The study's folder. The default is CASE's name with .study, in this folder.",
        HelpName = "DIR",
    };

    public Option<bool> Json { get; } = new("--json")
    {
        Description = "Print the table as JSON, and keep no file unless --out is given.",
    };
    public Option<bool> Retry { get; } = new("--retry") { Description = "Solve again the points that failed in an earlier run." };
    public Option<string?> Shard { get; } = new("--shard")
    {
        Description = "Solve only part I of N, with I from 1.",
        HelpName = "I/N",
    };
    public Option<bool> Collect { get; } = new("--collect")
    {
        Description = "Solve nothing: write the results of the points finished so far.",
    };
    public Option<bool> Slurm { get; } = new("--slurm")
    {
        Description = "Submit what is missing as a Slurm job array, wait, and collect.",
    };
    public Option<bool> Detach { get; } = new("--detach") { Description = "With --slurm: do not wait." };
    public Option<int?> Tasks { get; } = new("--tasks")
    {
        Description = "With --slurm: share the points among this many tasks.",
        HelpName = "N",
    };

    public Option<string[]> Sbatch { get; } = new("--sbatch")
    {
        Description = "With --slurm: an option for sbatch, as in --sbatch=--time=30. May be repeated.",
        HelpName = "OPTION",
    };

    /// <summary>Given by our own job script, for which --out is the submission's folder.</summary>
    public Option<int?> SlurmTask { get; } = new("--slurm-task") { Hidden = true };

    public Command Command() => new("sweep", "Solve a case over a grid or a table of points. The same command resumes it.")
    {
        input.Case, vary, Points, Out, input.Set, Json, Retry, Shard, Collect, Slurm, Detach, Tasks, Sbatch, SlurmTask,
    };

    public string? CasePath(ParseResult parsed) => parsed.GetValue(input.Case);

    public StudyPlan Plan(ParseResult parsed, string casePath) => new(casePath, input.Settings(parsed),
    [
        .. parsed.GetValue(Points) is { } table ? [Variation.Read(table)] : Array.Empty<Variation>(),
        .. CaseArguments.Pairs(parsed, vary).Select(pair => Variation.Parse(pair.Key, pair.Value)),
    ]);

    public void RefuseMisuse(ParseResult parsed)
    {
        bool Given(Option option) => parsed.GetResult(option) is { Implicit: false };
        string? First(params Option[] options) => options.FirstOrDefault(Given)?.Name;
        string? misuse = null;
        misuse ??= parsed.GetValue(Out) is "" ? "--out must name a folder." : null;
        misuse ??= CasePath(parsed) is null && (!Given(Out) || First(vary, Points, input.Set) is not null)
            ? "a sweep needs a CASE, or else only the --out of a study to go on with." : null;
        misuse ??= !Given(Slurm) && First(Detach, Tasks, Sbatch) is { } stray ? $"{stray} goes with --slurm." : null;
        misuse ??= Given(Collect) && First(Shard, Retry, Detach) is { } idle
            ? $"--collect solves nothing, so it cannot go with {idle}."
            : null;
        misuse ??= Given(Json) && !Given(Out) && First(Slurm, Collect) is { } kept ? $"with --json, {kept} needs --out." : null;
        misuse ??= parsed.GetValue(Tasks) < 1 ? "--tasks must be at least 1." : null;
        misuse ??= parsed.GetValue(Sbatch)?.FirstOrDefault(option => !option.StartsWith('-')) is { } bare
            ? $"--sbatch takes an option joined to its value, as in --sbatch=--time=30, not '{bare}'." : null;
        if (misuse is not null)
        {
            throw new InputException(misuse);
        }
    }
}
