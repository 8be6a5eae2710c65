using System.Numerics;
using FemMag.Algebra;
using FemMag.Algebra.Dense;
using FemMag.Foundation;

namespace FemMag.Tests.Algebra;

/// <summary>A symmetric system built link by link, like a network of impedances.</summary>
internal sealed class TestSystem(int seed, bool real = false)
{
    private readonly Random random = new(seed);
    private readonly List<SortedDictionary<int, Complex>> columns = [];

    public List<Vec2> Positions { get; } = [];
    public int Size => columns.Count;

    public SymmetricPattern Pattern
    {
        get
        {
            var starts = new int[Size + 1];
            for (int i = 0; i < Size; i++)
            {
                starts[i + 1] = starts[i] + columns[i].Count;
            }

            return new(starts, [.. columns.SelectMany(column => column.Keys)]);
        }
    }

    public Complex[] Values => [.. columns.SelectMany(column => column.Values)];

    public int AddUnknown(Vec2? position, Complex diagonal)
    {
        if (position is { } point)
        {
            Positions.Add(point);
        }

        columns.Add(new() { [Size] = diagonal });
        return Size - 1;
    }

    public void Add(int i, int j, Complex value)
    {
        SortedDictionary<int, Complex> column = columns[Math.Min(i, j)];
        column[Math.Max(i, j)] = column.GetValueOrDefault(Math.Max(i, j)) + value;
    }

    public void Link(int i, int j)
    {
        var admittance = new Complex(0.5 + random.NextDouble(), real ? 0 : random.NextDouble());
        Add(i, i, admittance);
        Add(j, j, admittance);
        Add(i, j, -admittance);
    }

    /// <summary>A triangulated grid, placed by a map from the unit square. Returns its first unknown.</summary>
    public int AddGrid(int width, int height, Func<double, double, Vec2>? place = null, double leak = 0.01)
    {
        int first = Size;
        for (int i = 0; i < width * height; i++)
        {
            (int y, int x) = Math.DivRem(i, width);
            int here = AddUnknown(place?.Invoke((double)x / width, (double)y / height) ?? new Vec2(x, y), leak);
            if (x > 0)
            {
                Link(here, here - 1);
            }

            if (y > 0)
            {
                Link(here, here - width);
            }

            if (x > 0 && y > 0)
            {
                bool rising = random.Next(2) == 0;
                Link(rising ? here : here - 1, rising ? here - width - 1 : here - width);
            }
        }

        return first;
    }

    /// <summary>A trailing unknown like a winding's current: a dense row with a diagonal that is not positive.</summary>
    public void AddWinding(double resistance)
    {
        int winding = AddUnknown(null, -resistance);
        for (int i = 0; i < Positions.Count; i += random.Next(1, 6))
        {
            Add(winding, i, random.NextDouble() - 0.5);
        }
    }

    public SymbolicFactor Analyse() => SymbolicFactor.Analyse(Pattern, [.. Positions], Size - Positions.Count);

    public SparseLdlt Factor(InstructionSet? instructions = null)
    {
        var factor = new SparseLdlt(Analyse(), instructions ?? Kernels.Widest);
        factor.Factor(Values);
        return factor;
    }

    public Complex[] RandomVector() =>
        [.. columns.Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];

    /// <summary>The largest error in recovering a random solution, whose entries are of order one.</summary>
    public double Error(SparseLdlt factor)
    {
        Complex[] known = RandomVector(), x = new Complex[Size];
        for (int column = 0; column < Size; column++)
        {
            foreach ((int row, Complex value) in columns[column])
            {
                x[row] += value * known[column];
                x[column] += row == column ? 0 : value * known[row];
            }
        }

        factor.Solve(x);
        return x.Zip(known, (a, b) => (a - b).Magnitude).Aggregate(0.0, Math.Max);
    }
}
