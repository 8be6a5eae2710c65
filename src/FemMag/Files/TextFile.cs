using System.Text;
using System.Text.Unicode;
using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// Reads the user's files however they were saved. Every reader comes through here, so that <see cref="ReadLog"/> sees it.
/// </summary>
internal static class TextFile
{
    public const int Megabyte = 1 << 20;
    public const int DefaultLimit = 64 * Megabyte;

    /// <summary>The code page of a file that is not Unicode: Western European Windows.</summary>
    public const int LegacyCodePage = 1252;

    /// <summary>The file's text, with "\n" line ends and no byte-order mark.</summary>
    /// <param name="usedAt">Where the path was written; default for the command line.</param>
    public static string Read(string path, SourceLocation usedAt = default, int limit = DefaultLimit) =>
        Decode(ReadBytes(path, usedAt, limit), path);

    public static byte[] ReadBytes(string path, SourceLocation usedAt = default, int limit = DefaultLimit)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InputException(usedAt, $"'{path}' is a folder, not a file.");
            }

            // Sharing lets us read a table that a spreadsheet still has open.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
            byte[] bytes = ReadAtMost(stream, limit)
                ?? throw new InputException(usedAt, $"'{path}' is larger than the limit of {limit / Megabyte} MB.");
            ReadLog.Add(path);
            return bytes;
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(usedAt, $"the file '{path}' does not exist.");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new InputException(usedAt, $"the file '{path}' cannot be read: {e.Message}");
        }
    }

    /// <summary>Text from UTF-8, UTF-16 or UTF-32, marked or not, or else from the legacy code page.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        // DOS editors end a file with Ctrl-Z, and a write that was cut short may leave zeros.
        string text = EncodingOf(ref bytes).GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (text.Contains('\r', StringComparison.Ordinal))
        {
            text = text.Replace("\r\r\n", "\n", StringComparison.Ordinal).Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n');
        }

        int zero = text.IndexOf('\0', StringComparison.Ordinal);
        return zero < 0
            ? text
            : throw new InputException(
                new(path, 1 + text.AsSpan(0, zero).Count('\n')), "this is not a text file: it holds a zero byte.");
    }

    /// <summary>The file that <paramref name="written"/> names, relative to the folder of the file that names it.</summary>
    public static string Resolve(string written, SourceLocation usedAt)
    {
        string folder = Path.GetDirectoryName(usedAt.File) ?? "";
        string path = Path.Combine(folder, written.Trim().Replace('\\', '/'));
        return Path.Exists(path) ? path : FindAsWindowsWould(path) ?? path;
    }

    // A path typed on Windows may differ from the file's in letter case, or have been saved in another code page.
    private static string? FindAsWindowsWould(string path)
    {
        string name = Path.GetFileName(path), parent = Path.GetDirectoryName(path) ?? "";
        string? folder = name == "" ? null : parent == "" || Directory.Exists(parent) ? parent : FindAsWindowsWould(parent);
        if (folder is null || !Directory.Exists(folder == "" ? "." : folder))
        {
            return null;
        }

        string[] spellings = Ascii.IsValid(name) ? [name] : [name, .. InOtherCodePages(name)];
        string[] matches = [.. Directory.EnumerateFileSystemEntries(folder == "" ? "." : folder, "*", new EnumerationOptions())
            .Select(entry => Path.GetFileName(entry))
            .Where(entry => spellings.Contains(entry, StringComparer.OrdinalIgnoreCase))];
        return matches is [var only] ? Path.Combine(folder, only) : null;
    }

    private static IEnumerable<string> InOtherCodePages(string name)
    {
        byte[] bytes = CodePage(LegacyCodePage).GetBytes(name);
        int[] pages = [1250, 1251, 1253, 1254, 1257, 932, 936, 949, 950];
        return pages.Select(page => CodePage(page).GetString(bytes));
    }

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    private static Encoding EncodingOf(ref ReadOnlySpan<byte> bytes)
    {
        switch (bytes)
        {
            case [0xFF, 0xFE, 0, 0, ..]: return Encoding.UTF32;
            case [0, 0, 0xFE, 0xFF, ..]: return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
            case [0xFF, 0xFE, ..]: return Encoding.Unicode;
            case [0xFE, 0xFF, ..]: return Encoding.BigEndianUnicode;
            case [0xEF, 0xBB, 0xBF, ..]: bytes = bytes[3..]; break;
        }

        // Our files are mostly ASCII, so unmarked UTF-16 has a zero in every other byte.
        int pairs = Math.Min(bytes.Length / 2, 2048), zeroFirst = 0, zeroSecond = 0;
        for (int i = 0; i < pairs; i++)
        {
            zeroFirst += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0 ? 1 : 0;
            zeroSecond += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0 ? 1 : 0;
        }

        return 2 * zeroSecond > pairs ? Encoding.Unicode
            : 2 * zeroFirst > pairs ? Encoding.BigEndianUnicode
            : Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePage(LegacyCodePage);
    }

    // A pipe or a device has no length, so the limit is also kept while reading.
    private static byte[]? ReadAtMost(FileStream stream, int limit)
    {
        long length = stream.CanSeek ? stream.Length : 0;
        if (length > limit)
        {
            return null;
        }

        if (length > 0)
        {
            byte[] bytes = new byte[length];
            stream.ReadExactly(bytes);
            return bytes;
        }

        using var whole = new MemoryStream();
        byte[] block = new byte[1 << 16];
        for (int count; whole.Length <= limit && (count = stream.Read(block)) > 0;)
        {
            whole.Write(block, 0, count);
        }

        return whole.Length <= limit ? whole.ToArray() : null;
    }
}
