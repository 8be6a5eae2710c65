using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>Appends finished points to a file of this run's own, so that runs need no lock between them. Thread-safe.</summary>
internal sealed class JournalWriter(string folder) : IDisposable
{
    private readonly string path = Path.Combine(folder, Journal.FolderName, $"{Guid.NewGuid():N}{Journal.Extension}");
    private readonly HashSet<string> tags = [];
    private FileStream? stream;
    private InputException? failure;

    /// <summary>Returns once the point is on the disk.</summary>
    public void Append(Fingerprint point, PointOutcome outcome)
    {
        string[] keys = [.. outcome.Values.Select(value => value.Key)];
        string tag = JournalLine.Tag(keys);
        byte[] line = JournalLine.Encode(
            [JournalLine.PointKind, point.ToString(), outcome.Status, tag, .. outcome.Values.Select(JournalLine.Field)]);
        lock (tags)
        {
            // Nothing may follow half a line.
            failure ??= Write(tags.Add(tag) ? [.. JournalLine.Encode([JournalLine.KeysKind, tag, .. keys]), .. line] : line);
            if (failure is not null)
            {
                throw failure;
            }
        }
    }

    public void Dispose() => stream?.Dispose();

    private InputException? Write(byte[] lines)
    {
        try
        {
            if (stream is null)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                stream = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
                stream.Write(JournalLine.Encode(JournalLine.FormatKind, JournalLine.Format));
            }

            stream.Write(lines);
            stream.Flush(flushToDisk: true);
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is how .NET reports a limit on a file's size.
            return new(new(folder), $"the journal cannot be written: {e.Message.TrimEnd('.')}. "
                + "The finished points are safe: make room, and the same command resumes.");
        }
    }
}
