using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>
/// The points that any run in a folder has finished, by fingerprint. Only their places in the files are kept in memory.
/// </summary>
internal sealed class Journal(string folder)
{
    public const string FolderName = "journal", Extension = ".points";

    private readonly Dictionary<Fingerprint, Entry> entries = [];
    private readonly Dictionary<string, string[]> keysByTag = [];
    private readonly Dictionary<string, long> readUpTo = [];

    /// <summary>How many different points it holds, of this study or of others.</summary>
    public int Count => entries.Count;

    /// <summary>Takes in what has been written since the last time.</summary>
    public Journal Refresh()
    {
        string journal = Path.Combine(folder, FolderName);
        string[] files = Directory.Exists(journal) ? Directory.GetFiles(journal, "*" + Extension) : [];
        foreach (string file in files.Order(StringComparer.Ordinal))
        {
            Scan(file);
        }

        return this;
    }

    /// <param name="retry">Whether a point whose solve failed counts as unfinished.</param>
    public bool IsFinished(StudyPoint point, bool retry = false) =>
        point.Refusal is not null || (entries.TryGetValue(point.Fingerprint, out Entry? entry) && (entry.Solved || !retry));

    public bool HoldsAnyOf(IEnumerable<StudyPoint> points) => points.Any(point => entries.ContainsKey(point.Fingerprint));

    public bool IsSolved(StudyPoint point) => entries.GetValueOrDefault(point.Fingerprint) is { Solved: true };

    /// <summary>The same array for all points that have the same result keys.</summary>
    public string[] KeysOf(StudyPoint point) => entries.GetValueOrDefault(point.Fingerprint)?.Keys ?? [];

    public PointOutcome Read(StudyPoint point)
    {
        if (point.Refusal is not null || !entries.TryGetValue(point.Fingerprint, out Entry? entry))
        {
            return new(point.Refusal ?? PointOutcome.Pending, []);
        }

        using FileStream stream = Open(entry.File);
        byte[] line = new byte[entry.Length];
        stream.Position = entry.Offset;
        stream.ReadExactly(line);
        return JournalLine.Decode(line) is [_, _, var status, _, .. var fields]
            ? new(status, [.. entry.Keys.Zip(fields, JournalLine.Value)])
            : throw new InputException(new(entry.File), "this file was changed while it was being read. Run the study again.");
    }

    private static FileStream Open(string file) =>
        new(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);

    // A last line with no end is left for the next time: its writer may be in the middle of it.
    private void Scan(string file)
    {
        using FileStream stream = Open(file);
        long offset = readUpTo.GetValueOrDefault(file);
        byte[] block = new byte[1 << 16];
        while (true)
        {
            stream.Position = offset;
            int count = stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false), used = 0;
            for (int length; (length = block.AsSpan(used..count).IndexOf((byte)'\n') + 1) > 0; used += length)
            {
                TakeIn(JournalLine.Decode(block.AsSpan(used, length)), file, offset + used, length);
            }

            readUpTo[file] = offset += used;
            if (count < block.Length)
            {
                return;
            }

            block = used == 0 ? new byte[2 * block.Length] : block;
        }
    }

    private void TakeIn(string[]? fields, string file, long offset, int length)
    {
        switch (fields)
        {
            case [JournalLine.FormatKind, not JournalLine.Format and var format, ..]:
                throw new InputException(
                    new(file), $"this version of FemMag reads journals of format {JournalLine.Format}, not format {format}.");
            case [JournalLine.KeysKind, var tag, .. var keys]:
                keysByTag.TryAdd(tag, keys);
                break;
            case [JournalLine.PointKind, var digits, var status, var tag, ..] when keysByTag.TryGetValue(tag, out string[]? keys):
                var point = new Fingerprint(UInt128.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
                if (entries.GetValueOrDefault(point) is not { Solved: true })
                {
                    entries[point] = new(file, offset, length, keys, status == PointOutcome.Ok);
                }

                break;
        }
    }

    private sealed record Entry(string File, long Offset, int Length, string[] Keys, bool Solved);
}
