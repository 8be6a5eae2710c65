using System.Runtime.InteropServices;
using System.Text;

namespace FemMag.Studies;

/// <summary>
/// A 128-bit FNV-1a hash of a run of values. It tells accidental changes apart, and unlike .NET's hashes it needs no OpenSSL.
/// </summary>
internal readonly record struct Fingerprint(UInt128 Value)
{
    private static readonly UInt128 Prime = new(0x0000000001000000, 0x000000000000013B);

    public static Fingerprint Empty { get; } = new(new(0x6C62272E07BB0142, 0x62B821756295C58D));

    /// <summary>The length goes in too, so that "ab", "c" differs from "a", "bc".</summary>
    public Fingerprint With(ReadOnlySpan<byte> bytes)
    {
        UInt128 hash = (Value ^ (uint)bytes.Length) * Prime;
        foreach (byte next in bytes)
        {
            hash = (hash ^ next) * Prime;
        }

        return new(hash);
    }

    public Fingerprint With(string text) => With(Encoding.UTF8.GetBytes(text));

    public Fingerprint With(Fingerprint other) => With(other.ToString());

    public Fingerprint WithNumbers(params ReadOnlySpan<double> numbers) => With(MemoryMarshal.AsBytes(numbers));

    /// <summary>Sixteen digits, for a checksum or a file's name.</summary>
    public string Short() => $"{(ulong)Value ^ (ulong)(Value >> 64):x16}";

    public override string ToString() => $"{Value:x32}";
}
