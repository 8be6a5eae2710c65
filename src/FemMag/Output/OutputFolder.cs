using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Output;

/// <summary>A file that is yet to be written.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    public static OutputFile Text(string name, Action<TextWriter> write) => new(name, stream =>
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });
}

/// <summary>
/// Replaces one run's files in a folder by the next run's. All are written aside before any is moved into place, so a full
/// disk leaves the earlier set whole. A hidden list records each file's checksum: one that the new run does not write is
/// removed only if it is on that list and unchanged, which a user's file never is.
/// </summary>
internal static class OutputFolder
{
    private const string ListName = ".femmag-files";
    private const string StagingPrefix = ".femmag-staging-";
    private const string ListHeader = "format = 1";

    /// <summary>Moves the files into place in their order, and returns their paths.</summary>
    public static string[] Replace(string folder, IReadOnlyList<OutputFile> files)
    {
        RefuseObstacles(folder, files);
        string staging = Path.Combine(folder, $"{StagingPrefix}{Guid.NewGuid():N}");
        try
        {
            string[] entries = new string[files.Count];
            Workers.For(files.Count, i =>
            {
                AtomicFile.Write(Path.Combine(staging, files[i].Name), files[i].Write);
                entries[i] = Entry(staging, files[i].Name);
            });
            AtomicFile.WriteText(Path.Combine(staging, ListName), string.Join('\n', [ListHeader, .. entries, ""]));
            RemoveStale(folder, files);
            RemoveAbandonedStaging(folder);
            foreach (string name in files.Select(file => file.Name).Prepend(ListName))
            {
                File.Move(Path.Combine(staging, name), Path.Combine(folder, name), overwrite: true);
            }

            return [.. files.Select(file => Path.Combine(folder, file.Name))];
        }
        catch (InputException e)
        {
            throw new InputException(new(folder), e.Cause.Replace(Path.DirectorySeparatorChar + Path.GetFileName(staging), ""));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new(folder), $"cannot be written: {e.Message}");
        }
        finally
        {
            if (Directory.Exists(staging))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    }

    private static void RefuseObstacles(string folder, IReadOnlyList<OutputFile> files)
    {
        if (File.Exists(folder))
        {
            throw new InputException(new(folder), "is a file, and results need a folder.");
        }

        if (files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(Directory.Exists) is { } taken)
        {
            throw new InputException(new(taken), "is a folder, so the result of that name cannot be written.");
        }
    }

    private static void RemoveStale(string folder, IReadOnlyList<OutputFile> fresh)
    {
        string list = Path.Combine(folder, ListName);
        if (!File.Exists(list) || File.ReadAllLines(list) is not [ListHeader, .. string[] entries])
        {
            return;
        }

        foreach (string entry in entries)
        {
            string name = Path.GetFileName(entry.Split(' ', 3)[^1]);
            if (fresh.All(file => file.Name != name) && File.Exists(Path.Combine(folder, name)) && Entry(folder, name) == entry)
            {
                File.Delete(Path.Combine(folder, name));
            }
        }
    }

    // What a killed run left. A run that is still writing is far younger.
    private static void RemoveAbandonedStaging(string folder)
    {
        foreach (string staging in Directory.GetDirectories(folder, StagingPrefix + "*"))
        {
            if (DateTime.UtcNow - Directory.GetLastWriteTimeUtc(staging) > TimeSpan.FromHours(1))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    }

    // "checksum length name". CRC-32C, since a bare machine may lack the OpenSSL that .NET's hashes need.
    private static string Entry(string folder, string name)
    {
        using FileStream stream = File.OpenRead(Path.Combine(folder, name));
        byte[] block = new byte[1 << 16];
        uint checksum = uint.MaxValue;
        for (int count; (count = stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;)
        {
            Array.Clear(block, count, block.Length - count);
            foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(block))
            {
                checksum = BitOperations.Crc32C(checksum, word);
            }
        }

        return string.Create(CultureInfo.InvariantCulture, $"{checksum:x8} {stream.Length} {name}");
    }
}
