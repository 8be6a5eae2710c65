using System.Text;
using FemMag.Foundation;
using FemMag.Tests.Meshing;

namespace FemMag.Tests.MeshFiles;

/// <summary>Damages a sound file in seeded ways. A reader may accept or refuse the result, and nothing else.</summary>
internal static class Fuzz
{
    private static readonly string[] Tokens =
        ["0", "-1", "1", "2", "3", "9", "2147483647", "-2147483648", "99999999999", "15000000", "1e308", "1e14", "1e-300", "nan",
            "inf", "", "x", "\n", "#"];

    public static void Run(byte[] sound, int seeds, Action<byte[]> read)
    {
        int refused = 0;
        Assert.All(Enumerable.Range(0, MesherPropertyTests.Seeds(seeds)), seed =>
        {
            var random = new Random(seed);
            byte[] damaged = Enumerable.Range(0, random.Next(1, 4)).Aggregate(sound, (bytes, _) => Damage(bytes, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                read(damaged);
            }
            catch (InputException refusal)
            {
                Assert.True(refusal.Where.File is not null, refusal.Message);
                refused++;
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 400 << 20);
        });
        Assert.InRange(refused, seeds / 4, int.MaxValue);
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        // Headings are short but matter most, so the start is hit more often.
        int at = (int)(bytes.Length * Math.Pow(random.NextDouble(), random.Next(1, 3)));
        int end = Math.Min(bytes.Length, at + random.Next(1, 60));
        int from = Array.FindLastIndex(bytes[..at], c => c <= ' ') + 1;
        int to = at + Math.Max(0, Array.FindIndex(bytes[at..], c => c <= ' '));
        return random.Next(8) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 or 4 => [.. bytes[..at], (byte)random.Next(256), .. bytes[Math.Min(bytes.Length, at + 1)..]],
            _ => [.. bytes[..from], .. Encoding.ASCII.GetBytes(Tokens[random.Next(Tokens.Length)]), .. bytes[to..]],
        };
    }
}
