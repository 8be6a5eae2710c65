using System.Runtime.InteropServices;

namespace FemMag.Algebra;

/// <summary>
/// Uninitialised arrays that Linux is asked to back with 2 MB pages. First touching a large factor in 4 kB pages
/// would take about as long as computing it.
/// </summary>
internal static unsafe class HugePages
{
    private const long PageBytes = 2 << 20;
    private const int AdviseHuge = 14;

    /// <summary>The array never moves, so pointers into it hold for as long as it is referenced.</summary>
    public static double[] PinnedDoubles(int length)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length, pinned: true);
        fixed (double* start = array)
        {
            Advise(start, (long)length * sizeof(double));
        }

        return array;
    }

    public static int[] Integers(int length)
    {
        int[] array = GC.AllocateUninitializedArray<int>(length);
        fixed (int* start = array)
        {
            Advise(start, (long)length * sizeof(int));
        }

        return array;
    }

    private static void Advise(void* start, long bytes)
    {
        long from = ((long)start + PageBytes - 1) & -PageBytes, to = ((long)start + bytes) & -PageBytes;
        if (to > from && OperatingSystem.IsLinux())
        {
            // Only a hint: a kernel that declines it gives ordinary pages.
            _ = Madvise((nint)from, (nuint)(to - from), AdviseHuge);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Madvise(nint address, nuint length, int advice);
}
