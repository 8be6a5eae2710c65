using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FemMag.Algebra;
using FemMag.Algebra.Dense;

namespace FemMag.Benchmarks.Speed;

internal sealed unsafe class DenseKernelBenchmark : Benchmark
{
    private const int Size = 1600, Pivots = 600, Repeats = 5;

    public override string Name => "kernel";
    public override string Summary => "the dense kernel's share of one core's peak";
    public override int Rank => 4;

    public override void Run(Bench bench)
    {
        double peak = Enumerable.Range(0, Repeats).Max(_ => Kernels.Widest switch
        {
            InstructionSet.Avx512 => PeakRate<Avx512Lanes, Vector512<double>>(),
            InstructionSet.Avx2 => PeakRate<Avx2Lanes, Vector256<double>>(),
            _ => PeakRate<PortableLanes, Vector128<double>>(),
        });
        foreach (bool real in new[] { false, true })
        {
            double rate = FrontRate(Kernels.For(Kernels.Widest, real));
            bench.Report(Row.Figure(
                $"dense {(real ? "real" : "complex")} kernel, {Pivots} pivots of a front of {Size:N0}, one core",
                $"{100 * rate / peak:F0}% of peak ({rate / 1e9:F0} of {peak / 1e9:F0} Gflop/s)"));
        }
    }

    private static double FrontRate(Kernels kernels)
    {
        AlignedBuffer matrix = new(), inverses = new();
        var dense = new DenseLdlt();
        int strips = Strips.Count(Size), length = (int)Strips.Start(strips) * kernels.Parts;
        double seconds = double.MaxValue;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            new Span<double>(matrix.Reserve(length), length).Fill(0.5);
            for (int i = 0; i < Size; i++)
            {
                matrix.Start[Strips.InDoubles(Strips.Offset(i, i), kernels.Parts)] = Size;
            }

            long start = Stopwatch.GetTimestamp();
            dense.Factor(kernels, matrix.Start, strips, Pivots, (Complex*)inverses.Reserve(2 * Pivots), shared: false);
            seconds = Math.Min(seconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        GC.KeepAlive(matrix);
        GC.KeepAlive(inverses);
        return kernels.Parts * kernels.Parts * (Math.Pow(Size, 3) - Math.Pow(Size - Pivots, 3)) / 3 / seconds;
    }

    private static double PeakRate<TLanes, TVector>()
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        const int Steps = 10_000_000, Chains = 12;
        long start = Stopwatch.GetTimestamp();
        MultiplyAdds<TLanes, TVector>(1e-9, Steps);
        return 2.0 * Steps * Chains * sizeof(TVector) / sizeof(double) / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Twelve independent chains of multiply-adds in registers: nothing can keep the arithmetic units busier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double MultiplyAdds<TLanes, TVector>(double factor, int steps)
        where TLanes : struct, ILanes<TVector>
        where TVector : unmanaged
    {
        TVector x = TLanes.Broadcast(factor);
        TVector a = TLanes.Broadcast(1), b = TLanes.Broadcast(2), c = TLanes.Broadcast(3), d = TLanes.Broadcast(4);
        TVector e = TLanes.Broadcast(5), f = TLanes.Broadcast(6), g = TLanes.Broadcast(7), h = TLanes.Broadcast(8);
        TVector i = TLanes.Broadcast(9), j = TLanes.Broadcast(10), k = TLanes.Broadcast(11), l = TLanes.Broadcast(12);
        for (; steps > 0; steps--)
        {
            a = TLanes.AddProduct(a, x, x);
            b = TLanes.AddProduct(b, x, x);
            c = TLanes.AddProduct(c, x, x);
            d = TLanes.AddProduct(d, x, x);
            e = TLanes.AddProduct(e, x, x);
            f = TLanes.AddProduct(f, x, x);
            g = TLanes.AddProduct(g, x, x);
            h = TLanes.AddProduct(h, x, x);
            i = TLanes.AddProduct(i, x, x);
            j = TLanes.AddProduct(j, x, x);
            k = TLanes.AddProduct(k, x, x);
            l = TLanes.AddProduct(l, x, x);
        }

        // The result depends on every chain, so the compiler cannot drop one.
        a = TLanes.AddProduct(TLanes.AddProduct(TLanes.AddProduct(a, b, c), d, e), f, g);
        return TLanes.Sum(TLanes.Add(TLanes.AddProduct(TLanes.AddProduct(a, h, i), j, k), l));
    }
}
