using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// Arithmetic as users write it in place of a number: a recursive-descent parser that folds constants as it goes.
/// </summary>
internal sealed class Expression
{
    public const int MaxLength = 4000;

    /// <summary>Of brackets, signs, powers and parameters that use one another, counted together.</summary>
    public const int MaxDepth = 200;

    private static readonly string[] Coordinates = ["x", "y", "r", "theta"];

    private readonly string text;
    private readonly SourceLocation where;
    private readonly ExpressionParameters parameters;
    private readonly bool ofPosition;
    private int position;
    private int depth;

    private Expression(string text, SourceLocation where, ExpressionParameters? parameters, bool ofPosition, int depth) =>
        (this.text, this.where, this.parameters, this.ofPosition, this.depth) =
        (text.Replace('\u2212', '-'), where, parameters ?? ExpressionParameters.None, ofPosition, depth);

    /// <summary>The finite value of an expression.</summary>
    public static double Evaluate(string text, SourceLocation where, ExpressionParameters? parameters = null, int depth = 0)
    {
        var expression = new Expression(text, where, parameters, ofPosition: false, depth);
        return expression.Finite(expression.Whole().Constant, null);
    }

    /// <summary>
    /// An expression that may also use the point's x, y, r and theta (in degrees), unless parameters have those names.
    /// The function is thread-safe, and throws where its value is not finite.
    /// </summary>
    public static Func<Vec2, double> OfPosition(string text, SourceLocation where, ExpressionParameters? parameters = null)
    {
        var expression = new Expression(text, where, parameters, ofPosition: true, 0);
        ExpressionTerm term = expression.Whole();
        if (term.Varying is { } varying)
        {
            return point => expression.Finite(varying(point), point);
        }

        double constant = expression.Finite(term.Constant, null);
        return _ => constant;
    }

    public static bool IsName(string word) => word.Length > 0 && !char.IsDigit(word[0]) && word.All(IsNamePart);

    /// <summary>Every run of letters and digits in a text: the parameters that it may use are among them.</summary>
    public static string[] Words(string text) =>
        string.Concat(text.Select(c => IsNamePart(c) ? c : ' ')).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c == '_';

    private double Finite(double value, Vec2? point) => double.IsFinite(value)
        ? value
        : throw Error(
            $"its value{(point is null ? "" : $" at {point}")} is {(double.IsNaN(value) ? "not a number (NaN)" : "infinite")}.");

    private ExpressionTerm Whole()
    {
        ExpressionTerm term = text.Length <= MaxLength
            ? Comparison()
            : throw Error($"it is longer than the limit of {MaxLength} characters.");
        return Next switch
        {
            null => term,
            ',' => throw Error("a comma is out of place. Write decimals with a point."),
            { } c =>
                throw Error($"'{c}' is out of place.{(IsNamePart(c) ? " Numbers take no unit, and a product needs '*'." : "")}"),
        };
    }

    private ExpressionTerm Comparison()
    {
        ExpressionTerm left = Sum();
        return Take("<=", ">=", "==", "!=", "<", ">") is { } symbol ? ExpressionFunctions.Operate(symbol, left, Sum()) : left;
    }

    private ExpressionTerm Sum()
    {
        ExpressionTerm sum = Product();
        while (Take("+", "-") is { } symbol)
        {
            sum = ExpressionFunctions.Operate(symbol, sum, Product());
        }

        return sum;
    }

    private ExpressionTerm Product()
    {
        ExpressionTerm product = Signed();
        while (Take("*", "/") is { } symbol)
        {
            product = ExpressionFunctions.Operate(symbol, product, Signed());
        }

        return product;
    }

    // A power binds tighter than a sign on its left and groups to the right: -2^2 is -4, and 2^3^2 is 512.
    private ExpressionTerm Signed()
    {
        if (++depth > MaxDepth)
        {
            throw Error($"it is nested deeper than the limit of {MaxDepth}.");
        }

        ExpressionTerm term;
        if (Take("+", "-") is { } sign)
        {
            term = ExpressionFunctions.Operate(sign, new(0), Signed());
        }
        else
        {
            term = Atom();
            term = Take("^", "**") is null ? term : ExpressionFunctions.Operate("^", term, Signed());
        }

        depth--;
        return term;
    }

    private ExpressionTerm Atom()
    {
        if (Take("(") is not null)
        {
            return Closed(Comparison());
        }

        return Next switch
        {
            null => throw Error("a number or a name is missing at its end."),
            '.' or (>= '0' and <= '9') => Number(),
            { } c when IsNamePart(c) => Name(),
            '$' => throw Error("a parameter takes no '$' in an expression."),
            { } c => throw Error($"'{c}' is out of place."),
        };
    }

    private ExpressionTerm Number()
    {
        int start = position;
        Skip(c => char.IsAsciiDigit(c) || c == '.');
        if (text.AsSpan(position) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            position += 2;
            Skip(char.IsAsciiDigit);
        }

        return double.TryParse(text.AsSpan(start..position), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? new(value)
            : throw Error($"'{text[start..position]}' is not a number.");
    }

    private ExpressionTerm Name()
    {
        int start = position;
        Skip(IsNamePart);
        string name = text[start..position];
        if (Take("(") is not null)
        {
            return Call(name);
        }

        return parameters.Has(name) ? new(parameters.Number(name, depth)) : name switch
        {
            "pi" => new(Math.PI),
            "mu0" => new(Physics.Mu0),
            "x" when ofPosition => new(0, point => point.X),
            "y" when ofPosition => new(0, point => point.Y),
            "r" when ofPosition => new(0, point => point.Length),
            "theta" when ofPosition => new(0, point => double.RadiansToDegrees(point.Angle)),
            _ when name.ToLowerInvariant() is "nan" or "inf" or "infinity" => throw Error($"{name} is not a finite number."),
            _ => throw Error($"there is no parameter '{name}'."
                + Spelling.Suggestion(name, ofPosition ? parameters.Names.Concat(Coordinates) : parameters.Names)),
        };
    }

    private ExpressionTerm Call(string name)
    {
        List<ExpressionTerm> arguments = [Comparison()];
        while (Take(",") is not null)
        {
            arguments.Add(Comparison());
        }

        return Closed(ExpressionFunctions.Call(name, arguments) ?? throw Error(ExpressionFunctions.Names.Contains(name)
            ? $"'{name}' does not take {arguments.Count} argument{(arguments.Count == 1 ? "" : "s")}."
            : $"there is no function '{name}'.{Spelling.Suggestion(name, ExpressionFunctions.Names)}"));
    }

    private ExpressionTerm Closed(ExpressionTerm inside) => Take(")") is null ? throw Error("a ')' is missing.") : inside;

    private char? Next
    {
        get
        {
            Skip(char.IsWhiteSpace);
            return position < text.Length ? text[position] : null;
        }
    }

    private string? Take(params ReadOnlySpan<string> symbols)
    {
        Skip(char.IsWhiteSpace);
        foreach (string symbol in symbols)
        {
            if (text.AsSpan(position).StartsWith(symbol, StringComparison.Ordinal))
            {
                position += symbol.Length;
                return symbol;
            }
        }

        return null;
    }

    private void Skip(Func<char, bool> skipped)
    {
        while (position < text.Length && skipped(text[position]))
        {
            position++;
        }
    }

    private InputException Error(string cause) =>
        new(where, $"in the expression \"{(text.Length > 80 ? text[..77] + "..." : text)}\", {cause}");
}
