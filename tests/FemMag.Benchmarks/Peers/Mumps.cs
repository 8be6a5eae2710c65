using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using FemMag.Algebra;

namespace FemMag.Benchmarks.Peers;

/// <summary>MUMPS ordering and factoring one matrix on one thread, through the driver mumps.c.</summary>
internal sealed record Mumps(string Ordering, Measurement Run)
{
    // By their value of ICNTL(7). Debian's build has no METIS.
    private static readonly Dictionary<int, string> Orderings = new() { [0] = "AMD", [2] = "AMF", [3] = "SCOTCH", [4] = "PORD" };

    public double Seconds => Run["order_s"] + Run["factor_s"];

    /// <summary>Compiles the driver, or skips the benchmark.</summary>
    public static string Driver(Bench bench) => bench.Once("mumps", () =>
    {
        string driver = Path.Combine(bench.Folder, "mumps"), source = bench.InRepository("tests/FemMag.Benchmarks/Peers/mumps.c");
        try
        {
            bench.Run(Bench.Tool("cc"), "-O2", source, "-o", driver, "-lzmumps_seq");
        }
        catch (InvalidOperationException)
        {
            throw new PeerAbsentException("the driver does not build against MUMPS (libmumps-seq-dev)");
        }

        return driver;
    });

    /// <summary>The fastest of the orderings.</summary>
    public static Mumps Best(Bench bench, SymmetricPattern pattern, Complex[] values)
    {
        string path = Path.Combine(bench.Folder, "matrix.bin");
        Write(path, pattern, values);
        return Orderings.Select(ordering => new Mumps(ordering.Value, Factor(bench, path, ordering.Key)))
            .MinBy(run => run.Seconds)!;
    }

    private static Measurement Factor(Bench bench, string path, int ordering)
    {
        var start = new ProcessStartInfo(Driver(bench), [path, $"{ordering}"]);
        start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["SCOTCH_PTHREAD_NUMBER"] = "1";
        return Measurement.Take(start);
    }

    /// <summary>The size and the entry count, then rows, columns and values. Indices count from 1.</summary>
    private static void Write(string path, SymmetricPattern pattern, Complex[] values)
    {
        var columns = new int[values.Length];
        for (int column = 0; column < pattern.Size; column++)
        {
            columns.AsSpan(pattern.ColumnStarts[column]..pattern.ColumnStarts[column + 1]).Fill(column + 1);
        }

        int[] indices = [pattern.Size, values.Length, .. pattern.Rows.Select(row => row + 1), .. columns];
        using FileStream file = File.Create(path);
        file.Write(MemoryMarshal.AsBytes(indices.AsSpan()));
        file.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }
}
