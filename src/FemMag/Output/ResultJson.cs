using FemMag.Analysis;

namespace FemMag.Output;

/// <summary>A solve as one JSON document.</summary>
internal static class ResultJson
{
    /// <summary>What `--json` prints: the result and its timings.</summary>
    public static void Write(SolveResult result, TextWriter output)
    {
        var timing = new JsonTable();
        foreach ((string phase, double seconds) in result.PhaseSeconds)
        {
            timing[$"{phase}_s"] = Math.Round(seconds, 6);
        }

        JsonTable document = ResultDocument.Of(result);
        document["timing"] = timing;
        output.Write(Json.Text(document));
    }

    /// <summary>What result.json holds. It has no timings, so that the same case gives the same bytes.</summary>
    public static string Text(SolveResult result) => Json.Text(ResultDocument.Of(result));
}
