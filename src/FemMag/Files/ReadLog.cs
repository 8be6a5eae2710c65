namespace FemMag.Files;

/// <summary>
/// Lists the files that this thread reads until it is disposed, so that a study can tell when its inputs change. Logs nest.
/// </summary>
internal sealed class ReadLog : IDisposable
{
    [ThreadStatic]
    private static ReadLog? current;

    private readonly ReadLog? outer = current;
    private readonly List<string> files = [];

    public ReadLog() => current = this;

    /// <summary>Full paths, each once, in the order of first reading.</summary>
    public IReadOnlyList<string> Files => files;

    /// <summary>Notes a file as read. A cache calls this for the files behind what it returns.</summary>
    public static void Add(string path)
    {
        string full = Path.GetFullPath(path);
        for (ReadLog? log = current; log is not null; log = log.outer)
        {
            if (!log.files.Contains(full))
            {
                log.files.Add(full);
            }
        }
    }

    public void Dispose() => current = outer;
}
