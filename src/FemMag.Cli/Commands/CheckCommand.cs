using System.CommandLine;
using FemMag.Checks;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Cli;

internal sealed class CheckCommand
{
    private readonly CaseArguments input = new();
    private readonly Argument<string[]> paths = new("CASE_OR_FOLDER")
    {
        Description = "Cases, and folders to search for cases.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> json = new("--json") { Description = "Print every comparison as JSON." };
    private readonly Option<string?> junit = new("--junit")
    {
        Description = "Also write JUnit XML, for a CI server.",
        HelpName = "FILE",
    };
    private readonly Option<bool> record = new("--record")
    {
        Description = "Write the present results into each case's [expect].",
    };
    private readonly Option<string[]> keys = new("--key")
    {
        Description = "With --record: also expect this result key, in which * stands for any text. May be repeated.",
        HelpName = "KEY",
    };

    public static Command Create()
    {
        var check = new CheckCommand();
        var command = new Command("check", "Solve cases and compare their results with [expect].")
        {
            check.paths, check.input.Set, check.json, check.junit, check.record, check.keys,
        };
        command.SetAction(check.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        bool asJson = parsed.GetValue(json);
        CaseChecker checker = Checker(parsed);
        CaseVerdict[] verdicts =
            checker.Run(CaseFinder.Find(Paths(parsed)), verdict => Show(verdict, asJson ? null : Console.Out));
        int code = ExitCodeOf(verdicts);
        if (parsed.GetValue(junit) is { } file)
        {
            AtomicFile.WriteText(file, xml => CheckReports.WriteJUnit(verdicts, xml));
        }

        Console.Out.Write(asJson ? CheckReports.AsJson(verdicts, code == ExitCode.Done) : Totals(verdicts));
        return code;
    }

    private string[] Paths(ParseResult parsed)
    {
        string[] given = parsed.GetRequiredValue(paths);
        return given.FirstOrDefault(path => path.StartsWith('-') && !Path.Exists(path)) is { } option
            ? throw new InputException($"there is no option '{option}'. See 'femmag check --help'.")
            : given;
    }

    private CaseChecker Checker(ParseResult parsed)
    {
        List<KeyValuePair<string, string>> settings = input.Settings(parsed);
        string[] added = parsed.GetValue(keys) ?? [];
        bool recording = parsed.GetValue(record);
        string? misuse = recording
            && settings.Count > 0 ? "--record cannot go with --set: the case as written would not give those results."
            : !recording && added.Length > 0 ? "--key goes with --record."
            : parsed.GetValue(junit) is "" ? "--junit must name a file."
            : null;
        return misuse is not null
            ? throw new InputException(misuse)
            : new() { Settings = settings, Recorder = recording ? new(added) : null, Progress = new ProgressLine().Report };
    }

    private static void Show(CaseVerdict verdict, TextWriter? output)
    {
        int count = verdict.Comparisons.Count, failed = verdict.Failures.Count();
        string tally = count == 0 ? "" : $" ({(failed > 0 ? $"{failed} of " : "")}{count} expectation{(count == 1 ? "" : "s")})";
        output?.WriteLine(
            $"{(verdict.Status >= CheckStatus.Failed ? "FAILED" : verdict.StatusName),-9}{verdict.Case.Path}{tally}");
        foreach (Comparison failure in verdict.Failures)
        {
            if (failure.Fault is null)
            {
                output?.WriteLine($"  {failure}");
            }
            else
            {
                Terminal.Error(failure.ToString());
            }
        }

        if (verdict.Message is { } message)
        {
            (verdict.Status == CheckStatus.Skipped ? (Action<string>)Terminal.Warning : Terminal.Error)(message);
        }

        foreach (string warning in verdict.Warnings)
        {
            Terminal.Debug($"{verdict.Case.Path}: {warning}");
        }
    }

    private static string Totals(CaseVerdict[] verdicts)
    {
        IEnumerable<string> counts =
            verdicts.OrderBy(v => v.Status).CountBy(v => v.StatusName).Select(group => $"{group.Value} {group.Key}");
        return $"{verdicts.Length} case{(verdicts.Length == 1 ? "" : "s")}: {string.Join(", ", counts)}\n";
    }

    private static int ExitCodeOf(CaseVerdict[] verdicts)
    {
        CheckStatus worst = verdicts.Max(verdict => verdict.Status);
        foreach (var folder in verdicts.GroupBy(v => v.Case.Folder)
            .Where(group => group.All(v => v.Status == CheckStatus.Skipped)))
        {
            Terminal.Error($"{folder.Key}: no case in this folder has [expect], so nothing was checked.");
            worst = worst > CheckStatus.BadInput ? worst : CheckStatus.BadInput;
        }

        return worst switch
        {
            CheckStatus.Failed => ExitCode.CheckFailed,
            CheckStatus.NoConvergence => ExitCode.NoConvergence,
            CheckStatus.BadInput => ExitCode.BadInput,
            CheckStatus.Fault => ExitCode.Fault,
            _ => ExitCode.Done,
        };
    }
}
