using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>A part of an expression: a constant, unless it is <paramref name="Varying"/> with position.</summary>
internal sealed record ExpressionTerm(double Constant, Func<Vec2, double>? Varying = null)
{
    public double At(Vec2 point) => Varying is null ? Constant : Varying(point);
}

/// <summary>
/// The operators and functions of an <see cref="Expression"/>. NaN passes through all of them, to be refused at the end.
/// </summary>
internal static class ExpressionFunctions
{
    public static readonly string[] Names =
    [
        "sqrt", "abs", "sign", "exp", "ln", "log", "log10", "floor", "ceil", "round", "sin", "cos", "tan", "asin", "acos", "atan",
        "sind", "cosd", "tand", "asind", "acosd", "atand", "sinh", "cosh", "tanh", "rad", "deg",
        "atan2", "atan2d", "hypot", "pow", "mod", "min", "max", "if",
    ];

    public static ExpressionTerm Operate(string symbol, ExpressionTerm a, ExpressionTerm b) =>
        a.Varying is null && b.Varying is null
        ? new(Binary(symbol, a.Constant, b.Constant))
        : new(0, point => Binary(symbol, a.At(point), b.At(point)));

    /// <summary>Null when no function of that name takes so many arguments.</summary>
    public static ExpressionTerm? Call(string name, List<ExpressionTerm> arguments) => arguments switch
    {
        [_, _, ..] when name is "min" or "max" => arguments.Aggregate((a, b) => Operate(name, a, b)),
        [var a, var b] when name is "atan2" or "atan2d" or "hypot" or "pow" or "mod" => Operate(name, a, b),
        [var test, var yes, var no] when name == "if" => test.Varying is null
            ? Choose(test.Constant, yes, no)
            : new(0, point => Choose(test.At(point), yes, no).At(point)),
        [var a] when Unary(name) is { } function =>
            a.Varying is null ? new(function(a.Constant)) : new(0, point => function(a.At(point))),
        _ => null,
    };

    private static ExpressionTerm Choose(double test, ExpressionTerm yes, ExpressionTerm no) =>
        double.IsNaN(test) ? new(test) : test != 0 ? yes : no;

    private static double Binary(string symbol, double a, double b) =>
        double.IsNaN(a) || double.IsNaN(b) ? double.NaN : symbol switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => a / b,
            "^" or "pow" => Math.Pow(a, b),
            "<" => a < b ? 1 : 0,
            ">" => a > b ? 1 : 0,
            "<=" => a <= b ? 1 : 0,
            ">=" => a >= b ? 1 : 0,
            "==" => a == b ? 1 : 0,
            "!=" => a != b ? 1 : 0,
            "min" => Math.Min(a, b),
            "max" => Math.Max(a, b),
            "mod" => a - b * Math.Floor(a / b),
            "hypot" => double.Hypot(a, b),
            "atan2" => Math.Atan2(a, b),
            "atan2d" => double.RadiansToDegrees(Math.Atan2(a, b)),
            _ => throw new ArgumentOutOfRangeException(nameof(symbol)),
        };

    private static Func<double, double>? Unary(string name) => name switch
    {
        "sqrt" => Math.Sqrt,
        "abs" => Math.Abs,
        "sign" => a => a > 0 ? 1 : a < 0 ? -1 : a,
        "exp" => Math.Exp,
        "ln" or "log" => Math.Log,
        "log10" => Math.Log10,
        "floor" => Math.Floor,
        "ceil" => Math.Ceiling,
        "round" => a => Math.Round(a, MidpointRounding.AwayFromZero),
        "sin" => Math.Sin,
        "cos" => Math.Cos,
        "tan" => Math.Tan,
        "asin" => Math.Asin,
        "acos" => Math.Acos,
        "atan" => Math.Atan,
        "sind" => a => double.SinPi(a / 180),
        "cosd" => a => double.CosPi(a / 180),
        "tand" => a => double.TanPi(a / 180),
        "asind" => a => double.RadiansToDegrees(Math.Asin(a)),
        "acosd" => a => double.RadiansToDegrees(Math.Acos(a)),
        "atand" => a => double.RadiansToDegrees(Math.Atan(a)),
        "sinh" => Math.Sinh,
        "cosh" => Math.Cosh,
        "tanh" => Math.Tanh,
        "rad" => double.DegreesToRadians,
        "deg" => double.RadiansToDegrees,
        _ => null,
    };
}
