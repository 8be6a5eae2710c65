using FemMag.Foundation;
using FemMag.Sheets;

namespace FemMag.Tests.Sheets;

public sealed class MinorLoopsTests
{
    [Fact]
    public void Nested_loops_are_found_from_any_start_and_in_any_direction()
    {
        double[] b = [10, 10, 4, 2, 6, 4, 5, -10, 0, 0, -3, 7];
        for (int start = 0; start < b.Length; start++)
        {
            Vec2[] locus = [.. b.Select((_, i) => new Vec2(1, 2) + b[(i + start) % b.Length] * Vec2.FromAngle(start))];
            Assert.Equal([0.5, 1.5, 2], new MinorLoops().Amplitudes(locus).ToArray().Select(a => Math.Round(a, 9)).Order());
        }
    }

    [Fact]
    public void An_ellipse_has_none()
    {
        Vec2[] locus =
            [.. Enumerable.Range(0, 64).Select(i => new Vec2(Math.Cos(Math.Tau * i / 64), Math.Sin(Math.Tau * i / 64 + 1)))];
        Assert.True(new MinorLoops().Amplitudes(locus).IsEmpty);
    }

    [Fact]
    public void The_loops_add_up_to_the_length_of_the_path()
    {
        var random = new Random(1);
        double[] b = [.. Enumerable.Range(0, 500).Select(_ => random.NextDouble())];
        double length = b.Select((value, i) => Math.Abs(value - b[(i + 1) % b.Length])).Sum();
        Assert.Equal(length, 4 * new MinorLoops().Amplitudes(b).ToArray().Sum() + 2 * (b.Max() - b.Min()), 1e-10);
    }
}
