using FemMag.Files;
using FemMag.Foundation;

namespace FemMag.Tests.Files;

public sealed class ExpressionTests
{
    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("3 * 2**-1", 1.5)]
    [InlineData("1.5e-3 * 1E+3 + .5", 2)]
    [InlineData("sqrt(hypot(3, 4) + 4) * cos(pi)", -3)]
    [InlineData("sind(30) + atan2d(1, 1)", 45.5)]
    [InlineData("max(1, 5, 3) + mod(-1, 3)", 7)]
    [InlineData("if(2 >= 3, 1 / 0, 4)", 4)]
    public void Arithmetic_follows_the_usual_rules(string text, double value) =>
        Assert.Equal(value, Expression.Evaluate(text, default), 1e-13);

    [Theory]
    [InlineData("1 / 0", "infinite")]
    [InlineData("sqrt(-1) > 0", "NaN")]
    [InlineData("0,5", "decimals with a point")]
    [InlineData("5 mm", "no unit")]
    [InlineData("sqr(4)", "Did you mean 'sqrt'?")]
    [InlineData("sqrt(4, 2)", "does not take 2 arguments")]
    [InlineData("(1 + 2", "')' is missing")]
    [InlineData("x", "no parameter 'x'")]
    [InlineData("", "missing")]
    public void Faults_are_named(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Expression.Evaluate(text, default)).Message);

    [Fact]
    public void A_function_of_position_takes_theta_in_degrees() =>
        Assert.Equal(90 + 2 + 20, Expression.OfPosition("theta + r + 10 * y + x", default)(new(0, 2)), 1e-13);

    [Fact]
    public void Depth_is_limited_through_brackets_and_through_parameters()
    {
        string chain = "v = 'p0'\n[parameters]\n" + string.Concat(Enumerable.Range(0, 5000).Select(i => $"p{i} = 'p{i + 1}'\n"));
        Assert.Contains("limit", Assert.Throws<InputException>(() => TomlSection.Parse(chain, "f")["v"].Number()).Message);
        Assert.Contains(
            "limit", Assert.Throws<InputException>(() => Expression.Evaluate(new string('(', 3000), default)).Message);
    }
}
