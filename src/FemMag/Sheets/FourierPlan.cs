using System.Numerics;
using System.Runtime.CompilerServices;

namespace FemMag.Sheets;

/// <summary>
/// An unscaled radix-2 transform of one length. Unlike the library's, it allocates nothing, so it can run for every element.
/// </summary>
internal sealed class FourierPlan(int length)
{
    private readonly Complex[] roots =
        [.. Enumerable.Range(0, length).Select(k => Complex.FromPolarCoordinates(1, Math.Tau * k / length))];

    /// <summary>exp(2πj·k/length), for any k.</summary>
    public Complex Root(int k) => roots[k & (length - 1)];

    /// <summary>x_k becomes Σ x_n·exp(sign·2πj·k·n/length).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Complex> x, int sign)
    {
        for (int i = 0, reversed = 0; i < length; i++)
        {
            if (i < reversed)
            {
                (x[i], x[reversed]) = (x[reversed], x[i]);
            }

            for (int bit = length / 2; bit > 0 && ((reversed ^= bit) & bit) == 0;)
            {
                bit /= 2;
            }
        }

        for (int half = 1; half < length; half *= 2)
        {
            for (int k = 0; k < half; k++)
            {
                Complex root = Root(sign * k * (length / (2 * half)));
                for (int i = k; i < length; i += 2 * half)
                {
                    Complex turned = root * x[i + half];
                    (x[i], x[i + half]) = (x[i] + turned, x[i] - turned);
                }
            }
        }
    }
}
