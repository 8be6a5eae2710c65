using FemMag.Field;
using FemMag.Foundation;

namespace FemMag.Losses;

internal static class Distortion
{
    /// <summary>
    /// About how large the harmonics that a one-frequency solve leaves out are, against the fundamental of the magnetising
    /// force. Where that fundamental grows locally like B^m, a power law has a third harmonic of (m − 1)/(m + 3) of it. This
    /// needs only the tangent, so it serves E&amp;S tables too.
    /// </summary>
    public static double Of(FieldSolution solution)
    {
        FunctionSpace space = solution.Model.Space;
        if (Array.TrueForAll(solution.Model.Laws, law => law is LinearPointLaw))
        {
            return 0;
        }

        const int Chunk = 512;
        var sums = new Vec2[space.Mesh.TriangleCount / Chunk + 1];
        Workers.ForRanges(space.Mesh.TriangleCount, Chunk, (from, to) =>
        {
            var point = new PointState(solution, space.NodesPerElement);
            for (int t = from; t < to; t++)
            {
                point.MoveTo(t, Quadrature.Degree1[0]);
                double stored = point.H.Dot(point.B), lost = point.H.Dot(point.B.TimesJ);
                double power = stored > 0 ? point.Change(point.B).Dot(point.B) / stored : 1;

                // Circular flux keeps its size, so it makes no harmonics.
                double alternating = 1 - Math.Abs(FluxEllipse.Of(point.B).Alpha);
                double third = stored * alternating * Math.Abs((power - 1) / (power + 3));
                sums[from / Chunk] += point.Area * new Vec2(third, new Vec2(stored, lost).Length);
            }
        });
        Vec2 total = default;
        foreach (Vec2 sum in sums)
        {
            total += sum;
        }

        return total.Y > 0 ? total.X / total.Y : 0;
    }
}
