using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>
/// What a study solves: a case at every combination of its variations. Points are numbered with the last one turning fastest.
/// </summary>
internal sealed class StudyPlan
{
    public const int MostPoints = 100_000;

    /// <param name="settings">Those that every point shares.</param>
    public StudyPlan(string casePath, IReadOnlyList<KeyValuePair<string, string>> settings, IReadOnlyList<Variation> variations)
    {
        (CasePath, Settings, Variations) = (casePath, settings, variations);
        Keys = [.. variations.SelectMany(variation => variation.Keys)];
        if (Keys.Length == 0)
        {
            throw new InputException("a sweep needs --vary KEY=A,B,C, --vary KEY=FROM:TO:COUNT or --points FILE.");
        }

        HashSet<string> given = [.. settings.Select(setting => Plain(setting.Key))];
        if (Keys.FirstOrDefault(key => !given.Add(Plain(key))) is { } twice)
        {
            throw new InputException($"'{twice}' is given twice. A key is either set or varied, and only once.");
        }

        double count = variations.Aggregate(1.0, (product, variation) => product * variation.Rows.Length);
        RefuseTooMany(count);
        Count = (int)count;
    }

    public string CasePath { get; }
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; }
    public IReadOnlyList<Variation> Variations { get; }

    /// <summary>The varied keys.</summary>
    public string[] Keys { get; }

    public int Count { get; }

    public static void RefuseTooMany(double points)
    {
        if (points > MostPoints)
        {
            string count = points < 1e15 ? $"{points:N0}" : $"{points:G3}";
            throw new InputException(
                $"a study of {count} points is over the limit of {MostPoints:N0}. Use fewer values, or split it.");
        }
    }

    /// <summary>How far apart the numbers of two points are that differ by one step of a variation.</summary>
    public int Stride(int variation) =>
        Variations.Skip(variation + 1).Aggregate(1, (product, later) => product * later.Rows.Length);

    /// <summary>Every two points that differ by one step of a variation.</summary>
    public IEnumerable<(int Before, int After)> Steps(int variation)
    {
        int stride = Stride(variation), length = Variations[variation].Rows.Length;
        return Enumerable.Range(0, Count).Where(point => point / stride % length > 0).Select(point => (point - stride, point));
    }

    /// <summary>One for each of <see cref="Keys"/>.</summary>
    public string[] ValuesAt(int point) =>
        [.. Variations.SelectMany((variation, v) => variation.Rows[point / Stride(v) % variation.Rows.Length])];

    public List<KeyValuePair<string, string>> SettingsAt(int point) =>
        [.. Settings, .. Keys.Zip(ValuesAt(point), KeyValuePair.Create)];

    /// <summary>"volts = 230, grade = M400-50A"</summary>
    public string Describe(int point) =>
        string.Join(", ", Keys.Zip(ValuesAt(point), (key, value) => $"{key} = {Variation.Shown(value)}"));

    private static string Plain(string key) =>
        key.StartsWith("parameters.", StringComparison.Ordinal) ? key["parameters.".Length..] : key;
}
