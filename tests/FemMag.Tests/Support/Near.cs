namespace FemMag.Tests.Support;

internal static class Near
{
    /// <summary>Asserts that a value is within a relative tolerance of the expected one.</summary>
    public static void Relative(double expected, double actual, double tolerance) => Assert.True(
        Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
        $"expected {expected:G9} within {tolerance:G3}, got {actual:G9} (off by {actual / expected - 1:G3})");
}
