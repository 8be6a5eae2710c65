using System.Runtime.InteropServices;
using FemMag.Algebra.Dense;

namespace FemMag.Benchmarks;

internal static class Hardware
{
    public static string Describe()
    {
        const string CpuInfo = "/proc/cpuinfo";
        string? model = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(": ")[^1]
            : null;
        return $"{model ?? RuntimeInformation.ProcessArchitecture.ToString()}, {Environment.ProcessorCount} cores, "
            + $"{Kernels.Widest} kernels, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";
    }
}
