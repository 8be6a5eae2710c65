using System.Globalization;
using FemMag.Foundation;

namespace FemMag.Studies;

/// <summary>Orders a study's points so that each is as like the one before it as can be.</summary>
internal static class SolveOrder
{
    /// <summary>Points of one mesh come together, and among them those of one material.</summary>
    public static StudyPoint[] Of(Study study) =>
    [
        .. Serpentine(study).Select(index => study.Points[index])
            .GroupBy(point => point.Geometry)
            .SelectMany(mesh => mesh.GroupBy(point => point.Materials))
            .SelectMany(group => group),
    ];

    /// <summary>Part <paramref name="part"/>, counted from 0, of a list cut into runs of nearly equal length.</summary>
    public static T[] Share<T>(T[] items, int part, int parts) =>
        items[(int)((long)items.Length * part / parts)..(int)((long)items.Length * (part + 1) / parts)];

    /// <summary>Reads "I/N", in which I counts from 1, as a part that counts from 0.</summary>
    public static (int Part, int Parts) ParseShard(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int parts)
        && number >= 1 && number <= parts
            ? (number - 1, parts)
            : throw new InputException($"--shard takes I/N with I from 1 to N, such as 2/4, not '{text}'.");

    // Back and forth through the grid, so that only one key changes at a time, and by one step. A rotor's speed turns
    // fastest, since at no load one field serves every speed.
    private static IEnumerable<int> Serpentine(Study study)
    {
        IEnumerable<int> walk = [0];
        foreach (int variation in Enumerable.Range(0, study.Plan.Variations.Count).OrderBy(v => v == study.SpeedVariation))
        {
            int stride = study.Plan.Stride(variation), length = study.Plan.Variations[variation].Rows.Length;
            walk = walk.SelectMany((start, pass) =>
                Enumerable.Range(0, length).Select(step => start + stride * (pass % 2 == 0 ? step : length - 1 - step)));
        }

        return walk;
    }
}
