using FemMag.Files;
using FemMag.Foundation;
using FemMag.Plotting;

namespace FemMag.Studies;

/// <summary>
/// A study's folder, held while a run uses it. Any number of runs of one study may hold it, but not runs of two, since
/// there is only one results.csv. The system frees the locks however a run ends.
/// </summary>
internal sealed class StudyFolder : IDisposable
{
    public const string TableName = "results.csv", ReportName = "study.html", PlotsName = "study.png";

    private const string InUse = ".running";

    private readonly string locks;
    private readonly FileStream presence;

    public StudyFolder(string path, Study study)
    {
        (Location, Study, Journal) = (path, study, new(path));
        RefuseObstacles([study.Plan.CasePath, .. study.Inputs.Files], path);
        locks = Directory.CreateDirectory(Path.Combine(path, ".locks")).FullName;
        using FileStream turn = TakeTurn();
        string mine = Path.Combine(locks, study.Name + InUse);
        foreach (string other in Directory.GetFiles(locks, "*" + InUse).Where(file => file != mine))
        {
            FileStream left = TryLock(other)
                ?? throw new InputException(new(path), "another study is running in this folder. Wait, or name another --out.");
            left.Dispose();
            File.Delete(other);
        }

        Journal.Refresh();
        presence = new(mine, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read);
    }

    public string Location { get; }
    public Study Study { get; }
    public Journal Journal { get; }

    /// <summary>Refuses a folder in which the study could not write its files, or would write over an input.</summary>
    public static void RefuseObstacles(IEnumerable<string> inputs, string folder)
    {
        string[] outputs = [.. new[] { TableName, ReportName, PlotsName, StudyFile.Name }.Select(name =>
            Path.GetFullPath(Path.Combine(folder, name)))];
        if (File.Exists(folder))
        {
            throw new InputException(new(folder), "is a file, and a study needs a folder.");
        }

        if (outputs.FirstOrDefault(Directory.Exists) is { } taken)
        {
            throw new InputException(new(taken), "is a folder, so the result of that name cannot be written.");
        }

        if (inputs.FirstOrDefault(input => outputs.Contains(Path.GetFullPath(input))) is { } overwritten)
        {
            throw new InputException(new(overwritten), "the study reads this file and would write over it. Name another --out.");
        }
    }

    /// <summary>Those of some points that are still to be solved, each once.</summary>
    public StudyPoint[] Missing(IEnumerable<StudyPoint> points, bool retry = false) =>
        [.. points.Where(point => !Journal.IsFinished(point, retry)).DistinctBy(point => point.Fingerprint)];

    /// <summary>
    /// Waits until no other run is writing the results or submitting jobs, and keeps them out until it is disposed.
    /// </summary>
    public FileStream TakeTurn()
    {
        while (true)
        {
            if (TryLock(Path.Combine(locks, "turn")) is { } turn)
            {
                return turn;
            }

            Thread.Sleep(50);
        }
    }

    /// <summary>Writes the table, the plots and the report from all that the journal holds by now.</summary>
    public StudyDigest Collect()
    {
        // In turn, so that a shard that saw fewer points cannot write over one that saw more.
        using FileStream turn = TakeTurn();
        var table = new StudyTable(Study, Journal.Refresh());
        AtomicFile.WriteText(Path.Combine(Location, TableName), table.WriteCsv);
        var digest = new StudyDigest(table);
        var charts = new StudyCharts(digest);
        AtomicFile.WriteText(Path.Combine(Location, ReportName), page => StudyReport.Write(page, digest, charts));
        if (charts.All.Count > 0)
        {
            Chart.SavePng(Path.Combine(Location, PlotsName), charts.All);
        }
        else
        {
            File.Delete(Path.Combine(Location, PlotsName));
        }

        return digest;
    }

    public void Dispose() => presence.Dispose();

    private static FileStream? TryLock(string file)
    {
        const int BusyOnLinux = 11, BusyOnMac = 35, BusyOnWindows = unchecked((int)0x80070020);
        try
        {
            return new(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e) when (e.HResult is BusyOnLinux or BusyOnMac or BusyOnWindows)
        {
            return null;
        }
    }
}
