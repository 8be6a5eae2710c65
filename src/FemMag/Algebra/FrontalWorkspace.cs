using System.Numerics;
using System.Runtime.InteropServices;
using FemMag.Algebra.Dense;
using FemMag.Foundation;

namespace FemMag.Algebra;

/// <summary>Where one numeric factorisation reads and writes.</summary>
internal unsafe struct FactorStorage
{
    public Kernels Kernels;
    public Complex* Values, Inverses;
    public double* Factor, Updates;
}

/// <summary>
/// One thread's means of factoring branches: it assembles each front, eliminates its pivots and stores the results.
/// </summary>
internal sealed unsafe class FrontalWorkspace
{
    private const int Height = Strips.Height;

    // Threads that share a front take this many of its strips at a time.
    private const int SharedStrips = 8;

    [ThreadStatic]
    private static FrontalWorkspace? current;

    private readonly AlignedBuffer buffer = new();
    private readonly DenseLdlt dense = new();
    private readonly Action<int> assembleChunk, storeChunk;
    private FactorStorage storage;
    private Branch branch = null!;
    private Front front;
    private double* matrix, stack, update;
    private int parts;

    private FrontalWorkspace()
    {
        assembleChunk = chunk => Assemble(ChunkStart(chunk + 1), ChunkStart(chunk));
        storeChunk = chunk => Store(ChunkStart(chunk + 1), ChunkStart(chunk));
    }

    /// <summary>Kept by its thread, so that any number of factors cost one workspace a thread.</summary>
    public static FrontalWorkspace OfThisThread => current ??= new();

    /// <summary>Holds the updates that pass between branches, for a factorisation that this thread starts.</summary>
    public AlignedBuffer Updates { get; } = new();

    /// <summary>Factors a branch. With <paramref name="shared"/>, other threads help within each front.</summary>
    public void Factor(Branch branch, in FactorStorage storage, int largestFront, bool shared)
    {
        this.branch = branch;
        this.storage = storage;
        parts = storage.Kernels.Parts;
        long frontSize = Strips.Start(Strips.Count(branch.LargestFront));
        matrix = buffer.Reserve(parts * Math.Max(frontSize + branch.StackSize, Strips.Start(Strips.Count(largestFront))));
        stack = matrix + parts * frontSize;

        Complex* inverses = storage.Inverses + branch.From;
        int entry = 0;
        for (int f = 0; f < branch.Fronts.Length; f++)
        {
            front = branch.Fronts[f];
            bool isRoot = f == branch.Fronts.Length - 1;
            update = isRoot ? storage.Updates + parts * branch.UpdateStart : stack + parts * front.UpdateStart;
            int strips = front.StripCount, chunks = (strips + SharedStrips - 1) / SharedStrips;
            if (shared)
            {
                Workers.For(chunks, assembleChunk);
            }
            else
            {
                Assemble(0, strips);
            }

            AddEntries(entry, front.EntryEnd);
            dense.Factor(storage.Kernels, matrix, strips, front.Pivots, inverses, shared);
            if (shared)
            {
                Workers.For(chunks, storeChunk);
            }
            else
            {
                Store(0, strips);
            }

            entry = front.EntryEnd;
            inverses += front.Pivots;
        }

        this.branch = null!;
    }

    /// <summary>Gives back the memory of a factorisation that has ended.</summary>
    public void Discard()
    {
        buffer.Discard();
        Updates.Discard();
    }

    // Chunks are numbered from the bottom, so that threads take the longest first.
    private int ChunkStart(int chunk) => Math.Max(0, front.StripCount - chunk * SharedStrips);

    /// <summary>Sets the strips [from, to) of the front to the sum of its children's updates.</summary>
    private void Assemble(int from, int to)
    {
        long start = parts * Strips.Start(from);
        NativeMemory.Clear(matrix + start, (nuint)(parts * Strips.Start(to) - start) * sizeof(double));
        Front[] fronts = branch.Fronts;
        for (int child = front.Child; child >= 0; child = fronts[child].Sibling)
        {
            ExtendAdd(fronts[child], branch.ParentRows, stack + parts * fronts[child].UpdateStart, from * Height, to * Height);
        }

        foreach (Branch child in branch.Children)
        {
            double* source = storage.Updates + parts * child.UpdateStart;
            ExtendAdd(child.Fronts[^1], child.ParentRows, source, from * Height, to * Height);
        }
    }

    /// <summary>Adds those rows of a child's update that fall in the front's rows [from, to).</summary>
    private void ExtendAdd(in Front child, int[] parentRows, double* source, int from, int to)
    {
        fixed (int* all = parentRows)
        {
            int* map = all + child.RowStart;
            int pivots = child.Pivots;
            for (int row = pivots; row < child.Size && map[row] < to; row++)
            {
                int target = map[row];
                if (target < from)
                {
                    continue;
                }

                double* read = source + parts * Strips.TrailingSize(row >> 3, pivots) + (row & 7);
                double* write = matrix + parts * Strips.Start(target >> 3) + (target & 7);
                if (parts == 1)
                {
                    for (int* column = map + pivots; column <= map + row; column++, read += Height)
                    {
                        write[*column * Height] += *read;
                    }

                    continue;
                }

                for (int* column = map + pivots; column <= map + row; column++, read += 2 * Height)
                {
                    double* sum = write + *column * (2 * Height);
                    sum[0] += read[0];
                    sum[Height] += read[Height];
                }
            }
        }
    }

    private void AddEntries(int from, int to)
    {
        int[] sources = branch.EntrySources, targets = branch.EntryTargets;
        for (int entry = from; entry < to; entry++)
        {
            var value = (double*)(storage.Values + sources[entry]);
            double* sum = matrix + Strips.InDoubles(targets[entry], parts);
            sum[0] += value[0];
            if (parts == 2)
            {
                sum[Height] += value[1];
            }
        }
    }

    /// <summary>Copies the strips [from, to): their pivot columns to the factor, and the rest to the waiting update.</summary>
    private void Store(int from, int to)
    {
        double* read = matrix + parts * Strips.Start(from);
        long start = branch.FactorStart + front.FactorStart;
        double* factor = storage.Factor + parts * (start + Strips.LeadingSize(from, front.Pivots));
        double* rest = update + parts * Strips.TrailingSize(from, front.Pivots);
        for (int strip = from; strip < to; strip++)
        {
            int columns = (strip + 1) * Height;
            int leading = Math.Min(columns, front.Pivots) * Height * parts, trailing = columns * Height * parts - leading;
            new Span<double>(read, leading).CopyTo(new Span<double>(factor, leading));
            new Span<double>(read + leading, trailing).CopyTo(new Span<double>(rest, trailing));
            read += leading + trailing;
            factor += leading;
            rest += trailing;
        }
    }
}
