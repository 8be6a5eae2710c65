namespace FemMag.Field;

/// <summary>The orders that a solution holds, ascending. Order 0 is the DC part, and alone it is a magnetostatic solve.</summary>
internal sealed class Harmonics(double frequency, int[] orders)
{
    public static Harmonics Static { get; } = new(0, [0]);

    /// <summary>Of order 1 [Hz].</summary>
    public double Frequency { get; } = frequency;

    public int[] Orders { get; } = orders;
    public int Count => Orders.Length;
    public int Highest => Orders[^1];
    public bool IsStatic => Highest == 0;

    /// <summary>Whether all orders are odd, so that the second half period is the first with its sign changed.</summary>
    public bool HalfWave { get; } = Array.TrueForAll(orders, order => order % 2 == 1);

    /// <summary>The index of the lowest order above DC, or of DC when that is all there is.</summary>
    public int Fundamental => Orders[0] == 0 && Count > 1 ? 1 : 0;

    /// <summary>The angular frequency at an index [rad/s].</summary>
    public double Omega(int index) => 2 * Math.PI * Frequency * Orders[index];

    /// <summary>What turns Re(a·conj b) at an index into its share of the time average of a(t)·b(t).</summary>
    public double Weight(int index) => Orders[index] == 0 ? 1 : 0.5;
}
