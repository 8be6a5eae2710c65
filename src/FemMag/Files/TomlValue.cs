using FemMag.Foundation;

namespace FemMag.Files;

/// <summary>
/// A value of a <see cref="TomlSection"/>, read as the type that its key wants. Any number may be an expression.
/// </summary>
/// <param name="Name">The dotted path that messages give.</param>
internal sealed record TomlValue(TomlNode Node, string Name, ExpressionParameters Parameters)
{
    public SourceLocation Where => Node.Where;
    public bool IsTable => Node.Kind == TomlKind.Table;
    public bool IsList => Node.Kind == TomlKind.List;
    public bool IsText => Node.Kind == TomlKind.Text;

    /// <summary>A finite number.</summary>
    /// <param name="depth">How deep in other expressions this one is needed.</param>
    public double Number(int depth = 0) => Node.Kind switch
    {
        TomlKind.Number when double.IsFinite(Node.Number) => Node.Number,
        TomlKind.Text => Expression.Evaluate(Node.Text, Where, Parameters, depth),
        TomlKind.Boolean when depth > 0 => Node.Number,
        _ => throw Wanted(Node.Kind == TomlKind.Number ? "a finite number" : "a number"),
    };

    public double Positive() => Number() is var value && value > 0 ? value : throw OutOfRange("positive", value);

    public double NonNegative() => Number() is var value && value >= 0 ? value : throw OutOfRange("zero or positive", value);

    /// <summary>A number in a range, ends included.</summary>
    public double Between(double least, double most) =>
        Number() is var value && value >= least && value <= most
            ? value
            : throw OutOfRange($"from {least:G6} to {most:G6}", value);

    public int Integer(int least, int most)
    {
        double value = Number(), whole = Math.Round(value);
        return Math.Abs(value - whole) < 1e-9 && whole >= least && whole <= most
            ? (int)whole
            : throw OutOfRange($"a whole number from {least} to {most}", value);
    }

    /// <summary>True or false, or an expression that is not zero.</summary>
    public bool Boolean() => Node.Kind is TomlKind.Table or TomlKind.List ? throw Wanted("true or false") : Number(depth: 1) != 0;

    /// <summary>Text, or that of the parameter that "$name" names.</summary>
    public string Text() =>
        Parameters.Substitute(Node) is { Kind: TomlKind.Text } node ? node.Text : throw Wanted("text in quotes");

    /// <summary>One of some words, in any letter case.</summary>
    public string Choice(params IReadOnlyList<string> words)
    {
        string text = Text();
        return words.FirstOrDefault(word => word.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Error(
                $"'{Name}' must be one of {string.Join(", ", words)}, not '{text}'.{Spelling.Suggestion(text, words)}");
    }

    /// <summary>Whether this is a keyword where a number could stand. A parameter of that name hides it.</summary>
    public bool IsWord(string word) =>
        IsText && !Parameters.Has(Node.Text) && Parameters.Substitute(Node).Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The path of a file, which is written relative to the file that holds this value.</summary>
    public string FilePath() => TextFile.Resolve(Text(), Where);

    public TomlSection Section() => IsTable ? new(Node, Name, Parameters) : throw Wanted("a table");

    public IReadOnlyList<TomlValue> Items() =>
        IsList ? [.. Node.Items.Select(item => this with { Node = item })] : throw Wanted("a list in [brackets]");

    /// <summary>The items of a list, or else this value alone.</summary>
    public IReadOnlyList<TomlValue> OneOrMany() => IsList ? Items() : [this];

    /// <summary>A list of exactly as many items as there are names, which the message gives otherwise.</summary>
    public IReadOnlyList<TomlValue> Items(params IReadOnlyList<string> names) =>
        IsList && Node.Items.Count == names.Count ? Items() : throw Wanted($"[{string.Join(", ", names)}]");

    public double[] Numbers(params IReadOnlyList<string> names) => Array.ConvertAll([.. Items(names)], item => item.Number());

    public InputException Error(string cause) => new(Where, cause);

    /// <summary>"'key' must be <paramref name="what"/>, not (what was written)."</summary>
    public InputException Wanted(string what) =>
        Error($"'{Name}' must be {what}, not {(Node.ToString() is var text && text.Length > 60 ? text[..57] + "..." : text)}.");

    private InputException OutOfRange(string range, double value) => Error($"'{Name}' must be {range}, not {value:G6}.");
}
