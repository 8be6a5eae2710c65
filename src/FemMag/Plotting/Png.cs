using System.Buffers.Binary;
using System.IO.Compression;

namespace FemMag.Plotting;

/// <summary>Writes 8-bit RGB pictures in the PNG format.</summary>
internal static class Png
{
    private const byte UpFilter = 2;
    private static readonly uint[] CrcTable = BuildCrcTable();

    public static void Write(Stream output, byte[] rgb, int width, int height)
    {
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        output.Write([0x89, .. "PNG\r\n\x1a\n"u8]);
        WriteChunk(output, "IHDR"u8, header);
        WriteChunk(output, "IDAT"u8, Compress(rgb, 3 * width, height));
        WriteChunk(output, "IEND"u8, []);
    }

    // Each row is stored as its difference from the one above, which is mostly zero in a plot or a smooth field.
    private static byte[] Compress(byte[] rgb, int stride, int height)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }))
        {
            byte[] row = new byte[1 + stride], blank = new byte[stride];
            row[0] = UpFilter;
            for (int y = 0; y < height; y++)
            {
                Subtract(rgb.AsSpan(y * stride, stride), y > 0 ? rgb.AsSpan((y - 1) * stride, stride) : blank, row.AsSpan(1));
                zlib.Write(row);
            }
        }

        return packed.ToArray();
    }

    private static void Subtract(ReadOnlySpan<byte> a, ReadOnlySpan<byte> b, Span<byte> difference)
    {
        for (int i = 0; i < difference.Length; i++)
        {
            difference[i] = (byte)(a[i] - b[i]);
        }
    }

    private static void WriteChunk(Stream output, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        Span<byte> word = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(word, data.Length);
        output.Write(word);
        output.Write(type);
        output.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(word, ~Crc(Crc(uint.MaxValue, type), data));
        output.Write(word);
    }

    private static uint Crc(uint crc, ReadOnlySpan<byte> data)
    {
        foreach (byte value in data)
        {
            crc = CrcTable[(byte)crc ^ value] ^ (crc >> 8);
        }

        return crc;
    }

    private static uint[] BuildCrcTable()
    {
        uint[] table = new uint[256];
        for (uint i = 0; i < table.Length; i++)
        {
            table[i] = i;
            for (int bit = 0; bit < 8; bit++)
            {
                table[i] = (table[i] >> 1) ^ ((table[i] & 1) * 0xEDB88320);
            }
        }

        return table;
    }
}
