namespace FemMag.Sheets;

/// <summary>
/// The inverse Preisach model at one point of the steel: its memory is the stack of reversals of B that are not yet wiped out,
/// and the Everett function gives the branch from the last of them. It starts demagnetised.
/// </summary>
internal sealed class InversePreisach(Hysteresis hysteresis)
{
    private double[] reversals = new double[32], fields = new double[32];
    private int count;
    private double input, field;

    public void Demagnetise() => (count, input, field) = (0, 0, 0);

    /// <summary>Takes B to <paramref name="b"/> [T], and returns the irreversible field there [A/m].</summary>
    public double Move(double b)
    {
        double target = hysteresis.Position(b, out _);
        if (target == input)
        {
            return field;
        }

        double direction = target > input ? 1 : -1;
        if (direction * (input - (count > 0 ? reversals[count - 1] : 0)) < 0)
        {
            Remember();
        }

        // Passing the reversal before the last closes a minor loop. The first reversal's partner is its mirror image.
        while (count > 0 && direction * (target - (count > 1 ? reversals[count - 2] : -reversals[0])) >= 0)
        {
            count = Math.Max(count - 2, 0);
        }

        input = target;
        return field = count == 0 ? Math.Sign(target) * Everett(Math.Abs(target), -Math.Abs(target)) / 2
            : direction > 0 ? fields[count - 1] + Everett(target, reversals[count - 1])
            : fields[count - 1] - Everett(reversals[count - 1], target);
    }

    private void Remember()
    {
        if (count == reversals.Length)
        {
            Array.Resize(ref reversals, 2 * count);
            Array.Resize(ref fields, 2 * count);
        }

        (reversals[count], fields[count]) = (input, field);
        count++;
    }

    // Linear on triangles cut along lines of equal loop width, so that it vanishes for a loop of no width.
    private double Everett(double upper, double lower)
    {
        int i = Math.Min((int)Math.Floor(upper), hysteresis.Top - 1), j = Math.Min((int)Math.Floor(lower), hysteresis.Top - 1);
        double u = upper - i, v = lower - j;
        double first = hysteresis.Everett(i, j), last = hysteresis.Everett(i + 1, j + 1);
        double corner = u >= v ? hysteresis.Everett(i + 1, j) : hysteresis.Everett(i, j + 1);
        return first + Math.Max(u, v) * (corner - first) + Math.Min(u, v) * (last - corner);
    }
}
