using System.Globalization;
using System.Text;

namespace FemMag.Files;

/// <summary>How a header names a column.</summary>
/// <param name="Unit">The unit that it states, if any.</param>
/// <param name="Rank">0 for the column's own words, 1 for its fallback, 2 for a unit alone, 3 for nothing at all.</param>
internal readonly record struct HeadingMatch(TableUnit? Unit, int Rank)
{
    public const int Fallback = 1, UnitAlone = 2, Blank = 3;
}

/// <summary>A header cell as words: "Loss at 50 Hz (W/kg)" is loss, at, 50, hz, w, per, kg.</summary>
internal sealed class TableHeading(List<string> tokens)
{
    // Words that change nothing. "rms", "apparent" and the like are not among them, so such a column is never taken by mistake.
    private const string Fillers =
        "at in of for per peak pk max maximum amplitude hat m s magnetic magnetische magnetising magnetizing specific total "
            + "core iron fe "
        + "density typical measured applied value bei";

    public TableHeading(string text) : this(Split(text))
    {
    }

    public bool IsEmpty => tokens.Count == 0;

    public static bool IsAmong(string word, string words)
    {
        foreach (Range range in words.AsSpan().Split(' '))
        {
            if (word != "" && words.AsSpan(range).SequenceEqual(word))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether this header names <paramref name="column"/>, and how.</summary>
    public HeadingMatch? Match(TableColumn column)
    {
        // The longest unit is tried first, so that "a per m" is not mistaken for a word and a filler.
        for (int length = Math.Min(tokens.Count, 4); length > 0; length--)
        {
            for (int start = tokens.Count - length; start >= 0; start--)
            {
                if (column.Quantity.Find(Join(start, length)) is { } unit && Rank(WithoutUnit(start, length), column) is { } rank)
                {
                    return new(unit, Math.Min(rank, HeadingMatch.UnitAlone));
                }
            }
        }

        // "per" is the mark of a unit, here one that is not known.
        return !tokens.Contains("per") && Rank(tokens, column) is { } bare ? new(null, bare) : null;
    }

    /// <summary>Takes out a number with a unit of <paramref name="quantity"/>, such as "50 Hz".</summary>
    public (double Value, TableHeading Remainder)? Extract(TableQuantity quantity)
    {
        for (int i = 0; i < tokens.Count; i++)
        {
            if (i + 1 < tokens.Count && AsNumber(tokens[i]) is { } value && quantity.Find(tokens[i + 1]) is { } unit)
            {
                // "f = 50 Hz" and "B = 1 T" name what they give.
                int named = i > 0 && IsAmong(tokens[i - 1], quantity == TableQuantity.FluxDensity ? "b j" : "f frequency angle")
                    ? 1
                    : 0;
                return (value * unit.Factor, new(Without(i - named, 2 + named)));
            }

            if (quantity == TableQuantity.Angle && IsAmong(tokens[i], "rd td"))
            {
                return (tokens[i] == "rd" ? 0 : 90, new(Without(i, 1)));
            }
        }

        return null;
    }

    /// <summary>Takes out the only number, which has no unit.</summary>
    public (double Value, TableHeading Remainder)? ExtractBareNumber()
    {
        int i = tokens.FindLastIndex(token => AsNumber(token) is > 3);
        return i < 0 ? null : (AsNumber(tokens[i])!.Value, new(Without(i, 1)));
    }

    /// <summary>The units of <paramref name="quantity"/> that this text mentions unmistakably.</summary>
    public IEnumerable<TableUnit> Mentions(TableQuantity quantity)
    {
        for (int start = 0; start < tokens.Count; start++)
        {
            for (int length = Math.Min(4, tokens.Count - start); length > 0; length--)
            {
                // A unit after a number belongs to that number, and some short ones are words too.
                string spelling = Join(start, length);
                bool loose = start == 0 || (tokens[start - 1] != "per" && AsNumber(tokens[start - 1]) is null);
                if (loose && !IsAmong(spelling, "g kg s us am") && quantity.Find(spelling) is { } unit)
                {
                    yield return unit;
                    break;
                }
            }
        }
    }

    public bool Has(string words) => tokens.Exists(token => IsAmong(token, words));

    private static double? AsNumber(string token) =>
        char.IsAsciiDigit(token[0]) && double.TryParse(token, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
            out double value) ? value : null;

    private static int? Rank(List<string> words, TableColumn column)
    {
        List<string> telling = words.FindAll(word => !IsAmong(word, Fillers));
        bool Fits(string vocabulary) =>
            IsAmong(string.Concat(telling), vocabulary) || telling.TrueForAll(word => IsAmong(word, vocabulary));
        return telling.Count == 0 ? HeadingMatch.Blank : Fits(column.Words) ? 0 : Fits(column.Fallback) ? HeadingMatch.Fallback
            : null;
    }

    private static List<string> Split(string text)
    {
        List<string> tokens = [];
        var token = new StringBuilder();
        void End(string? then = null)
        {
            tokens.AddRange(token.Length > 0 ? [token.ToString()] : []);
            tokens.AddRange(then is null ? [] : [then]);
            token.Clear();
        }

        for (int i = 0; i < Math.Min(text.Length, 300); i++)
        {
            char c = Plain(text[i]);
            bool inNumber = token.Length > 0 && char.IsAsciiDigit(token[0]);
            int digitsAfter = text.AsSpan(i + 1).IndexOfAnyExceptInRange('0', '9') is var run and >= 0
                ? run
                : text.Length - i - 1;
            if (c is '.' or ',' or ' ' or '\u00A0' && inNumber && digitsAfter > 0 && (c is '.' or ',' || digitsAfter == 3))
            {
                // In a header, a mark before three digits groups thousands: "1,000 Hz", but "2,5 kHz" and "0.100 T".
                bool groups = digitsAfter == 3 && token[0] != '0'
                    && (c != '.' || text.AsSpan(i + 4).TrimStart().StartsWith("Hz", StringComparison.OrdinalIgnoreCase));
                token.Append(groups ? "" : ".");
            }
            else if (char.IsLetterOrDigit(c))
            {
                if (token.Length > 0 && inNumber != char.IsAsciiDigit(c))
                {
                    End();
                }

                token.Append(c);
            }
            else if (char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark)
            {
                End(c is '/' ? "per" : c is '°' ? "deg" : null);
            }
        }

        End();
        return tokens;
    }

    private static char Plain(char c) => c switch
    {
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        'µ' or 'μ' => 'u',
        'º' => '°',
        'ä' or 'Ä' => 'a',
        'é' or 'É' => 'e',
        'Ĵ' or 'ĵ' => 'j',
        'Ĥ' or 'ĥ' => 'h',
        >= '！' and <= '～' => char.ToLowerInvariant((char)(c - '！' + '!')),
        _ => char.ToLowerInvariant(c),
    };

    // A row of units may repeat the unit that ends the name above it, as under "h_a_per_m".
    private List<string> WithoutUnit(int start, int length) => tokens.FindAll(token => tokens.IndexOf(token, start, length) < 0);

    // A letter that stands apart is a subscript, not a prefix: "B_m (T)" is not in mT.
    private string Join(int start, int length) => length > 1 && IsAmong(tokens[start], "m k u n") && tokens[start + 1] != "per"
        ? ""
        : string.Concat(tokens.GetRange(start, length));

    private List<string> Without(int start, int length) => [.. tokens[..start], .. tokens[(start + length)..]];
}
