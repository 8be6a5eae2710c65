using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FemMag.Algebra.Dense;

/// <summary>The few vector operations that the kernels need, so that one source serves every instruction set.</summary>
internal interface ILanes<TVector>
    where TVector : unmanaged
{
    static abstract TVector Broadcast(double value);
    static abstract TVector Add(TVector a, TVector b);
    static abstract TVector Multiply(TVector a, TVector b);

    /// <summary>sum + a·b.</summary>
    static abstract TVector AddProduct(TVector sum, TVector a, TVector b);

    /// <summary>sum − a·b.</summary>
    static abstract TVector SubtractProduct(TVector sum, TVector a, TVector b);

    static abstract double Sum(TVector a);
}

internal readonly struct Avx512Lanes : ILanes<Vector512<double>>
{
    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);
    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;
    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> AddProduct(Vector512<double> sum, Vector512<double> a, Vector512<double> b) =>
        Avx512F.FusedMultiplyAdd(a, b, sum);

    public static Vector512<double> SubtractProduct(Vector512<double> sum, Vector512<double> a, Vector512<double> b) =>
        Avx512F.FusedMultiplyAddNegated(a, b, sum);

    public static double Sum(Vector512<double> a) => Vector256.Sum(a.GetLower() + a.GetUpper());
}

internal readonly struct Avx2Lanes : ILanes<Vector256<double>>
{
    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);
    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;
    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> AddProduct(Vector256<double> sum, Vector256<double> a, Vector256<double> b) =>
        Fma.MultiplyAdd(a, b, sum);

    public static Vector256<double> SubtractProduct(Vector256<double> sum, Vector256<double> a, Vector256<double> b) =>
        Fma.MultiplyAddNegated(a, b, sum);

    public static double Sum(Vector256<double> a) => Vector256.Sum(a);
}

/// <summary>Two lanes, which .NET maps to SSE2, to NEON or to plain arithmetic.</summary>
internal readonly struct PortableLanes : ILanes<Vector128<double>>
{
    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);
    public static Vector128<double> Add(Vector128<double> a, Vector128<double> b) => a + b;
    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) => a * b;

    public static Vector128<double> AddProduct(Vector128<double> sum, Vector128<double> a, Vector128<double> b) =>
        Vector128.MultiplyAddEstimate(a, b, sum);

    public static Vector128<double> SubtractProduct(Vector128<double> sum, Vector128<double> a, Vector128<double> b) =>
        Vector128.MultiplyAddEstimate(-a, b, sum);

    public static double Sum(Vector128<double> a) => Vector128.Sum(a);
}
