using System.Runtime.CompilerServices;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>Uninitialised doubles that start on a cache line and do not move. The garbage collector owns them.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int LineBytes = 64;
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
            array = GC.AllocateUninitializedArray<double>((int)needed, pinned: true);
            Start = (double*)(((nint)Unsafe.AsPointer(ref array[0]) + LineBytes - 1) & -LineBytes);
            HugePages.UseFor(Start, length * sizeof(double));
        }

        return Start;
    }
}
