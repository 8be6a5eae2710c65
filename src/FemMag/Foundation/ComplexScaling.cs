using System.Numerics;
using System.Runtime.CompilerServices;

namespace FemMag.Foundation;

internal static class ComplexScaling
{
    /// <summary>For hot loops: the built-in product with a real number looks for infinities, and is not inlined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(this Complex z, double s) => new(s * z.Real, s * z.Imaginary);
}
