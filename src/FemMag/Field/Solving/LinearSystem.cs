using System.Numerics;
using FemMag.Foundation;

namespace FemMag.Field;

/// <summary>All of one harmonic's equations but the nonlinear regions': a complex symmetric matrix and a load.</summary>
internal sealed record LinearSystem(Discretisation Discretisation, Complex[] Values, Complex[] Load)
{
    public LinearSystem(Discretisation discretisation)
        : this(discretisation, new Complex[discretisation.Pattern.Rows.Length], new Complex[discretisation.Size])
    {
    }

    /// <summary>y += matrix·x.</summary>
    public void MultiplyAdd(ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        (int[] starts, int[] rows) = Discretisation.Pattern;
        Complex[] values = Values;
        for (int column = 0; column < x.Length; column++)
        {
            Complex own = x[column], sum = values[starts[column]] * own;
            for (int slot = starts[column] + 1, end = starts[column + 1]; slot < end; slot++)
            {
                Complex value = values[slot];
                if (value.Real != 0 || value.Imaginary != 0)
                {
                    sum += value * x[rows[slot]];
                    y[rows[slot]] += value * own;
                }
            }

            y[column] += sum;
        }
    }

    /// <summary>Adds a symmetric matrix among nodes, given row by row. A fixed node's column moves to the load.</summary>
    /// <param name="driven">Whether fixed nodes have their values at this harmonic.</param>
    /// <param name="from">With <paramref name="to"/>, the columns to add to, so that threads can share a matrix.</param>
    public void AddBlock(ReadOnlySpan<int> nodes, ReadOnlySpan<Complex> block, bool driven, int from = 0, int to = int.MaxValue)
    {
        Constraints constraints = Discretisation.Constraints;
        int[] unknown = constraints.Unknown;
        sbyte[] sign = constraints.Sign;
        for (int i = 0; i < nodes.Length; i++)
        {
            int column = unknown[nodes[i]];
            for (int j = 0; column >= from && column < to && j < nodes.Length; j++)
            {
                int row = unknown[nodes[j]];
                if (row >= column)
                {
                    Values[Discretisation.Slot(column, row)] +=
                        block[i * nodes.Length + j].Times(sign[nodes[i]] * sign[nodes[j]]);
                }
                else if (row < 0 && driven)
                {
                    Load[column] -= sign[nodes[i]] * block[i * nodes.Length + j] * constraints.Value(nodes[j]);
                }
            }
        }
    }

    public void AddLoad(int node, Complex load, int from = 0, int to = int.MaxValue)
    {
        int unknown = Discretisation.Constraints.Unknown[node];
        if (unknown >= from && unknown < to)
        {
            Load[unknown] += Discretisation.Constraints.Sign[node] * load;
        }
    }

    /// <summary>Couples one of the unknowns after the field's to a sum over nodes.</summary>
    public void AddRow(int row, NodeSum sum, Complex scale, bool driven)
    {
        Constraints constraints = Discretisation.Constraints;
        for (int i = 0; i < sum.Nodes.Length; i++)
        {
            int node = sum.Nodes[i];
            if (constraints.Unknown[node] is >= 0 and int unknown)
            {
                Values[Discretisation.Slot(unknown, row)] += constraints.Sign[node] * sum.Weights[i] * scale;
            }
            else if (driven)
            {
                Load[row] -= sum.Weights[i] * scale * constraints.Value(node);
            }
        }
    }
}
