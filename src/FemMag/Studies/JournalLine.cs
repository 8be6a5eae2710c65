using System.Text;
using FemMag.Output;

namespace FemMag.Studies;

/// <summary>
/// The journal's format. A line is a checksum and percent-encoded fields, between tabs:
/// "format" and its number; "keys", a tag and some result keys; or "point", a fingerprint, a status, its keys' tag and the
/// values.
/// </summary>
internal static class JournalLine
{
    public const string FormatKind = "format", KeysKind = "keys", PointKind = "point", Format = "1";

    private const char TextMark = '~';

    public static byte[] Encode(params IEnumerable<string> fields)
    {
        string body = string.Join('\t', fields.Select(Uri.EscapeDataString));
        return Encoding.ASCII.GetBytes($"{Checksum(body)}\t{body}\n");
    }

    /// <summary>Null for a line that was cut short or damaged.</summary>
    public static string[]? Decode(ReadOnlySpan<byte> line) =>
        Encoding.ASCII.GetString(line).TrimEnd('\r', '\n').Split('\t', 2) is [var checksum, var body]
            && checksum == Checksum(body)
            ? [.. body.Split('\t').Select(field => Uri.UnescapeDataString(field))]
            : null;

    public static string Field(ResultValue value) => value.IsText ? TextMark + value.Text : value.Text;

    public static ResultValue Value(string key, string field) => field switch
    {
        [TextMark, .. var text] => new(key, null, text, IsText: true),
        "true" or "false" => new(key, field == "true" ? 1 : 0, field),
        _ => new(key, Variation.Number(field), field),
    };

    /// <summary>Names a list of keys, which is written only once in a file.</summary>
    public static string Tag(IEnumerable<string> keys) => keys.Aggregate(Fingerprint.Empty, (sum, key) => sum.With(key)).Short();

    private static string Checksum(string body) => Fingerprint.Empty.With(body).Short();
}
