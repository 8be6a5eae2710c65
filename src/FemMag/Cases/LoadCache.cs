using FemMag.Files;

namespace FemMag.Cases;

/// <summary>
/// Keeps what is slow to read, such as a fitted material or a mesh, between the loads of one case. Thread-safe.
/// </summary>
internal sealed class LoadCache
{
    // A sweep over a material's own keys makes an entry per point, and memory must not grow with the points.
    private const int Capacity = 64;

    private readonly Dictionary<string, Lazy<Entry>> entries = [];

    /// <param name="key">Everything that the value depends on, but for the content of files.</param>
    public T Get<T>(string key, Func<T> read) where T : class
    {
        Lazy<Entry>? lazy;
        lock (entries)
        {
            if (!entries.TryGetValue(key, out lazy))
            {
                if (entries.Count == Capacity)
                {
                    entries.Clear();
                }

                entries[key] = lazy = new(() =>
                {
                    using var log = new ReadLog();
                    return new(read(), log.Files);
                });
            }
        }

        foreach (string file in lazy.Value.Files)
        {
            ReadLog.Add(file);
        }

        return (T)lazy.Value.Value;
    }

    private sealed record Entry(object Value, IReadOnlyList<string> Files);
}
