namespace FemMag.Algebra.Dense;

/// <summary>
/// The layout of a dense lower triangle: strips of eight rows, one after another, each stored by columns up to the end of
/// its diagonal tile. A strip's column is one cache line; a complex one is a line of real parts and a line of imaginary
/// parts. The kernels read this directly, so nothing is ever packed. Sizes here count entries, not doubles.
/// </summary>
internal static class Strips
{
    public const int Height = 8, Tile = Height * Height;

    public static int Count(int rows) => (rows + Height - 1) >> 3;

    /// <summary>Where a strip starts, which is also the size of all the strips before it.</summary>
    public static long Start(int strip) => (long)strip * (strip + 1) * (Tile / 2);

    public static long Offset(int row, int column) => Start(row >> 3) + column * Height + (row & 7);

    /// <summary>Where an entry's real part is, in doubles, when entries have one or two parts.</summary>
    public static long InDoubles(long offset, int parts) => (offset & ~7L) * parts + (offset & 7);

    /// <summary>The size of the first <paramref name="columns"/> columns of the first <paramref name="strips"/> strips.</summary>
    public static long LeadingSize(int strips, int columns)
    {
        int whole = Math.Min(strips, columns >> 3);
        return Start(whole) + (long)(strips - whole) * columns * Height;
    }

    /// <summary>The size of the other columns of those strips.</summary>
    public static long TrailingSize(int strips, int columns) => Start(strips) - LeadingSize(strips, columns);
}
