using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>Uninitialised doubles that start on a cache line and do not move. The garbage collector owns them.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineBytes = 64;

    /// <summary>
    /// A buffer of over 400 MB sets the process's peak memory, so the garbage of earlier work is given back first.
    /// </summary>
    public const long LargeLength = 50_000_000;

    private double[] array = [];

    /// <summary>Valid while this buffer is referenced, until it next grows.</summary>
    public double* Start { get; private set; }

    /// <summary>Makes room for <paramref name="length"/> doubles. Growing discards the contents.</summary>
    public double* Reserve(long length)
    {
        long needed = length + LineBytes / sizeof(double);
        if (needed > Array.MaxLength)
        {
            throw new InsufficientMemoryException($"The factor needs {needed * 8e-9:F0} GB; the limit is 17 GB.");
        }

        if (needed > array.Length)
        {
            Release();
            if (needed > LargeLength)
            {
                HugePages.ReturnGarbage();
            }

            array = GC.AllocateUninitializedArray<double>((int)needed, pinned: true);
            Start = (double*)(((nint)Unsafe.AsPointer(ref array[0]) + LineBytes - 1) & -LineBytes);
            HugePages.UseFor(Start, length * sizeof(double));
        }

        return Start;
    }

    /// <summary>
    /// Gives up the contents but keeps the room, so that a large buffer uses no memory until it is next written.
    /// </summary>
    public void Discard()
    {
        if (array.Length > 0)
        {
            HugePages.Discard(Start, (long)array.Length * sizeof(double) - LineBytes);
            GC.KeepAlive(array);
        }
    }

    /// <summary>Gives up the room too.</summary>
    public void Release()
    {
        Discard();
        array = [];
        Start = null;
    }
}
