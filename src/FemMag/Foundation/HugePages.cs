using System.Runtime.InteropServices;

namespace FemMag.Foundation;

/// <summary>
/// Asks Linux to back memory with 2 MB pages. A solve touches most of its memory only once or twice, and in 4 kB pages
/// the first touch can cost as much as the arithmetic. Elsewhere, or where the kernel declines, nothing changes.
/// </summary>
internal static unsafe class HugePages
{
    private const long PageBytes = 2 << 20, HeapBytes = 4L << 30;
    private const int AdviseUnneeded = 4, AdviseHuge = 14, AdviseDump = 17, ReadWrite = 3;

    private static nint heapStart;
    private static nuint heapBytes;

    /// <summary>Covers the start of the managed heap. A program calls this once, before anything else.</summary>
    public static void UseForHeap()
    {
        // The collector reserves one range of addresses and fills it from the bottom, where a new process's objects are.
        if (!OperatingSystem.IsLinux() || GC.GetTotalMemory(false) > 4 * PageBytes
            || !GC.GetConfigurationVariables().TryGetValue("GCRegionRange", out object? range) || range is not long reserved)
        {
            return;
        }

        fixed (byte* young = new byte[1], pinned = GC.AllocateArray<byte>(1, pinned: true))
        {
            heapStart = (nint)(Math.Min((long)young, (long)pinned) & -PageBytes);
        }

        heapBytes = (nuint)(Math.Min(HeapBytes, reserved / 4) & -PageBytes);
        OpenHeap();
    }

    /// <summary>
    /// Collects all garbage and gives its memory back to the system. It takes as long as copying the live data.
    /// </summary>
    public static void ReturnGarbage()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // Memory that was given back has lost its advice.
        OpenHeap();
    }

    /// <summary>Covers the whole pages within one large array.</summary>
    public static void UseFor(void* start, long bytes) => AdviseWholePages(start, bytes, AdviseHuge);

    /// <summary>
    /// Gives back the whole pages within a pinned array of plain numbers, whose values are lost. The collector would wait.
    /// </summary>
    public static void Discard(void* start, long bytes) => AdviseWholePages(start, bytes, AdviseUnneeded);

    private static void AdviseWholePages(void* start, long bytes, int advice)
    {
        long from = ((long)start + PageBytes - 1) & -PageBytes, to = ((long)start + bytes) & -PageBytes;
        if (to > from && OperatingSystem.IsLinux())
        {
            _ = Madvise((nint)from, (nuint)(to - from), advice);
        }
    }

    /// <summary>
    /// The collector opens its range 64 kB at a time, too little for a huge page. Opened memory costs nothing until touched.
    /// </summary>
    private static void OpenHeap()
    {
        if (heapBytes >= 16 * PageBytes && Madvise(heapStart, heapBytes, AdviseHuge) == 0)
        {
            _ = Mprotect(heapStart, heapBytes, ReadWrite);

            // The collector gives this advice at each step too, and a difference in it would split the mapping again.
            _ = Madvise(heapStart, heapBytes, AdviseDump);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Madvise(nint address, nuint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Mprotect(nint address, nuint length, int protection);
}
