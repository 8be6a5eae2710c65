using FemMag.Materials;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>A study for people: one page to forward, and a few lines for the console.</summary>
internal static class StudyReport
{
    // A browser sorts this many rows at once.
    private const int MostRows = 5000, MostConsoleRows = 30, MostConsoleFigures = 4;

    public static void Write(TextWriter output, StudyDigest digest, StudyCharts charts)
    {
        StudyPlan plan = digest.Study.Plan;
        string file = Path.GetFileName(plan.CasePath);
        string settings =
            string.Concat(plan.Settings.Select((setting, i) => $"{(i == 0 ? ", with" : ",")} {setting.Key} = {setting.Value}"));
        string subtitle = $"A study of {file} over {string.Join(", ", plan.Keys)}{settings}. {digest.Tally}.";
        HtmlPage.Write(output, digest.Study.Title is { Length: > 0 } title ? title : file, subtitle, page =>
        {
            string[] unfinished = digest.Pending > 0
                ? [$"The study is not finished: {StudyDigest.Points(digest.Pending)} still to solve."]
                : [];
            page.Warnings([.. unfinished, .. digest.Failures, .. digest.Warnings]);
            page.Charts(charts.All);
            page.Heading("Points");
            page.Paragraph((plan.Count > MostRows ? $"These are the first {MostRows:N0} points. " : "")
                + $"Click a heading to sort. {StudyFolder.TableName} has every result and warning of every point.");
            page.Table(Table(digest, digest.Figures, MostRows, withReasons: true));
            WriteSources(page, [.. digest.Study.Materials.Where(material => material.Provenance.Count > 0)]);
        });
    }

    /// <summary>The first figures of every point; null where the points are too many to read.</summary>
    public static TextTable? ForConsole(StudyDigest digest) =>
        digest.Study.Plan.Count <= MostConsoleRows && digest.Figures.Count > 0
        ? Table(digest, [.. digest.Figures.Take(MostConsoleFigures)], MostConsoleRows, withReasons: false)
        : null;

    private static void WriteSources(HtmlPage page, Material[] materials)
    {
        if (materials.Length > 0)
        {
            page.Heading("Materials");
        }

        foreach (Material material in materials)
        {
            page.Subheading(material.Description is { } description ? $"{material.Name}: {description}" : material.Name);
            page.List(material.Provenance);
        }
    }

    private static TextTable Table(StudyDigest digest, IReadOnlyList<StudyFigure> figures, int mostRows, bool withReasons)
    {
        StudyPlan plan = digest.Study.Plan;
        bool reasons = withReasons && digest.Reasons.Count > 0;
        string[] Row(int point) =>
        [
            .. plan.ValuesAt(point).Select(Variation.Shown),
            digest.Statuses[point],
            $"{digest.WarningCounts[point]}",
            .. figures.Select(figure => Figures.Of(figure.Values[point])),
            .. reasons ? [digest.Reasons.GetValueOrDefault(point, "")] : Array.Empty<string>(),
        ];
        return new(
            [.. plan.Keys, "Status", "Warnings", .. figures.Select(figure => figure.Label),
                .. reasons ? ["Reason"] : Array.Empty<string>()],
            [.. Enumerable.Range(0, Math.Min(plan.Count, mostRows)).Select(Row)],
            TextColumns: 0);
    }
}
