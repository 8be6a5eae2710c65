using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>Uninitialised doubles that start on a cache line and do not move. The garbage collector owns them.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineBytes = 64;

    // A factor of over 400 MB sets the process's peak memory, so what meshing and ordering left behind is given back first.
    private const long LargeLength = 50_000_000;

    private double[] array = [];

    /// <summary>Valid while this buffer is referenced, until it next grows.</summary>
    public double* Start { get; private set; }

    /// <summary>Makes room for <paramref name="length"/> doubles. Growing discards the contents.</summary>
    public double* Reserve(long length)
    {
        long needed = length + LineBytes / sizeof(double);
        if (needed > Array.MaxLength)
        {
            throw new InsufficientMemoryException($"The factorisation needs {needed * 8e-9:F0} GB in one piece; the limit is 17 GB.");
        }

        if (needed > array.Length)
        {
            Drop();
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

    /// <summary>Lets go of the memory. If there is much, it is collected now, so that the next large arrays can take its place.</summary>
    public void Release()
    {
        if (Drop() > LargeLength)
        {
            GC.Collect();
        }
    }

    // Not inlined, so that no register of the caller still refers to the array.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Drop()
    {
        int length = array.Length;
        array = [];
        Start = null;
        return length;
    }
}
