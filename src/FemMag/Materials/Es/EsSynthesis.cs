using FemMag.Foundation;

namespace FemMag.Materials;

/// <summary>Any material as an E&amp;S table: the H that a one-frequency solve gives it on each ellipse of a grid.</summary>
internal static class EsSynthesis
{
    /// <summary>The wanted grid, with its open lines fine enough for the material's knee and its anisotropy.</summary>
    public static NominalGrid Grid(Material material, NominalGrid wanted)
    {
        double end = Math.Min(material.Ranges.FirstOrDefault(range => !range.AcOnly)?.MaxB ?? 2, 3);
        double unit = end < 0.8 ? 0.0125 : 0.05;
        int angleStep = material.Magnetisation is RidgeLaw ? 5 : 15;
        return new(
            wanted.Levels ?? [.. Enumerable.Range(1, Math.Max((int)(end / unit + 1e-6), 1))
                .Where(i => i > 20 || i % 2 == 0 || i == 1).Select(i => Math.Round(i * unit, 6))],
            wanted.Angles ?? [.. Enumerable.Range(0, 180 / angleStep).Select(i => (double)i * angleStep)],
            wanted.Ratios ?? [0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 1]);
    }

    public static EsRow[] Rows(Material material, double frequency, NominalGrid grid)
    {
        int ratios = grid.Ratios!.Length, perLevel = grid.Angles!.Length * ratios;
        var rows = new EsRow[grid.Levels!.Length * perLevel];
        Workers.For(rows.Length, i =>
        {
            (double b, double theta, double alpha) = (grid.Levels[i / perLevel], grid.Angles[i % perLevel / ratios],
                grid.Ratios[i % ratios]);
            rows[i] = EsRow.Of(b, theta, alpha, material.Field(new(b, double.DegreesToRadians(theta), alpha), frequency),
                frequency);
        });
        return rows;
    }
}
