using System.Reflection;
using FemMag.Cases;
using FemMag.Devices;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>Reads a study's points, each with the fingerprint of all that its results depend on. Thread-safe.</summary>
internal sealed class StudyInputs
{
    private static readonly string Version =
        typeof(StudyInputs).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    private readonly CaseFile model;
    private readonly Fingerprint ofCase;
    private readonly Dictionary<string, Seen> files = [];

    public StudyInputs(StudyPlan plan)
    {
        Plan = plan;
        ofCase = Fingerprint.Empty.With(Version).With(Content(plan.CasePath));
        model = ModelFile.Open(plan.CasePath);
    }

    public StudyPlan Plan { get; }

    /// <summary>The files besides the case that have been read so far.</summary>
    public IEnumerable<string> Files => files.Keys;

    /// <summary>Paths are no part of the fingerprint, so a study may move to another folder or machine.</summary>
    public (Device Device, Fingerprint Fingerprint) Load(int point)
    {
        List<KeyValuePair<string, string>> settings = Plan.SettingsAt(point);
        LoadedCase loaded = model.Load(settings);
        Fingerprint print = settings.Aggregate(ofCase, (sum, setting) => sum.With(setting.Key).With(setting.Value));

        // The case itself was read once and for all, so it may be edited while the study runs.
        return (loaded.Device, loaded.InputFiles.Skip(1).Aggregate(print, (sum, file) => sum.With(Unchanged(file))));
    }

    private static Fingerprint Content(string path) => Fingerprint.Empty.With(TextFile.ReadBytes(path, limit: Array.MaxLength));

    // What was read from a file may be cached or read again, so after an edit it is not known which version a point has.
    private Fingerprint Unchanged(string path)
    {
        var file = new FileInfo(path);
        FileSystemInfo target = file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) ?? file : file;
        lock (files)
        {
            Seen? earlier = files.GetValueOrDefault(path);
            if (earlier?.Written == target.LastWriteTimeUtc)
            {
                return earlier.Content;
            }

            var now = new Seen(target.LastWriteTimeUtc, Content(path));
            return earlier is null || earlier.Content == now.Content
                ? (files[path] = now).Content
                : throw new InputException(new(path), "this file has changed since the study began.");
        }
    }

    private sealed record Seen(DateTime Written, Fingerprint Content);
}
