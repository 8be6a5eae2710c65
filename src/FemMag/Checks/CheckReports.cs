using FemMag.Output;
using FemMag.Plotting;

namespace FemMag.Checks;

/// <summary>A check's verdicts for other programs to read.</summary>
internal static class CheckReports
{
    public static string AsJson(IReadOnlyList<CaseVerdict> verdicts, bool passed) => Json.Text(new()
    {
        ["format"] = 1,
        ["passed"] = passed,
        ["cases"] = verdicts.Select(verdict => new JsonTable
        {
            ["case"] = verdict.Case.Path,
            ["title"] = verdict.Title,
            ["status"] = verdict.StatusName,
            ["message"] = verdict.Message,
            ["expectations"] = verdict.Comparisons.Select(Describe),
            ["warnings"] = verdict.Warnings,
        }),
    });

    /// <summary>A suite per case and a test per expectation. A case that was not solved is one test.</summary>
    public static void WriteJUnit(IReadOnlyList<CaseVerdict> verdicts, TextWriter xml)
    {
        xml.WriteLine("""<?xml version="1.0" encoding="UTF-8"?>""");
        xml.WriteLine($"""<testsuites name="femmag check" {Totals(verdicts)}>""");
        foreach (CaseVerdict verdict in verdicts)
        {
            string name = Markup.Escape(verdict.Case.Path);
            xml.WriteLine($"""  <testsuite name="{name}" {Totals([verdict])}>""");
            xml.WriteLine($"""    <properties><property name="title" value="{Markup.Escape(verdict.Title)}"/></properties>""");
            List<Test> tests = Tests(verdict);
            foreach (Test test in tests)
            {
                string text = Markup.Escape(test.Message);
                string body = test.Element is null ? "" : $"""<{test.Element} message="{text}">{text}</{test.Element}>""";
                string time = $"{verdict.Seconds / tests.Count:F3}";
                string key = Markup.Escape(test.Name);
                xml.WriteLine($"""    <testcase classname="{name}" name="{key}" time="{time}">{body}</testcase>""");
            }

            xml.WriteLine($"    <system-err>{string.Join('\n', verdict.Warnings.Select(Markup.Escape))}</system-err>");
            xml.WriteLine("  </testsuite>");
        }

        xml.WriteLine("</testsuites>");
    }

    private static JsonTable Describe(Comparison comparison) => new()
    {
        ["key"] = comparison.Expected.Key,
        ["passed"] = comparison.Passed,
        ["expected"] = comparison.Expected.Value,
        ["actual"] = comparison.Actual,
        ["allowed"] = comparison.Allowed,
        ["message"] = comparison.Passed ? null : comparison.ToString(),
    };

    private static List<Test> Tests(CaseVerdict verdict) => verdict.Message is { } message
        ? [new("solve", verdict.Status == CheckStatus.Skipped ? "skipped" : "error", message)]
        : [.. verdict.Comparisons.Select(c =>
            new Test(c.Expected.Key, c.Passed ? null : c.Fault is null ? "failure" : "error", c.ToString()))];

    private static string Totals(IReadOnlyList<CaseVerdict> verdicts)
    {
        List<Test> tests = [.. verdicts.SelectMany(Tests)];
        int Count(string element) => tests.Count(test => test.Element == element);
        return $"tests=\"{tests.Count}\" failures=\"{Count("failure")}\" errors=\"{Count("error")}\" "
            + $"skipped=\"{Count("skipped")}\" time=\"{verdicts.Sum(verdict => verdict.Seconds):F3}\"";
    }

    /// <param name="Element">The XML element that says how it went wrong; null when it passed.</param>
    private sealed record Test(string Name, string? Element, string Message);
}
