using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using FemMag.Foundation;

namespace FemMag.MeshFiles;

/// <summary>
/// Reads the numbers of a mesh file, as text or little-endian binary, straight from its bytes. In text, '#' starts a comment.
/// A file of a million nodes holds twenty million numbers, so these loops are compiled in full from their first call.
/// </summary>
internal sealed class NumberScanner(byte[] bytes, string path)
{
    private const int BlockBytes = 1 << 18, ParallelFrom = 20_000;

    private static readonly double[] PowersOfTen =
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    public int Position { get; set; }
    public bool Binary { get; set; }
    public ReadOnlySpan<byte> Rest => bytes.AsSpan(Position);

    /// <summary>Whether only blanks and comments are left.</summary>
    public bool AtEnd => (Position = TokenStart()) == bytes.Length;

    public SourceLocation Locate(int position) => new(path, Binary ? 0 : 1 + bytes.AsSpan(0, position).Count((byte)'\n'));

    public InputException Error(string cause) => ErrorAt(Position, cause);

    public InputException ErrorAt(int position, string cause) =>
        new(Locate(position), Binary ? $"near byte {position}, {cause}" : cause);

    /// <summary>The next run of characters up to a blank; empty at the end of the file.</summary>
    public string Word()
    {
        int start = Position = TokenStart();
        while (Position < bytes.Length && bytes[Position] > ' ' && Position - start < 64)
        {
            Position++;
        }

        return Encoding.UTF8.GetString(bytes, start, Position - start);
    }

    /// <summary>Moves past the next line break, and returns what lay before it.</summary>
    public ReadOnlySpan<byte> RestOfLine()
    {
        ReadOnlySpan<byte> rest = Rest;
        int length = rest.IndexOf((byte)'\n');
        Position += length < 0 ? rest.Length : length + 1;
        return length < 0 ? rest : rest[..length];
    }

    /// <summary>Whether another number follows on this line of text.</summary>
    public bool MoreOnLine()
    {
        while (Position < bytes.Length && bytes[Position] is (byte)' ' or (byte)'\t')
        {
            Position++;
        }

        return Position < bytes.Length && bytes[Position] > ' ' && bytes[Position] != '#';
    }

    /// <summary>A count of things that follow, each of at least so many bytes: a false one cannot claim memory.</summary>
    public int Checked(int count, string things, int bytesEach) =>
        count < 0 ? throw Error($"the number of {things} is negative.")
        : count > MeshFile.CountLimit ? throw Error($"there are {count:N0} {things}, and the limit is {MeshFile.CountLimit:N0}.")
        : (long)count * bytesEach > bytes.Length - Position
            ? throw Error($"the file ends before its {count:N0} {things} do. Was it cut short?")
        : count;

    /// <param name="width">Its bytes in a binary file: 4 or 8.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Integer(int width = 4)
    {
        long value = 0;
        if (Binary)
        {
            value = width == 4 ? BitConverter.ToInt32(bytes, Take(4)) : BitConverter.ToInt64(bytes, Take(8));
            return value == (int)value ? (int)value : throw Error("a count or a number is out of range.");
        }

        byte[] text = bytes;
        int start = TokenStart(), at = start;
        bool negative = at < text.Length && text[at] == '-';
        int first = at += negative ? 1 : 0;
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            value = 10 * value + digit;
        }

        if (at == first || at - first > 10 || value > int.MaxValue || !EndsToken(at))
        {
            throw Unexpected(start, "a whole number");
        }

        Position = at;
        return (int)(negative ? -value : value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Real()
    {
        if (Binary)
        {
            return BitConverter.ToDouble(bytes, Take(8));
        }

        byte[] text = bytes;
        int start = TokenStart(), at = start, point = -1, digits = 0;
        bool negative = at < text.Length && text[at] == '-';
        long mantissa = 0;
        for (at += negative ? 1 : 0; (uint)at < (uint)text.Length && mantissa < 1e17; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                (mantissa, digits) = (10 * mantissa + digit, digits + 1);
            }
            else if (text[at] == '.' && point < 0)
            {
                point = digits;
            }
            else
            {
                break;
            }
        }

        int decimals = point < 0 ? 0 : digits - point;
        if (digits == 0 || decimals >= PowersOfTen.Length || !EndsToken(at))
        {
            return UnusualReal(start);
        }

        // Seventeen digits do not fit a double, so the quotient is corrected by its exact remainder.
        Position = at;
        double high = mantissa, power = PowersOfTen[decimals], quotient = high / power;
        quotient += (Math.FusedMultiplyAdd(-quotient, power, high) + (mantissa - (long)high)) / power;
        return negative ? -quotient : quotient;
    }

    public void SkipReals(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Real();
        }
    }

    /// <summary>Calls read(scanner, i) for each of so many records. Many records, one to a line, are read in parallel.</summary>
    public void Records(int count, Action<NumberScanner, int> read)
    {
        if (Binary || count < ParallelFrom || Workers.Available == 1 || !TryInParallel(count, read))
        {
            for (int i = 0; i < count; i++)
            {
                read(this, i);
            }
        }
    }

    // Anything irregular is left to the plain loop, which then reports the first fault.
    private bool TryInParallel(int count, Action<NumberScanner, int> read)
    {
        List<int> starts = [TokenStart()], firsts = [0];
        while (firsts[^1] < count && starts[^1] < bytes.Length)
        {
            ReadOnlySpan<byte> block = bytes.AsSpan(starts[^1], Math.Min(BlockBytes, bytes.Length - starts[^1]));
            int length = block.LastIndexOf((byte)'\n') + 1;
            if (length == 0)
            {
                return false;
            }

            starts.Add(starts[^1] + length);
            firsts.Add(firsts[^1] + block.Count((byte)'\n'));
        }

        int[] ends = new int[starts.Count - 1];
        try
        {
            Workers.For(ends.Length, block =>
            {
                var part = new NumberScanner(bytes, path) { Position = starts[block] };
                for (int i = firsts[block], last = Math.Min(count, firsts[block + 1]); i < last; i++)
                {
                    read(part, i);
                }

                ends[block] = part.Position;
            });
        }
        catch (InputException)
        {
            return false;
        }

        bool regular = firsts[^1] >= count;
        for (int block = 1; block < ends.Length; block++)
        {
            regular &= ends[block - 1] < starts[block] && bytes.AsSpan(ends[block - 1]..starts[block]).Trim(" \t\r\n"u8).IsEmpty;
        }

        Position = regular ? ends[^1] : Position;
        return regular;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsToken(int at) => (uint)at >= (uint)bytes.Length || bytes[at] <= ' ' || bytes[at] == '#';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TokenStart()
    {
        int at = Position;
        while ((uint)at < (uint)bytes.Length && bytes[at] <= ' ')
        {
            at++;
        }

        return (uint)at < (uint)bytes.Length && bytes[at] == '#' ? AfterComments(at) : at;
    }

    private int AfterComments(int at)
    {
        for (bool comment = false; at < bytes.Length && (comment || bytes[at] <= ' ' || bytes[at] == '#'); at++)
        {
            comment = bytes[at] == '#' || (comment && bytes[at] is not ((byte)'\n' or (byte)'\r'));
        }

        return at;
    }

    private int Take(int length) => bytes.Length - Position >= length ? (Position += length) - length : throw CutShort();

    private double UnusualReal(int start)
    {
        if (!Utf8Parser.TryParse(bytes.AsSpan(start), out double value, out int length) || !EndsToken(start + length))
        {
            throw Unexpected(start, "a number");
        }

        Position = start + length;
        return value;
    }

    private InputException CutShort() => ErrorAt(bytes.Length, "the file ends too soon. Was it cut short?");

    private InputException Unexpected(int start, string wanted)
    {
        Position = start;
        return start == bytes.Length ? CutShort() : ErrorAt(start, $"expected {wanted}, but found '{Printable(Word())}'.");
    }

    /// <summary>Text from a damaged file, made fit for a message.</summary>
    public static string Printable(string text) => string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c));
}
