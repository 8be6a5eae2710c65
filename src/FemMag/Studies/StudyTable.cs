using FemMag.Output;

namespace FemMag.Studies;

/// <summary>
/// A row per point, with the varied keys, the status and the result keys. Rows are read from the journal one at a time.
/// </summary>
internal sealed class StudyTable(Study study, Journal journal)
{
    private const string StatusKey = "status";

    private readonly List<string> resultKeys = Merge(study.Points.Select(journal.KeysOf).Distinct());

    public Study Study => study;

    /// <summary>All that any point has.</summary>
    public IReadOnlyList<string> ResultKeys => resultKeys;

    public PointOutcome Outcome(StudyPoint point)
    {
        PointOutcome outcome = journal.Read(point);
        ResultValue Warned(ResultValue value, string warning) => value.Key != PointOutcome.WarningsKey ? value
            : value with { Text = value.Text == "" ? warning : warning + PointOutcome.WarningsSeparator + value.Text };
        return study.Warning(point) is { } added
            ? outcome with { Values = [.. outcome.Values.Select(value => Warned(value, added))] }
            : outcome;
    }

    public void WriteCsv(TextWriter output)
    {
        Csv.WriteRow(output, Header().Select(Csv.Text));
        foreach (StudyPoint point in study.Points)
        {
            Csv.WriteRow(output, Row(point).Select(Csv.Cell));
        }
    }

    /// <summary>The same rows as one JSON document.</summary>
    public void WriteJson(TextWriter output)
    {
        string[] header = Header();
        output.Write("{\"format\": 1, \"points\": [\n");
        foreach (StudyPoint point in study.Points)
        {
            var row = new JsonTable();
            foreach ((string name, ResultValue value) in header.Zip(Row(point)))
            {
                row[name] = value.IsText ? value.Text : value.Text is "true" or "false" ? value.Text == "true" : value.Number;
            }

            output.Write((point.Index > 0 ? "," : "") + Json.Text(row));
        }

        output.Write("]}\n");
    }

    // A key that only some points have goes after the one that it follows there.
    private static List<string> Merge(IEnumerable<string[]> lists)
    {
        List<string> merged = [];
        foreach (string[] keys in lists)
        {
            int place = 0;
            foreach (string key in keys)
            {
                int found = merged.IndexOf(key);
                if (found < 0)
                {
                    merged.Insert(found = place, key);
                }

                place = found + 1;
            }
        }

        return merged;
    }

    // No two columns share a name, even where a varied key is also a result's, as mesh.order is.
    private string[] Header() =>
    [
        .. study.Plan.Keys.Select(key => key == StatusKey ? $"parameters.{key}" : key),
        StatusKey,
        .. resultKeys.Select(key => study.Plan.Keys.Contains(key) ? $"result.{key}" : key),
    ];

    private IEnumerable<ResultValue> Row(StudyPoint point)
    {
        PointOutcome outcome = Outcome(point);
        Dictionary<string, ResultValue> results = outcome.Values.DistinctBy(value => value.Key).ToDictionary(value => value.Key);
        return
        [
            .. study.Plan.Keys.Zip(study.Plan.ValuesAt(point.Index), Varied),
            new(StatusKey, null, outcome.Status, IsText: true),
            .. resultKeys.Select(key => results.GetValueOrDefault(key) ?? new(key, null, "")),
        ];
    }

    private static ResultValue Varied(string key, string value) =>
        Variation.Number(value) is { } number ? new(key, number, value.TrimStart('+')) : new(key, null, value, IsText: true);
}
