using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Algebra.Dense;

/// <summary>
/// Eliminates the leading columns of a dense symmetric matrix in place, a panel at a time. They become L, and the rest
/// becomes the Schur complement. Every tile gets the same operations in the same order, shared among threads or not.
/// </summary>
internal sealed unsafe class DenseLdlt
{
    private const int Height = Strips.Height, PanelColumns = 64;

    // So many strips of a panel stay in the first-level cache while the others stream past.
    private const int Group = 4;

    private readonly AlignedBuffer panelBuffer = new();
    private readonly Action<int> eliminateGroup, updateGroup;
    private Kernels kernels = null!;
    private double* matrix, panel;
    private Complex* inverses;
    private int strips, first, depth, firstBelow, step;

    public DenseLdlt()
    {
        eliminateGroup = EliminateGroup;
        updateGroup = UpdateGroup;
    }

    /// <summary>Factors <paramref name="pivots"/> columns and writes 1/D to <paramref name="inverses"/>.</summary>
    public void Factor(Kernels kernels, double* matrix, int strips, int pivots, Complex* inverses, bool shared)
    {
        this.kernels = kernels;
        this.matrix = matrix;
        this.strips = strips;
        this.inverses = inverses;
        step = Height * kernels.Parts;
        panel = panelBuffer.Reserve((long)((strips + 63) & ~63) * PanelColumns * step);
        for (first = 0; first < pivots; first += PanelColumns)
        {
            depth = Math.Min(PanelColumns, pivots - first);
            firstBelow = Strips.Count(first + depth);
            for (int strip = first / Height; strip < firstBelow; strip++)
            {
                EliminateStrip(strip);
            }

            int groups = (strips - firstBelow + Group - 1) / Group;
            if (shared)
            {
                Workers.For(groups, eliminateGroup);
                Workers.For(groups, updateGroup);
                continue;
            }

            for (int group = groups - 1; group >= 0; group--)
            {
                EliminateGroup(group);
                UpdateGroup(group);
            }
        }
    }

    /// <summary>A strip's columns of L·D in the present panel.</summary>
    private double* Unscaled(int strip) => panel + (long)strip * depth * step;

    private double* At(int strip, int column) => matrix + Strips.Start(strip) * kernels.Parts + column * step;

    private void EliminateStrip(int strip)
    {
        double* left = At(strip, first), unscaled = Unscaled(strip);
        for (int done = 0, above = first / Height; done < depth && above <= strip; done += Height, above++)
        {
            int offset = done * step;
            if (done > 0)
            {
                kernels.Update(left + offset, left, Unscaled(above), done);
            }

            int pivots = Math.Min(Height, depth - done);
            kernels.Eliminate(left + offset, unscaled + offset, Unscaled(above) + offset, inverses + first + done, pivots);
        }
    }

    // Groups are numbered from the bottom, so that threads take the longest first.
    private void EliminateGroup(int group)
    {
        int end = strips - group * Group;
        for (int strip = Math.Max(firstBelow, end - Group); strip < end; strip++)
        {
            EliminateStrip(strip);
        }
    }

    private void UpdateGroup(int group)
    {
        int end = strips - group * Group;
        for (int column = firstBelow; column < end; column++)
        {
            double* right = Unscaled(column);
            for (int strip = Math.Max(column, end - Group); strip < end; strip++)
            {
                double* start = At(strip, 0);
                kernels.Update(start + column * Height * step, start + first * step, right, depth);
            }
        }
    }
}
